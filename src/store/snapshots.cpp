#include "store/snapshots.h"

#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "source/spelling.h"

namespace lfdb {
namespace {

// Leaves room to put files between others without renumbering.
constexpr std::int64_t kRankGap = 1 << 16;

LibraryRow library_from(const Rows& rows) {
  return {rows.integer(0),
          rows.text(1),
          rows.is_null(2) ? std::nullopt : std::optional(rows.integer(2)),
          rows.text(3),
          rows.text(4),
          rows.text(5)};
}

RowId upsert_library(Database& database, std::string_view name, std::string_view inputs,
                     const std::optional<std::string>& failed) {
  return *database.integer(
      "INSERT INTO library (name, inputs, failed) VALUES (?1, ?2, ?3)"
      " ON CONFLICT (name) DO UPDATE SET inputs = ?2, failed = ?3, unfinished = NULL RETURNING id",
      name, inputs, failed);
}

PlacedUnit placed_unit_from(const Rows& rows) {
  return {rows.text(0), rows.integer(1), rows.integer(2) != 0, rows.count(3), rows.count(4)};
}

struct Placement {
  RowId id;
  std::int64_t rank;
  PlacedUnit unit;
  bool stays = false;
};

// In order.
std::vector<Placement> current_placements(Database& database, RowId library) {
  std::vector<Placement> current;
  for (Rows rows = database.query(
           "SELECT path, unit_id, inherited, lines_before, declarations_before, id, rank"
           " FROM placement WHERE library_id = ? AND end_snapshot IS NULL ORDER BY rank, "
           "lines_before",
           library);
       rows.step();)
    current.push_back({rows.integer(5), rows.integer(6), placed_unit_from(rows)});
  return current;
}

// Ends the placements that no longer hold and adds the new ones.
void place_units(Database& database, RowId library, RowId snapshot, std::vector<Placement> current,
                 std::span<const PlacedUnit> units) {
  absl::flat_hash_map<std::string_view, std::int64_t> ranks;
  for (const Placement& old : current) ranks[old.unit.path] = old.rank;
  const auto place_of = [](const Placement& old) {
    return std::pair(old.rank, old.unit.lines_before);
  };
  const std::int64_t highest = current.empty() ? 0 : current.back().rank;
  std::int64_t rank = 0;
  for (const PlacedUnit& unit : units) {
    if (unit.starts_file()) {
      const auto old = ranks.find(unit.path);
      rank = old != ranks.end() && old->second > rank ? old->second
                                                      : rank + (rank >= highest ? kRankGap : 1);
    }
    if (const auto old =
            std::ranges::lower_bound(current, std::pair(rank, unit.lines_before), {}, place_of);
        old != current.end() && old->rank == rank && old->unit == unit) {
      old->stays = true;
      continue;
    }
    database.run(
        "INSERT INTO placement (library_id, rank, path, unit_id, inherited, first_snapshot,"
        " lines_before, declarations_before) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        library, rank, unit.path, unit.unit, unit.inherited, snapshot, unit.lines_before,
        unit.declarations_before);
  }
  for (const Placement& old : current) {
    if (!old.stays)
      database.run("UPDATE placement SET end_snapshot = ? WHERE id = ?", snapshot, old.id);
  }
}

}  // namespace

bool LibraryRow::is_foreign() const {
  const nlohmann::json record = nlohmann::json::parse(inputs, nullptr, false);
  return record.contains("merged") && !record.contains("trusted");
}

std::vector<LibraryRow> all_libraries(Database& database) {
  std::vector<LibraryRow> libraries;
  for (Rows rows = database.query(
           "SELECT id, name, snapshot_id, inputs, failed, unfinished FROM library ORDER BY name");
       rows.step();) {
    libraries.push_back(library_from(rows));
  }
  return libraries;
}

std::optional<LibraryRow> find_library(Database& database, std::string_view name) {
  Rows rows = database.query(
      "SELECT id, name, snapshot_id, inputs, failed, unfinished FROM library WHERE name = ?", name);
  if (!rows.step()) return std::nullopt;
  return library_from(rows);
}

LibraryRow existing_library(Database& database, std::string_view name) {
  const std::optional<LibraryRow> library = find_library(database, name);
  if (!library) {
    const std::vector<LibraryRow> others = all_libraries(database);
    std::vector<std::string_view> names;
    for (const LibraryRow& other : others) names.push_back(other.name);
    const std::string hint = spelling_hint(name, names);
    throw StoreError(fmt::format("{} has no library `{}`; {}", database.path().string(), name,
                                 hint.empty() ? "`lfdb libraries` lists them" : hint));
  }
  return *library;
}

LibraryRow accepted_library(Database& database, std::string_view name) {
  LibraryRow library = existing_library(database, name);
  if (!library.snapshot) {
    throw StoreError(
        fmt::format("library `{}` has no snapshot: no check of it has been accepted", name));
  }
  return library;
}

std::vector<LibraryRow> accepted_libraries(Database& database, std::string_view only) {
  if (!only.empty()) return {accepted_library(database, only)};
  std::vector<LibraryRow> libraries = all_libraries(database);
  std::erase_if(libraries, [](const LibraryRow& library) { return !library.snapshot; });
  return libraries;
}

std::size_t size_of_library(Database& database, std::string_view name) {
  // A damaged count must not become a large allocation.
  return database
      .integer(
          "SELECT max(0, min(s.declarations, (SELECT max(id) FROM constant), 1 << 24))"
          " FROM library l JOIN snapshot s ON s.id = l.snapshot_id WHERE l.name = ?",
          name)
      .value_or(0);
}

std::string checker_of_library(Database& database, std::string_view name) {
  Rows rows = database.query(
      "SELECT s.checker FROM library l JOIN snapshot s ON s.id = l.snapshot_id WHERE l.name = ?",
      name);
  return rows.step() ? rows.text(0) : "";
}

std::vector<SnapshotRow> snapshots_of(Database& database, RowId library) {
  std::vector<SnapshotRow> snapshots;
  for (Rows rows = database.query("SELECT id, created, checker, files, declarations FROM snapshot"
                                  " WHERE library_id = ? ORDER BY id DESC",
                                  library);
       rows.step();) {
    snapshots.push_back(
        {rows.integer(0), rows.text(1), rows.text(2), rows.count(3), rows.count(4)});
  }
  return snapshots;
}

std::vector<PlacedUnit> units_of(Database& database, RowId library, RowId snapshot) {
  std::vector<PlacedUnit> units;
  for (Rows rows = database.query(
           "SELECT path, unit_id, inherited, lines_before, declarations_before FROM placement"
           " WHERE library_id = ?1 AND (end_snapshot IS NULL OR end_snapshot > ?2)"
           " AND first_snapshot <= ?2 ORDER BY rank, lines_before",
           library, snapshot);
       rows.step();) {
    units.push_back(placed_unit_from(rows));
  }
  return units;
}

RowId commit_snapshot(Database& database, std::string_view library, std::string_view inputs,
                      std::span<const PlacedUnit> units, std::string_view checker,
                      std::size_t declarations) {
  const RowId id = upsert_library(database, library, inputs, std::nullopt);
  const auto last = database.integer("SELECT snapshot_id FROM library WHERE id = ?", id);
  std::vector<Placement> current = current_placements(database, id);
  if (last && std::ranges::equal(current, units, {}, &Placement::unit)) return *last;
  const RowId snapshot = database.insert(
      "INSERT INTO snapshot (library_id, created, checker, files, declarations) VALUES (?, ?, ?, "
      "?, ?)",
      id, timestamp(), checker, std::ranges::count_if(units, &PlacedUnit::starts_file),
      declarations);
  place_units(database, id, snapshot, std::move(current), units);
  database.run("UPDATE library SET snapshot_id = ? WHERE id = ?", snapshot, id);
  return snapshot;
}

void record_failed_check(Database& database, std::string_view library, std::string_view inputs) {
  upsert_library(database, library, inputs, timestamp());
}

void record_aborted_check(Database& database, std::string_view library) {
  database.run("UPDATE library SET failed = ?, unfinished = NULL WHERE name = ?", timestamp(),
               library);
}

void record_unfinished_check(Database& database, std::string_view library) {
  database.run("UPDATE library SET unfinished = ? WHERE name = ?", timestamp(), library);
}

}  // namespace lfdb
