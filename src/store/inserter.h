// Turns records into rows. Content that is there already is found, not written again.
#pragma once

#include "store/database.h"
#include "store/records.h"
#include "store/verdicts.h"

namespace lfdb {

// Its methods run inside the caller's transaction.
class Inserter {
 public:
  Inserter(Database& database, std::string checker)
      : database_(database), checker_(std::move(checker)) {}

  Database& database() { return database_; }
  const std::string& checker() const { return checker_; }

  // Many records at once cost less. These two set the ids of theirs, which have none yet.
  void add(std::span<const std::shared_ptr<VerdictRecord>> records);
  void add(std::span<const std::shared_ptr<ProofRecord>> records);
  // No two are of one constant.
  std::vector<DeclarationIds> add(std::span<const CheckedRecord> records);
  DeclarationIds add(const CheckedRecord& record) { return add({&record, 1}).front(); }
  RowId add(const std::shared_ptr<VerdictRecord>& record);
  RowId add(const UnitRecord& record);
  RowId add(const Pack& pack) { return add_packs({&pack}).front(); }
  // A verdict from another database, which this one lacks. Its pack is here already.
  RowId add_foreign(const VerdictRow& verdict);
  std::optional<RowId> find_unit(const Address& key);
  void add_witness(const Address& question, const std::shared_ptr<VerdictRecord>& verdict);

 private:
  // insert_declarations.cpp. Each step fills in one of the ids, and finds no row for what the step
  // before it has just added.
  struct Entry;
  void add_constants(std::span<Entry> batch);
  void add_derivations(std::span<Entry> batch);
  void add_dependencies(std::span<const Entry> batch);
  void add_elaborations(std::span<Entry> batch);

  // insert_verdicts.cpp
  RowId adopt_verdict(const VerdictRecord& record);

  // inserter.cpp
  std::vector<RowId> add_packs(const std::vector<const Pack*>& packs);
  void add_claims(RowId unit, std::span<const UnitRecord::PlacedClaim> claims);
  RowId add_source(const std::string& text);
  RowId constant_id(const Address& address);
  RowId oracle_id(const Address& identity, const std::string& name);

  Database& database_;
  std::string checker_;
  absl::flat_hash_map<Address, RowId> constants_;
  absl::flat_hash_map<Address, RowId> oracles_;
};

}  // namespace lfdb
