// Why SQLite failed, in terms that a user can act on. Its own words are often "disk I/O error".
#pragma once

#include <filesystem>
#include <string>

#include <SQLiteCpp/Exception.h>

namespace lfdb {

constexpr const char* kChangedWhileRead =
    "it changed while it was read by a user who cannot write beside it; try again";

// Whether the disk of this file, which need not exist, lacks room even for the index of a log.
bool disk_is_full(const std::filesystem::path& file);
std::string cause_of(const SQLite::Exception& error, const std::filesystem::path& file);

}  // namespace lfdb
