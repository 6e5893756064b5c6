// Copies of a database.
#pragma once

#include <array>

#include "store/database.h"

namespace lfdb {

// Of the files that SQLite takes for parts of one database.
constexpr std::array<const char*, 4> kDatabaseSuffixes = {"", "-wal", "-shm", "-journal"};

// The copy is of one moment. It gets its name only once it is found sound and is on the disk.
// What a killed attempt left is removed.
// Throws `StoreError` if that name is taken, or would give it another database's log.
void back_up(Database& database, const std::filesystem::path& target);

}  // namespace lfdb
