// Which files are checked together with an open one, and where the result is kept.
#pragma once

#include <filesystem>

#include "check/inputs.h"
#include "import/file_list.h"

namespace lfdb::server {

struct Project {
  std::filesystem::path folder;  // which has its lfdb.ini, and which its paths start from
  std::string database;
  std::string library = "main";
  Inputs inputs;
  std::vector<InputFile> files;  // real paths, in order; those of a base come first

  std::string key() const { return folder.string() + "\n" + library; }
  bool has(const std::string& path) const {
    return std::ranges::count(files, path, &InputFile::path) > 0;
  }
};

// A library of a database in the file's folder or above, if its last check read the file. Otherwise
// the outermost .cfg there that lists it, or else the file alone. The search stays within the root
// that has the file, if one does. `database` may name one to use in place of lfdb.db.
Project find_project(const std::string& path, std::span<const std::string> roots,
                     const std::string& database);

}  // namespace lfdb::server
