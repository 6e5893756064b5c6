// Splits a case until patterns cover all its parts, after Schürmann and Pfenning (2003). The splits
// are recorded, so that they can be replayed without choosing.
#pragma once

#include "metatheory/argument.h"
#include "metatheory/coverage/case_printer.h"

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
  // The case as it now stands, for people. A line of a trace has no contrast.
  std::function<std::string(const Contrast*)> describe;
  // The same for an editor to insert, if it can be.
  std::function<std::string(const Contrast&)> as_code;
  // If the problem fails, the missing cases are the parts of the first of these that can be split.
  std::vector<std::uint32_t> first_splits;
  // The families of the outputs that are yet to be found.
  std::vector<ConstantId> outputs;
  std::size_t depth = 0;  // of its first line in a trace
};

// The first few parts that nothing covers.
struct Uncovered {
  std::vector<std::string> descriptions;
  std::vector<std::string> code;
  std::size_t more = 0;
  bool is_counted = true;  // if not, there may be more still
};

// If nothing is uncovered, `cases` has the tree.
// Throws `OutOfFuel`, and `Unproved` if a lock was in the way.
Uncovered uncovered(ArgumentBuilder& builder, Case& start, const CoverageProblem& problem,
                    certifier::Cases& cases);

}  // namespace lfdb::metatheory
