#include "server/project.h"

#include "server/positions.h"
#include "source/paths.h"

namespace lfdb::server {

std::string Project::key() const {
  std::string text = folder.string() + "\n" + library;
  for (const std::string& name : inputs.files)
    text += "\n" + std::filesystem::path(name).lexically_normal().string();
  return text;
}

std::string Project::uri_of(const std::string& path) const {
  const auto found = spellings.find(path);
  return uri_of_path(found == spellings.end() ? path : found->second);
}

CheckOptions Project::check_options(const std::string& into, bool starts_programs) const {
  CheckOptions options{{into}, library, inputs, folder};
  options.starts_programs = starts_programs;
  std::error_code ignored;
  if (const std::filesystem::path settings = folder / kProjectFile; exists(settings, ignored))
    read_project_file(settings, options.registry, options.bindings);
  return options;
}

void list_project_files(Project& project) {
  const Language* format = project.inputs.format;
  std::vector<std::string> names;
  for (const std::string& name : project.inputs.files) names.push_back(project.folder / name);
  const auto add = [&](const std::string& path) {
    if (extension_of(path) == ".cfg") return;
    InputFile file{real_path(path), format != nullptr ? format : language_of(path)};
    // `a/../b` is not `b` if `a` is a link.
    const std::string tidy = std::filesystem::path(path).lexically_normal();
    const bool is_same = tidy == path || real_path(tidy) == file.path;
    if (project.spellings.try_emplace(file.path, is_same ? tidy : file.path).second)
      project.files.push_back(std::move(file));
  };
  try {
    list_files(names, format, {add, [](const std::string&) { return true; }});
  } catch (const InputError&) {
    return;
  }
}

}  // namespace lfdb::server
