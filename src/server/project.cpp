#include "server/project.h"

#include <sys/stat.h>

#include "source/paths.h"
#include "store/snapshots.h"

namespace lfdb::server {
namespace {

namespace fs = std::filesystem;

// As far as they can be listed; the check will report what stops that.
std::vector<InputFile> files_listed(const Inputs& inputs, const fs::path& folder) {
  std::vector<InputFile> files;
  std::vector<std::string> names;
  for (const std::string& name : inputs.files) names.push_back(folder / name);
  const auto add = [&](const std::string& path) {
    InputFile file{real_path(path), inputs.format != nullptr ? inputs.format : language_of(path)};
    if (extension_of(path) != ".cfg" && std::ranges::count(files, file.path, &InputFile::path) == 0)
      files.push_back(std::move(file));
  };
  try {
    list_files(names, inputs.format, {add, [](const std::string&) { return true; }});
  } catch (const InputError&) {
    return files;
  }
  return files;
}

std::optional<uid_t> owner_of(const fs::path& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(status.st_uid) : std::nullopt;
}

// Nearest first. Another user's folder is no place to look for one's project.
std::vector<fs::path> folders_above(const fs::path& path, std::span<const std::string> roots) {
  std::vector<fs::path> folders = {path.parent_path()};
  while (folders.back().has_relative_path() &&
         std::ranges::count(roots, folders.back().string()) == 0 &&
         owner_of(folders.back().parent_path()) == owner_of(folders.front())) {
    folders.push_back(folders.back().parent_path());
  }
  return folders;
}

// None if the record is of no use, as that of a merge or of standard input.
std::optional<Inputs> inputs_of(Database& database, const LibraryRow& library,
                                const fs::path& folder) {
  try {
    Inputs inputs = recorded_inputs(database, library);
    for (std::string& file : inputs.files)
      file = fs::absolute(file).lexically_normal().lexically_proximate(folder);
    return inputs;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// Fills in the project from a library that has the file. Failing that, tells whether `main` is
// taken.
bool recall(Project& project, const std::string& path, bool& has_main) {
  if (std::error_code ignored; !fs::exists(project.database, ignored)) return false;
  try {
    Database database(project.database, Database::Access::Read);
    std::vector<LibraryRow> libraries = all_libraries(database);
    has_main = std::ranges::count(libraries, "main", &LibraryRow::name) > 0;
    std::stable_partition(libraries.begin(), libraries.end(),
                          [](const LibraryRow& library) { return library.name == "main"; });
    for (const LibraryRow& library : libraries) {
      const std::optional<Inputs> inputs = inputs_of(database, library, project.folder);
      Project found{project.folder, project.database, library.name, inputs.value_or(Inputs{})};
      found.files = files_listed(found.inputs, project.folder);
      if (!found.has(path)) continue;
      const auto base = std::ranges::find(libraries, found.inputs.base, &LibraryRow::name);
      if (const std::optional<Inputs> inherited =
              base == libraries.end() ? std::nullopt : inputs_of(database, *base, project.folder)) {
        const std::vector<InputFile> files = files_listed(*inherited, project.folder);
        found.files.insert(found.files.begin(), files.begin(), files.end());
      }
      project = std::move(found);
      return true;
    }
  } catch (const std::exception&) {
    return false;  // the check will say what is wrong with the database
  }
  return false;
}

// Of the folder's .cfg files that list the file: sources.cfg, or else the one that lists the most.
std::optional<Project> configured(const fs::path& folder, const std::string& path) {
  std::optional<Project> best;
  const auto rank = [](const Project& project) {
    return std::tuple(project.inputs.files[0] == "sources.cfg", project.files.size(),
                      project.inputs.files[0]);
  };
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (extension_of(entry.path()) != ".cfg" || !entry.is_regular_file(ignored)) continue;
    Project project{.folder = folder, .inputs = {{entry.path().filename()}}};
    project.files = files_listed(project.inputs, folder);
    if (project.has(path) && (!best || rank(project) > rank(*best))) best = std::move(project);
  }
  return best;
}

// Whether the library is just some files that were once named one by one, and that a .cfg now
// lists.
bool is_outgrown(const Project& stored, const Project& whole) {
  const bool has_default_name =
      stored.library == "main" || stored.library == fs::path(stored.files.front().path).filename();
  return has_default_name && stored.inputs.base.empty() &&
         std::ranges::none_of(
             stored.inputs.files,
             [](const std::string& name) { return extension_of(name) == ".cfg"; }) &&
         std::ranges::all_of(stored.files,
                             [&](const InputFile& file) { return whole.has(file.path); });
}

}  // namespace

Project find_project(const std::string& path, std::span<const std::string> roots,
                     const std::string& database) {
  const auto database_in = [&](const fs::path& folder) {
    return database.empty() ? (folder / "lfdb.db").string() : database;
  };
  const std::vector<fs::path> folders = folders_above(path, roots);
  Project project{.folder = folders.front(),
                  .inputs = {{"./" + fs::path(path).filename().string()}},
                  .files = {{path, language_of(path)}}};
  bool is_configured = false;
  for (const fs::path& folder : folders) {
    if (std::optional<Project> found = configured(folder, path)) {
      project = std::move(*found);
      is_configured = true;
    }
  }
  bool is_main_taken = false;
  for (const fs::path& folder : database.empty() ? folders : std::vector{project.folder}) {
    Project stored{folder, database_in(folder)};
    bool has_main = false;
    if (recall(stored, path, has_main) && !(is_configured && is_outgrown(stored, project)))
      return stored;
    if (folder == project.folder) is_main_taken = has_main;
  }
  project.database = database_in(project.folder);
  if (is_main_taken)
    project.library = repair_utf8(fs::path(project.inputs.files[0]).filename().string());
  return project;
}

}  // namespace lfdb::server
