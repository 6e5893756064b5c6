// Brings a database to today's format. `user_version` counts the steps it has had.
#pragma once

#include <span>
#include <string_view>

#include "store/database.h"

namespace lfdb {

// The files of migrations/, in order.
std::span<const std::string_view> migrations();

// Throws `StoreError` if the file is another program's or a newer lfdb's, or if it is empty and
// must not be.
bool needs_migration(Database& database, bool may_be_empty);

// Applies the missing steps in one transaction. A database with content is first copied to
// FILE.format-N.bak.
void migrate(Database& database, std::span<const std::string_view> steps);
// The same without a backup.
void apply_steps(Database& database, std::span<const std::string_view> steps);

}  // namespace lfdb
