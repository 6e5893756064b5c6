// Splits a case until patterns cover all its parts. Its choices need no trust: each step is one of
// `Case`, and the splits are recorded, so that they can be replayed without choosing.
#pragma once

#include "metatheory/coverage/case.h"

namespace lfdb::metatheory {

struct CoverageProblem {
  std::vector<Pattern> patterns;
  // What a block of the context adds to them.
  std::function<std::vector<Pattern>(const Case::Instance&)> patterns_of;
  // The case as it now stands, for people.
  std::function<std::string()> describe;
  // The families of the outputs that are yet to be found.
  std::vector<ConstantId> outputs;
};

// Describes the first few parts that nothing covers. Throws `OutOfFuel`, and `Unproved` if a lock
// was in the way.
std::vector<std::string> uncovered(Proof& proof, Case& start, const CoverageProblem& problem);

}  // namespace lfdb::metatheory
