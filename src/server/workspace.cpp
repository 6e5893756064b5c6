#include "server/workspace.h"

#include "source/paths.h"

namespace lfdb::server {
namespace {

std::string path_in(const Json& parameters) {
  return path_of_uri(parameters.at("textDocument").at("uri").get<std::string>());
}

}  // namespace

Workspace::Workspace(Worker& worker, Saver& saver, SearchPlaces places, Encoding encoding,
                     Json allowed)
    : worker_(worker), saver_(saver), places_(std::move(places)), allowed_(std::move(allowed)) {
  documents_.encoding = encoding;
}

void Workspace::open(const Json& parameters) {
  const std::string path = path_in(parameters);
  if (path.empty() || extension_of(path) == ".cfg") return;
  const Json& given = parameters.at("textDocument");
  const std::shared_ptr<const Project> project = search(given.at("uri"));
  Document document{given.at("uri"), given.at("version"),
                    Documents::source_of(path, given.at("text")), project};
  documents_.open[path] = std::move(document);
  // A file that was opened before this one may have been waiting for its project.
  const bool adopts = std::ranges::any_of(documents_.open, [&](const auto& entry) {
    return entry.first != path && entry.second.project->is_alone && project->has(entry.first);
  });
  adopts ? find_projects_again() : check_projects_with(path);
}

void Workspace::change(const Json& parameters) {
  const auto found = documents_.open.find(path_in(parameters));
  if (found == documents_.open.end()) return;
  const std::int64_t version = parameters.at("textDocument").at("version");
  documents_.change(found->second, parameters.at("contentChanges"));
  found->second.version = version;
  check_projects_with(found->first);
}

void Workspace::save(const Json& parameters) {
  if (const std::string path = path_in(parameters); !path.empty()) check_all(path);
}

void Workspace::close(const Json& parameters) {
  const std::string path = path_in(parameters);
  const auto found = documents_.open.find(path);
  if (found == documents_.open.end()) return;
  const std::shared_ptr<const Project> project = found->second.project;
  documents_.open.erase(found);
  check(project);
  check_projects_with(path);
}

void Workspace::find_projects_again() { check_all(""); }

// The projects that no document has any more are checked too, so that the worker forgets them.
void Workspace::check_all(const std::string& saved) {
  std::map<std::string, std::shared_ptr<const Project>> projects = open_projects();
  for (auto& [path, document] : documents_.open) document.project = search(document.uri);
  if (const auto document = documents_.open.find(saved); document != documents_.open.end())
    store(saved, document->second);
  const std::map<std::string, std::shared_ptr<const Project>> current = open_projects();
  for (const auto& [key, project] : current) projects.erase(key);
  // Those first, or they would take back what their successors have published.
  for (const auto& [key, project] : projects) check(project);
  for (const auto& [key, project] : current) check(project);
}

// No library that has read the file may go on speaking of its old text.
void Workspace::store(const std::string& path, const Document& document) {
  std::vector<Project> projects = {*document.project};
  for (const auto& [key, project] : open_projects()) {
    if (key != document.project->key() && project->reads(path)) projects.push_back(*project);
  }
  for (Project& reader : libraries_that_read(spelled_path_of_uri(document.uri), places_now())) {
    reader.keeps_bindings = true;
    if (std::ranges::none_of(projects, [&](const Project& other) {
          return other.database == reader.database && other.library == reader.library;
        }))
      projects.push_back(std::move(reader));
  }
  // Bases first.
  std::ranges::stable_sort(projects, {}, [](const Project& project) {
    return std::pair(!project.inputs.base.empty(), !project.is_base);
  });
  for (const Project& project : projects) saver_.begin(project, starts_programs(project));
}

SearchPlaces Workspace::places_now() const {
  SearchPlaces places = places_;
  for (const auto& [key, project] : open_projects()) places.open_folders.push_back(project->folder);
  return places;
}

std::shared_ptr<const Project> Workspace::search(const std::string& uri) const {
  return std::make_shared<Project>(find_project(spelled_path_of_uri(uri), places_now()));
}

std::shared_ptr<const Project> Workspace::project_of(const std::string& uri) const {
  const auto document = documents_.open.find(path_of_uri(uri));
  return document != documents_.open.end() ? document->second.project : search(uri);
}

std::vector<View> Workspace::views_of(const std::string& uri) {
  const std::string path = path_of_uri(uri);
  const std::shared_ptr<const Project> own = project_of(uri);
  std::vector<View> views;
  if (own->has(path)) views.push_back(view(*own, path));
  for (const auto& [key, project] : open_projects()) {
    if (key != own->key() && project->has(path)) views.push_back(view(*project, path));
  }
  return views;
}

std::map<std::string, std::shared_ptr<const Project>> Workspace::open_projects() const {
  std::map<std::string, std::shared_ptr<const Project>> projects;
  for (const auto& [path, document] : documents_.open)
    projects[document.project->key()] = document.project;
  return projects;
}

void Workspace::check_projects_with(const std::string& path) {
  for (const auto& [key, project] : open_projects()) {
    if (project->has(path)) check(project);
  }
}

bool Workspace::starts_programs(const Project& project) const {
  const auto has_project = [&](const Json& folder) {
    return folder.is_string() && folder.get<std::string>().starts_with('/') &&
           is_within(project.folder, real_path(folder));
  };
  return allowed_ == true ||
         (allowed_.is_array() && std::any_of(allowed_.begin(), allowed_.end(), has_project));
}

void Workspace::check(const std::shared_ptr<const Project>& project) {
  worker_.check({project, documents_.open, starts_programs(*project)});
}

}  // namespace lfdb::server
