// A case as a clause that can be pasted in.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// What sets a missing case apart from the others and from the clauses.
struct Contrast {
  std::span<const std::uint32_t> splits;  // the unknowns that were split on the way to it
  bool is_near_a_clause;                  // some clause matches a part of it
};

// The arguments live under `locals`, and have the case's unknowns. One that is none becomes a new
// variable. Variables take their names from the family's `%mode` and from the constructors.
std::string print_case(Proof& proof, Case& shown, ConstantId family, TermSpan arguments,
                       TermSpan locals, const Contrast* contrast = nullptr);

// As an entry of `MissingCases::clauses`. Its first line is a clause that covers the case, with `_`
// for each argument that is none. If a hypothesis would cover it better, four lines follow: the
// name of the block, names for all of that block's variables, binders for the new `some` variables
// that stand for the outputs, and the type of the hypothesis.
std::string case_as_code(Proof& proof, Case& shown, ConstantId family, TermSpan arguments,
                         const Contrast& contrast);

}  // namespace lfdb::metatheory
