#include "server/project_search.h"

#include <set>

#include <sys/stat.h>

#include "source/paths.h"
#include "store/snapshots.h"

namespace lfdb::server {
namespace {

namespace fs = std::filesystem;

constexpr const char* kUsualList = "sources.cfg";
constexpr std::size_t kMostNearbyFolders = 300;

std::optional<uid_t> owner_of(const fs::path& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(status.st_uid) : std::nullopt;
}

// Real paths, nearest first. Another user's folder is no place to look for one's project.
std::vector<fs::path> folders_above(const fs::path& path, std::span<const fs::path> roots) {
  fs::path folder = path.parent_path();
  std::vector<fs::path> folders = {real_path(folder)};
  while (folder.has_relative_path() && std::ranges::count(roots, folders.back()) == 0 &&
         owner_of(folder.parent_path()) == owner_of(folders.front())) {
    folder = folder.parent_path();
    folders.emplace_back(real_path(folder));
  }
  return folders;
}

// In order of name. One that cannot be read ends the list.
std::set<fs::directory_entry> entries_of(const fs::path& folder) {
  std::set<fs::directory_entry> entries;
  std::error_code failed;
  for (fs::directory_iterator entry(folder, failed); !failed && entry != fs::directory_iterator();
       entry.increment(failed))
    entries.insert(*entry);
  return entries;
}

// The roots and the folders below them, the shallowest first.
std::vector<fs::path> folders_near(std::vector<fs::path> folders) {
  for (std::size_t i = 0; i < folders.size() && folders.size() < kMostNearbyFolders; ++i) {
    for (const fs::directory_entry& entry : entries_of(folders[i])) {
      std::error_code ignored;
      if (folders.size() < kMostNearbyFolders && entry.is_directory(ignored) &&
          !entry.path().filename().string().starts_with('.') &&
          owner_of(entry.path()) == owner_of(folders[i]) &&
          std::ranges::count(folders, fs::path(real_path(entry.path()))) == 0)
        folders.emplace_back(real_path(entry.path()));
    }
  }
  return folders;
}

std::vector<std::string> lists_in(const fs::path& folder) {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : entries_of(folder)) {
    std::error_code ignored;
    if (extension_of(entry.path()) == ".cfg" && entry.is_regular_file(ignored))
      names.push_back(entry.path().filename());
  }
  return names;
}

// It has no files if the record is of no use, as that of a merge or of standard input.
Project project_of_library(Database& database, const LibraryRow& library, const fs::path& folder) {
  Project project{.folder = folder, .library = library.name, .is_stored = true};
  try {
    project.inputs = recorded_inputs(database, library, folder);
  } catch (const InputError&) {
    return project;
  }
  for (std::string& file : project.inputs.files) file = fs::path(file).lexically_proximate(folder);
  list_project_files(project);
  return project;
}

void put_base_first(Project& project, Project base) {
  project.files.insert(project.files.begin(), base.files.begin(), base.files.end());
  project.inherited = base.files.size();
  project.spellings.merge(base.spellings);
}

// Every library of a database, with `main` first.
std::vector<Project> stored_projects(const std::string& path, const fs::path& folder) {
  std::vector<Project> projects;
  if (std::error_code ignored; !fs::exists(path, ignored)) return projects;
  Database database(path, Database::Access::Read);
  for (const LibraryRow& library : all_libraries(database))
    projects.emplace_back(project_of_library(database, library, folder)).database = path;
  absl::flat_hash_set<std::string> bases;
  for (const Project& project : projects) bases.insert(project.inputs.base);
  for (Project& project : projects) project.is_base = bases.contains(project.library);
  std::stable_partition(projects.begin(), projects.end(),
                        [](const Project& one) { return one.library == "main"; });
  return projects;
}

std::vector<Project> readable_projects(const std::string& path, const fs::path& folder) {
  try {
    return stored_projects(path, folder);
  } catch (const std::exception&) {
    return {};  // the check will say what is wrong with the database
  }
}

// Whether the library is just some files that were once named one by one, and that a .cfg now
// lists.
bool is_outgrown(const Project& stored, const Project& whole) {
  return !stored.files.empty() && !whole.is_alone && !stored.is_base &&
         stored.inputs.base.empty() &&
         (stored.library == "main" ||
          stored.library == fs::path(stored.files.front().path).filename()) &&
         std::ranges::none_of(
             stored.inputs.files,
             [](const std::string& name) { return extension_of(name) == ".cfg"; }) &&
         std::ranges::all_of(stored.files,
                             [&](const InputFile& file) { return whole.has(file.path); });
}

// Of the folder's .cfg files that list the file: sources.cfg, or else the one that lists the most.
std::optional<Project> configured(const fs::path& folder, const std::string& path) {
  std::optional<Project> best;
  const auto rank = [](const Project& project) {
    return std::tuple(project.inputs.files[0] == kUsualList, project.files.size(),
                      project.inputs.files[0]);
  };
  for (const std::string& name : lists_in(folder)) {
    Project project{.folder = folder, .inputs = {{name}}};
    list_project_files(project);
    if (project.has(path) && (!best || rank(project) > rank(*best))) best = std::move(project);
  }
  return best;
}

std::string name_after_input(const Project& project) {
  return repair_utf8(fs::path(project.inputs.files[0]).filename().string());
}

class ProjectSearch {
 public:
  ProjectSearch(const std::string& spelled, const SearchPlaces& places)
      : spelled_(spelled), path_(real_path(spelled)), places_(places) {
    for (const std::string& root : places.roots) roots_.emplace_back(real_path(root));
  }

