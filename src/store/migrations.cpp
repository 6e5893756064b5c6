#include "store/migrations.h"

#include <fmt/core.h>

#include "generated/migrations.h"
#include "store/backup.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kApplicationId = 0x4c464442;  // "LFDB"

std::size_t format_version(Database& database) {
  return static_cast<std::size_t>(database.integer("PRAGMA user_version").value_or(0));
}

}  // namespace

std::span<const std::string_view> migrations() { return generated::kMigrations; }

bool needs_migration(Database& database, bool may_be_empty) {
  const std::string path = database.path().string();
  // One transaction, lest another process finish creating the file between the questions.
  database.begin_reading();
  const std::int64_t application = database.integer("PRAGMA application_id").value_or(0);
  const std::size_t version = format_version(database);
  const bool empty = application == 0 && version == 0 &&
                     database.integer("SELECT count(*) FROM sqlite_schema") == 0;
  database.commit();
  // SQLite takes a file of one byte for an empty one.
  if ((application != kApplicationId && !(empty && may_be_empty)) || fs::file_size(path) == 1) {
    throw StoreError(fmt::format("{} is {}", path,
                                 empty ? "empty, not an lfdb database" : "not an lfdb database"));
  }
  if (version > migrations().size()) {
    throw StoreError(fmt::format("{} has format {}, from a newer lfdb; this one reads up to {}",
                                 path, version, migrations().size()));
  }
  return version < migrations().size();
}

void migrate(Database& database, std::span<const std::string_view> steps, bool keeps_backup) {
  SQLite::Database& connection = database.connection();
  // A step may rebuild a table that others refer to.
  connection.exec("PRAGMA foreign_keys = OFF");
  // The lock comes first, since another process may be migrating too.
  Transaction transaction(database);
  const std::size_t old = format_version(database);
  if (old >= steps.size()) return;
  if (keeps_backup && old > 0) {
    const fs::path copy = fmt::format("{}.format-{}.bak", database.path().string(), old);
    for (const char* suffix : kDatabaseSuffixes) fs::remove(copy.string() + suffix);
    back_up(database, copy);
  }
  for (std::size_t version = old; version < steps.size(); ++version) {
    connection.exec(std::string(steps[version]));
    connection.exec(fmt::format("PRAGMA user_version = {}", version + 1));
  }
  if (old > 0 && old < 3 && steps.size() >= 3) certify_stored_claims(database);
  connection.exec(fmt::format("PRAGMA application_id = {}", kApplicationId));
  if (database.query("PRAGMA foreign_key_check").step()) {
    throw StoreError(
        fmt::format("migrating {} would leave dangling references", database.path().string()));
  }
  transaction.commit();
}

}  // namespace lfdb
