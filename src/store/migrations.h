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

// Applies the missing steps in one transaction, which first copies a database with content to
// FILE.format-N.bak.
void migrate(Database& database, std::span<const std::string_view> steps, bool keeps_backup = true);

// What the step to format 3 does after its SQL. It needs the prover, so `verify` defines it.
void certify_stored_claims(Database& database);

}  // namespace lfdb
