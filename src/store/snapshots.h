// Libraries and their snapshots.
#pragma once

#include <span>
#include <vector>

#include "store/database.h"

namespace lfdb {

struct LibraryRow {
  RowId id = 0;
  std::string name;
  std::optional<RowId> snapshot;
  std::string inputs;
  std::string failed;      // when the last check ran, if it was not accepted
  std::string unfinished;  // when a check found an edit, if none has ended since

  // Whether it came by `merge` without `--trust`.
  bool is_foreign() const;
};

struct PlacedUnit {
  std::string path;
  RowId unit = 0;
  bool inherited = false;
  // What the file has before this unit.
  std::uint32_t lines_before = 0;
  std::uint32_t declarations_before = 0;

  bool starts_file() const { return lines_before == 0; }

  friend bool operator==(const PlacedUnit&, const PlacedUnit&) = default;
};

struct SnapshotRow {
  RowId id = 0;
  std::string created;
  std::string checker;
  std::uint32_t files = 0;
  std::uint32_t declarations = 0;
};

std::vector<LibraryRow> all_libraries(Database& database);
std::optional<LibraryRow> find_library(Database& database, std::string_view name);
// Throws `StoreError` if there is none.
LibraryRow existing_library(Database& database, std::string_view name);
// Throws `StoreError` unless the library exists and has an accepted snapshot.
LibraryRow accepted_library(Database& database, std::string_view name);
// The one named or, if `only` is empty, all that have an accepted snapshot.
std::vector<LibraryRow> accepted_libraries(Database& database, std::string_view only);
// About how many declarations it has, or 0.
std::size_t size_of_library(Database& database, std::string_view name);
// That made its snapshot; empty if it has none.
std::string checker_of_library(Database& database, std::string_view name);
// Newest first.
std::vector<SnapshotRow> snapshots_of(Database& database, RowId library);
// In order.
std::vector<PlacedUnit> units_of(Database& database, RowId library, RowId snapshot);

// These run inside the caller's transaction.

// Makes the units the library's snapshot, a new one only if they differ from the last.
RowId commit_snapshot(Database& database, std::string_view library, std::string_view inputs,
                      std::span<const PlacedUnit> units, std::string_view checker,
                      std::size_t declarations);
void record_failed_check(Database& database, std::string_view library, std::string_view inputs);
// It keeps the inputs that it had.
void record_aborted_check(Database& database, std::string_view library);
// Recording how a check ended undoes this, so it outlasts only one that is killed or cannot write.
void record_unfinished_check(Database& database, std::string_view library);

}  // namespace lfdb
