#include "store/maintenance.h"

#include <absl/container/flat_hash_set.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include "store/pack.h"
#include "store/snapshots.h"
#include "store/verdicts.h"

namespace lfdb {
namespace {

constexpr const char* kDeleteUnplaced = R"(
DELETE FROM placement WHERE end_snapshot <= (SELECT min(id) FROM snapshot s WHERE s.library_id = placement.library_id);
DELETE FROM unit WHERE id NOT IN (SELECT unit_id FROM placement);
DELETE FROM source WHERE id NOT IN (SELECT source_id FROM unit WHERE source_id IS NOT NULL);
DELETE FROM note WHERE unit_id NOT IN (SELECT id FROM unit);
DELETE FROM claim WHERE unit_id NOT IN (SELECT id FROM unit);
DELETE FROM theory WHERE unit_id NOT IN (SELECT id FROM unit);
DELETE FROM proof WHERE id NOT IN (SELECT proof_id FROM claim WHERE proof_id IS NOT NULL);
DELETE FROM claim_family WHERE claim_id NOT IN (SELECT id FROM claim);
DELETE FROM claim_relies WHERE claim_id NOT IN (SELECT id FROM claim);
DELETE FROM declaration WHERE unit_id NOT IN (SELECT id FROM unit);
DELETE FROM elaboration WHERE id NOT IN (SELECT elaboration_id FROM declaration);
DELETE FROM derivation WHERE id NOT IN (SELECT derivation_id FROM declaration);
DELETE FROM uses WHERE derivation_id NOT IN (SELECT id FROM derivation);
DELETE FROM relies WHERE derivation_id NOT IN (SELECT id FROM derivation);
CREATE TEMP TABLE needed_constant (id INTEGER PRIMARY KEY);
INSERT INTO needed_constant SELECT DISTINCT constant_id FROM derivation;
)";

constexpr const char* kDeleteUnusedVerdicts = R"(
DELETE FROM verdict WHERE id NOT IN (SELECT verdict_id FROM revocation)
  AND judgement NOT IN (SELECT judgement FROM verdict WHERE id IN
                        (SELECT verdict_id FROM relies UNION SELECT verdict_id FROM claim_relies));
DELETE FROM witness WHERE verdict_id NOT IN (SELECT id FROM verdict);
DELETE FROM oracle WHERE id NOT IN (SELECT oracle_id FROM verdict);
)";

constexpr const char* kDeleteUnusedTerms = R"(
DELETE FROM constant WHERE id NOT IN needed_constant;
DELETE FROM pack WHERE id NOT IN (SELECT pack_id FROM constant UNION SELECT pack_id FROM verdict
                                  UNION SELECT pack_id FROM derivation WHERE pack_id IS NOT NULL);
DROP TABLE needed_constant;
)";

// So that a verdict can still be shown when no library has its constants.
void keep_constants_of_verdicts(Database& database) {
  std::vector<RowId> packs;
  for (Rows rows = database.query("SELECT DISTINCT pack_id FROM verdict"); rows.step();)
    packs.push_back(rows.integer(0));
  absl::flat_hash_set<Address> seen;
  while (!packs.empty()) {
    const std::string bytes = pack_bytes(database, packs.back());
    packs.pop_back();
    for (const Address& address : addresses_in_pack(bytes)) {
      if (!seen.insert(address).second) continue;
      if (database.run(
              "INSERT OR IGNORE INTO needed_constant SELECT id FROM constant WHERE address = ?",
              address) > 0) {
        packs.push_back(
            *database.integer("SELECT pack_id FROM constant WHERE address = ?", address));
      }
    }
  }
}

}  // namespace

void drop_library(Database& database, std::string_view name) {
  Transaction transaction(database);
  const RowId id = existing_library(database, name).id;
  database.run("UPDATE library SET snapshot_id = NULL WHERE id = ?", id);
  database.run("DELETE FROM placement WHERE library_id = ?", id);
  database.run("DELETE FROM snapshot WHERE library_id = ?", id);
  database.run("DELETE FROM library WHERE id = ?", id);
  transaction.commit();
}

void collect_garbage(Database& database, const Retention& retention, const ContentLock& /*held*/) {
  SQLite::Database& connection = database.connection();
  // Checking each deleted row's referrers would scan tables; they are all checked once instead.
  connection.exec("PRAGMA foreign_keys = OFF");
  Transaction transaction(database);
  if (retention.snapshots) {
    database.run(
        "DELETE FROM snapshot WHERE id IN (SELECT id FROM (SELECT id, row_number() OVER"
        " (PARTITION BY library_id ORDER BY id DESC) AS age FROM snapshot) WHERE age > ?)",
        *retention.snapshots);
  }
  connection.exec(kDeleteUnplaced);
  if (!retention.unused_verdicts) connection.exec(kDeleteUnusedVerdicts);
  keep_constants_of_verdicts(database);
  connection.exec(kDeleteUnusedTerms);
  if (database.query("PRAGMA foreign_key_check").step()) {
    throw StoreError(
        "some rows refer to others that are gone, so nothing was removed; run `lfdb verify`");
  }
  transaction.commit();
  connection.exec("PRAGMA foreign_keys = ON; VACUUM");
}

Sizes measure(Database& database) {
  const std::int64_t page = *database.integer("PRAGMA page_size");
  Sizes sizes{page * *database.integer("PRAGMA page_count"),
              page * *database.integer("PRAGMA freelist_count")};
  for (Rows rows =
           database.query("SELECT s.tbl_name, sum(d.pgsize) FROM dbstat('main', 1) d JOIN "
                          "sqlite_schema s ON s.name = d.name"
                          " WHERE s.tbl_name NOT LIKE 'sqlite%' GROUP BY 1 ORDER BY 2 DESC, 1");
       rows.step();) {
    const std::string count = fmt::format("SELECT count(*) FROM \"{}\"",
                                          absl::StrReplaceAll(rows.text(0), {{"\"", "\"\""}}));
    sizes.tables.push_back(
        {rows.text(0), database.connection().execAndGet(count).getInt64(), rows.integer(1)});
  }
  return sizes;
}

}  // namespace lfdb
