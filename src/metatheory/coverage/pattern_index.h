// Sorts the patterns by what they have in the place of an unknown that is being split, so that a
// part is not compared with them all.
#pragma once

#include "metatheory/coverage/search.h"

namespace lfdb::metatheory {

class PatternIndex {
 public:
  using Patterns = std::vector<const Pattern*>;

  // `patterns` are in order of address in memory, and must outlive it.
  PatternIndex(const Unknowns& unknowns, TermSpan goal, std::uint32_t unknown,
               const Patterns& patterns);

  // Those that may match the part with this head, in their order.
  Patterns for_head(const Case::Head& head) const;

 private:
  const Patterns& all_;
  // Empty if there are few, or if the unknown is not found.
  absl::flat_hash_map<ConstantId, Patterns> by_constant_;
  Patterns others_;
};

}  // namespace lfdb::metatheory
