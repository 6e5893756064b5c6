// Splits a case until patterns cover all its parts, after Schürmann and Pfenning (2003). The splits
// are recorded, so that they can be replayed without choosing.
#pragma once

#include "metatheory/argument.h"

namespace lfdb::metatheory {

// The arguments that a clause accepts, under its variables, and the locks that must open.
struct Pattern {
  const Clause* clause;
  std::uint32_t variables;
  TermList arguments;
  std::vector<Term> locks;
};

struct CoverageProblem {
  TermList goal;
  std::vector<Pattern> patterns;
  // What a block of the context adds to them.
  std::function<std::vector<Pattern>(const Case::Instance&)> patterns_of;
  // For a pattern that matches, with these values. Nothing if it covers nothing after all.
  std::function<std::optional<certifier::Close>(const Clause&, TermSpan)> leaf_for;
  // The case as it now stands, for people.
  std::function<std::string()> describe;
  // The families of the outputs that are yet to be found.
  std::vector<ConstantId> outputs;
  std::size_t depth = 0;  // of its first line in a trace
};

// Describes the first few parts that nothing covers. If there are none, `cases` has the tree.
// Throws `OutOfFuel`, and `Unproved` if a lock was in the way.
std::vector<std::string> uncovered(ArgumentBuilder& builder, Case& start,
                                   const CoverageProblem& problem, certifier::Cases& cases);

}  // namespace lfdb::metatheory
