// A stored library, open for reading. Names and notation are in memory; terms load when used.
#pragma once

#include "store/earlier_work.h"
#include "store/snapshots.h"

namespace lfdb {

// A name or a hash that the library does not have.
class UnknownName : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct LibraryFile {
  std::string path;
  bool inherited = false;
};

struct LibraryUnit : PlacedUnit {
  std::uint32_t file = 0;      // its number among the library's
  std::uint32_t first_id = 0;  // of its declarations
};

struct DeclarationRow {
  RowId constant = 0;
  RowId derivation = 0;
  RowId elaboration = 0;
  const LibraryUnit* unit = nullptr;
  std::uint32_t position = 0;  // in the unit
  std::uint32_t line = 0;      // in the file
  std::int64_t wording = 0;
  std::uint32_t first_byte = 0;  // in the unit
  const LibraryFile* file = nullptr;
};

// All the terms of a declaration.
struct StoredTerms {
  Meaning meaning;
  Term body = Term::None;  // transparent or not
  std::string proof_pack;
  std::unique_ptr<std::string> names;  // what `binder_names` points into
  BinderNames binder_names;
};

// Constants that the environment lacks are added to it, under no name in scope.
std::vector<Term> unpack_foreign(std::string_view pack, Database& database,
                                 Environment& environment);

class Library {
 public:
  // The library's last accepted snapshot, unless another is named.
  Library(Database& database, const LibraryRow& row, std::optional<RowId> snapshot = std::nullopt);
  // These units, which need not be a snapshot.
  Library(Database& database, LibraryRow row, std::vector<PlacedUnit> units);
  // No library: for terms that belong to none, such as verdicts.
  explicit Library(Database& database);

  Database& database() const { return database_; }
  const LibraryRow& row() const { return row_; }
  Environment& environment() { return environment_; }
  const Environment& environment() const { return environment_; }
  const std::vector<LibraryFile>& files() const { return files_; }
  const std::vector<LibraryUnit>& units() const { return units_; }
  // The declarations have the ids below this, in source order.
  std::uint32_t size() const { return size_; }

  bool declares(const Address& address) const {
    return index_of(environment_.signature.find(address)) < size_;
  }
  // A name (the last declaration wins, and a constant over a predicate), or a prefix of a hash.
  ConstantId find(const std::string& name) const;
  // By id. Reads the rows of the whole library.
  const std::vector<DeclarationRow>& declarations();
  // Reads one row, if the others have not been read.
  DeclarationRow declaration(ConstantId id);
  static ConstantId constant_of(const DeclarationRow& row) {
    return ConstantId{row.unit->first_id + row.position};
  }
  // None if the library does not declare it.
  ConstantId constant_with_row(RowId constant);

  // The same, but a constant of another library is added to the environment, under no name in
  // scope.
  ConstantId any_constant_with_row(RowId constant);
  // 0 if the database lacks it.
  RowId row_of(ConstantId id);
  // Of a constant from another library, only its meaning.
  StoredTerms terms_of(ConstantId id);
  // Empty if the file's text was not kept.
  std::string source_of(ConstantId id);
  std::string source_of(const LibraryUnit& unit);
  // In order of number.
  std::vector<UnlockSite> sites_of(ConstantId id);

 private:
  Database& database_;
  LibraryRow row_;
  Environment environment_;
  EarlierWork earlier_;
  std::vector<LibraryFile> files_;
  std::vector<LibraryUnit> units_;
  std::uint32_t size_ = 0;
  std::vector<DeclarationRow> declarations_;
  absl::flat_hash_map<RowId, ConstantId> by_row_;
};

}  // namespace lfdb
