// The rows behind a library, as they are, for a reader who trusts none of them.
#pragma once

#include "store/verdicts.h"

namespace lfdb {

struct StoredPack {
  Address hash;
  std::string bytes;
};

struct InspectedDeclaration {
  std::string name;
  std::string kind;
  Declared declared;  // but for its name and role
  Address address;
  std::uint32_t line = 0;
  bool is_consistent = false;  // its rows agree on which constant and derivation they are about
  std::optional<StoredPack> meaning;
  std::optional<StoredPack> proof;
  std::string verdicts_digest;
  std::string binder_names;
  std::vector<Address> uses;
  std::vector<ReliesRow> relies;
};

struct InspectedUnit {
  std::string summary;
  std::vector<InspectedDeclaration> declarations;
  std::vector<std::tuple<Address, std::string, std::string>> notes;  // subject, kind, value
  std::vector<UnitRecord::PlacedClaim> claims;
  bool source_is_intact = true;
};

// In order, each with the splits of its proof.
std::vector<UnitRecord::PlacedClaim> inspect_claims(Database& database, RowId unit);
InspectedUnit inspect_unit(Database& database, RowId unit);

// What SQLite's own checks find: damaged pages, and references to rows that are gone.
std::vector<std::string> structural_faults(Database& database);

// Calls `visit` with each pack of the database, and with what holds it, such as "constant `plus`".
void for_each_pack(
    Database& database,
    absl::FunctionRef<void(const StoredPack&, absl::FunctionRef<std::string()> owner)> visit);

}  // namespace lfdb
