// The open documents and their projects, and which of those to check when something changes.
#pragma once

#include "server/project_search.h"
#include "server/worker.h"

namespace lfdb::server {

class Workspace {
 public:
  // `allowed` is true, or the folders whose programs may start.
  Workspace(Worker& worker, Saver& saver, SearchPlaces places, Encoding encoding, Json allowed);

  // These take a notification's parameters, and ignore a document that is no file.
  void open(const Json& parameters);
  void change(const Json& parameters);
  void save(const Json& parameters);
  void close(const Json& parameters);
  // For when a .cfg or a database may have changed.
  void find_projects_again();

  // Of a local file, which need not be open.
  std::shared_ptr<const Project> project_of(const std::string& uri) const;
  View view(const Project& project, const std::string& path) {
    return documents_.view(project, path);
  }
  // In the file's own project, and in each open one that has it.
  std::vector<View> views_of(const std::string& uri);
  // By key.
  std::map<std::string, std::shared_ptr<const Project>> open_projects() const;

 private:
  SearchPlaces places_now() const;
  void store(const std::string& path, const Document& document);
  std::shared_ptr<const Project> search(const std::string& uri) const;
  bool starts_programs(const Project& project) const;
  void check(const std::shared_ptr<const Project>& project);
  void check_projects_with(const std::string& path);
  void check_all(const std::string& saved);

  Worker& worker_;
  Saver& saver_;
  SearchPlaces places_;
  Json allowed_;
  Documents documents_;
};

}  // namespace lfdb::server