  Project find() const {
    std::vector<fs::path> folders = folders_above(spelled_, roots_);
    std::optional<Project> listed = outermost(folders);
    std::vector<fs::path> behind_links = folders_above(path_, roots_);
    std::erase_if(behind_links,
                  [&](const fs::path& folder) { return std::ranges::count(folders, folder) > 0; });
    if (!listed) listed = outermost(behind_links);
    folders.insert(folders.end(), behind_links.begin(), behind_links.end());
    if (!places_.database.empty()) folders = {listed ? listed->folder : folders.front()};
    for (const fs::path& folder : folders) {
      if (std::optional<Project> found = stored(folder, listed)) return std::move(*found);
    }
    if (listed) return as_new(std::move(*listed));
    if (std::optional<Project> found = first_in(places_.open_folders)) return std::move(*found);
    if (std::optional<Project> found = first_in(folders_near(roots_))) return std::move(*found);
    Project alone{.folder = folders.front(),
                  .inputs = {{"./" + spelled_.filename().string()}},
                  .files = {{path_, language_of(spelled_)}},
                  .is_alone = true};
    return as_new(std::move(alone));
  }

  std::vector<Project> readers() const {
    std::set<fs::path> folders(places_.open_folders.begin(), places_.open_folders.end());
    // A database that is given has its paths start from the project's folder.
    if (places_.database.empty()) {
      std::ranges::copy(folders_near(roots_), std::inserter(folders, folders.end()));
      for (const fs::path& start : {spelled_, fs::path(path_)})
        std::ranges::copy(folders_above(start, roots_), std::inserter(folders, folders.end()));
    }
    std::vector<Project> found;
    for (const fs::path& folder : folders) {
      for (Project& project : readable_projects(database_in(folder), folder)) {
        if (project.has(path_)) found.push_back(std::move(project));
      }
    }
    return found;
  }

 private:
  std::string database_in(const fs::path& folder) const {
    return places_.database.empty() ? (folder / "lfdb.db").string() : places_.database;
  }

  std::optional<Project> outermost(std::span<const fs::path> folders) const {
    for (std::size_t i = folders.size(); i-- > 0;) {
      if (std::optional<Project> found = configured(folders[i], path_)) return found;
    }
    return std::nullopt;
  }

