// Proof search for one goal, against a library that is already checked.
#pragma once

#include <string>
#include <vector>

#include "elab/search/search.h"

namespace lfdb {

struct Solution {
  std::vector<std::pair<std::string, std::string>> values;  // of the goal's variables, by name
  std::string proof;
};

struct Solutions {
  std::vector<Solution> found;
  bool out_of_fuel = false;
  std::string proof_name;  // `D`, if the goal was written `D : A`
};

// The kernel has checked each proof, unless that takes an operation for its value. Throws `Problem`
// if the goal is ill formed, or needs constraint solving.
Solutions solve(Environment& environment, std::string_view goal, std::uint64_t most,
                std::uint64_t fuel);

}  // namespace lfdb
