// Finds the project of a file, and names the library of a new one.
#pragma once

#include "server/project.h"

namespace lfdb::server {

struct SearchPlaces {
  std::vector<std::string> roots;                   // as the client spells them
  std::vector<std::filesystem::path> open_folders;  // of the projects that are open
  std::string database;                             // in place of each lfdb.db, unless empty
};

// The first of these that has the file, whose path is as the client spells it:
// - a library of a database in its folder or above, up to a root;
// - the outermost .cfg there;
// - a library or a .cfg of an open project's folder, or of a folder near a root;
// - the file alone.
Project find_project(const std::string& spelled, const SearchPlaces& places);

// Each stored library that has read the file itself, in a database above it, near a root, or of an
// open project.
std::vector<Project> libraries_that_read(const std::string& spelled, const SearchPlaces& places);

// For a project that is not stored: the name that it has, unless by now that is of a library of
// other files. Then one after its .cfg or its file.
std::string free_library_name(const Project& project);

}  // namespace lfdb::server
