// Which files are checked together with an open one, and where the result is kept.
#pragma once

#include <filesystem>
#include <map>

#include "check/options.h"
#include "import/file_list.h"

namespace lfdb::server {

struct Project {
  std::filesystem::path folder;  // which has its lfdb.ini, and which its paths start from
  std::string database;
  std::string library = "main";
  Inputs inputs;
  std::vector<InputFile> files;  // real paths, in order; those of a base come first
  std::size_t inherited = 0;     // how many those are
  // By real path: the way to each file through the links that the client and the .cfg use.
  std::map<std::string, std::string> spellings;
  bool is_stored = false;       // its database has the library
  bool is_alone = false;        // no .cfg lists its one file
  bool is_base = false;         // of another library
  bool keeps_bindings = false;  // those of its last check, in place of its lfdb.ini's

  // Projects that are not stored yet may have their eyes on one library.
  std::string key() const;
  bool has(const std::string& path) const {
    return std::ranges::count(files, path, &InputFile::path) > 0;
  }
  // Whether it has the file, and not by its base.
  bool reads(const std::string& path) const {
    return std::ranges::count(std::span(files).subspan(inherited), path, &InputFile::path) > 0;
  }
  std::string uri_of(const std::string& path) const;
  // With the bindings of its lfdb.ini. Throws `InputError`.
  CheckOptions check_options(const std::string& into, bool starts_programs) const;
};

// Lists `files` from `inputs`, as far as that can be done; the check will report what stops it.
void list_project_files(Project& project);

}  // namespace lfdb::server