  std::optional<Project> first_in(std::span<const fs::path> folders) const {
    for (const fs::path& folder : folders) {
      std::optional<Project> listed = configured(folder, path_);
      if (!listed && !places_.database.empty()) continue;  // that one has been searched
      if (std::optional<Project> found = stored(folder, listed)) return found;
      if (listed) return as_new(std::move(*listed));
    }
    return std::nullopt;
  }

  // A library that has the file, and that `listed` has not outgrown; `main` before others.
  std::optional<Project> stored(const fs::path& folder,
                                const std::optional<Project>& listed) const {
    const std::vector<Project> projects = readable_projects(database_in(folder), folder);
    for (const Project& project : projects) {
      if (!project.has(path_) || (listed && is_outgrown(project, *listed))) continue;
      Project found = project;
      const auto base = std::ranges::find(projects, found.inputs.base, &Project::library);
      if (base != projects.end()) put_base_first(found, *base);
      return found;
    }
    return std::nullopt;
  }

  // `main` is kept for sources.cfg, and for any .cfg before a file alone.
  bool yields_main(const Project& project) const {
    const auto has_better_claim = [&](const fs::path& folder) {
      const std::vector<std::string> lists = lists_in(folder);
      return project.is_alone ? !lists.empty() : std::ranges::count(lists, kUsualList) > 0;
    };
    if (project.inputs.files[0] == kUsualList) return false;
    return places_.database.empty()
               ? has_better_claim(project.folder)
               : std::ranges::any_of(folders_above(spelled_, roots_), has_better_claim);
  }

  Project as_new(Project project) const {
    project.database = database_in(project.folder);
    if (yields_main(project)) project.library = name_after_input(project);
    try {
      project.library = free_library_name(project);
    } catch (const std::exception&) {
      return project;  // as in `readable_projects`
    }
    return project;
  }

  fs::path spelled_;
  std::string path_;
  const SearchPlaces& places_;
  std::vector<fs::path> roots_;
};

// Rewrites each spelling to go through the nearest link on the way to one of the client's paths.
void spell_as_client(Project& project, std::span<const std::string> client_paths) {
  std::map<fs::path, fs::path> links;  // by where they lead
  for (const std::string& path : client_paths) {
    for (fs::path part = path; part.has_relative_path(); part = part.parent_path()) {
      if (const fs::path real = real_path(part); real != part && part.has_filename())
        links.try_emplace(real, part);
    }
  }
  if (links.empty()) return;
  for (auto& [real, spelling] : project.spellings) {
    for (fs::path part = spelling; part.has_relative_path(); part = part.parent_path()) {
      const auto link = links.find(part);
      if (link == links.end()) continue;
      spelling.replace(0, part.native().size(), link->second.native());
      break;
    }
  }
}

}  // namespace

Project find_project(const std::string& spelled, const SearchPlaces& places) {
  Project project = ProjectSearch(spelled, places).find();
  std::vector<std::string> client_paths = {spelled};
  client_paths.insert(client_paths.end(), places.roots.begin(), places.roots.end());
  project.spellings.try_emplace(real_path(spelled), spelled);
  spell_as_client(project, client_paths);
  return project;
}

std::vector<Project> libraries_that_read(const std::string& spelled, const SearchPlaces& places) {
  return ProjectSearch(spelled, places).readers();
}

std::string free_library_name(const Project& project) {
  const std::vector<Project> projects = stored_projects(project.database, project.folder);
  const auto is_free = [&](const std::string& name) {
    const auto found = std::ranges::find(projects, name, &Project::library);
    if (found == projects.end()) return true;
    const Project& stored = *found;
    const auto real = [&](const std::string& file) { return real_path(project.folder / file); };
    return is_outgrown(stored, project) ||
           (stored.inputs.base.empty() &&
            std::ranges::equal(stored.inputs.files, project.inputs.files, {}, real, real));
  };
  std::string name = project.library;
  for (int number = 1; !is_free(name); ++number)
    name = name_after_input(project) + (number == 1 ? "" : "-" + std::to_string(number));
  return name;
}

}  // namespace lfdb::server
