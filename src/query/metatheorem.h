// A family with a `%total`, as the statement that this claims.
#pragma once

#include <span>
#include <string>

#include "store/graph.h"
#include "store/library.h"

namespace lfdb {

class Metatheorems {
 public:
  explicit Metatheorems(Library& library) : library_(library), earlier_(library.database()) {}

  // Lines such as "for all D : of E T", or nothing. `claims` has those on the family, in order.
  std::string statement_of(ConstantId family, std::span<const ClaimRow> claims);

 private:
  const std::vector<Assertion>& assertions_in(RowId unit);

  Library& library_;
  EarlierWork earlier_;
  absl::flat_hash_map<RowId, std::vector<Assertion>> assertions_;
};

}  // namespace lfdb
