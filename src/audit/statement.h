// What a theorem says, for people: a family with a `%total`, or any declaration under audit.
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
  std::string statement_of(ConstantId family, std::span<const ClaimRow> claims,
                           bool with_all_types = false);
  // Of its last `%mode`, or empty.
  Modes modes_of(ConstantId family, std::span<const ClaimRow> claims);

 private:
  const std::vector<Assertion>& assertions_in(RowId unit);

  Library& library_;
  EarlierWork earlier_;
  absl::flat_hash_map<RowId, std::vector<Assertion>> assertions_;
};

// Whether it is a written derivation of a judgement, and no operator or mere name for a term.
bool is_derivation(const Signature& signature, ConstantId id);

// The statement that was checked, with every variable's type. Then come those of the constants and
// blocks in it that a reader of the base, or of the earlier files, could mistake.
std::string checked_statement(Graph& graph, ConstantId id, std::size_t most_nodes);

}  // namespace lfdb
