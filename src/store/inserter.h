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

  DeclarationIds add(const CheckedRecord& record);
  RowId add(const UnitRecord& record);
  RowId add(VerdictRecord& record);
  RowId add(ProofRecord& record);
  RowId add(const Pack& pack);
  // A verdict from another database, which this one lacks. Its pack is here already.
  RowId add_foreign(const VerdictRow& verdict);
  std::optional<RowId> find_unit(const Address& key);
  void add_witness(const Address& question, VerdictRecord& verdict);

 private:
  RowId add_constant(const CheckedRecord& record, bool& is_new);
  RowId add_derivation(const CheckedRecord& record, RowId constant, bool constant_is_new);
  void add_uses(RowId derivation, std::span<const Address> uses);
  void add_reliances(RowId derivation, std::span<const Reliance> reliances);
  RowId add_source(const std::string& text);
  RowId constant_id(const Address& address);
  RowId oracle_id(const Address& identity, const std::string& name);

  Database& database_;
  std::string checker_;
  absl::flat_hash_map<Address, RowId> constants_;
  absl::flat_hash_map<Address, RowId> oracles_;
};

}  // namespace lfdb
