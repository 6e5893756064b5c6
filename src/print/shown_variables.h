// The variables that a reader sees in a term.
#pragma once

#include "import/scope.h"

namespace lfdb {

// The indices of the free variables outside implicit arguments, each once, from left to right.
std::vector<std::uint32_t> shown_variables(const Environment& environment, Term term,
                                           std::uint32_t depth = 0);

}  // namespace lfdb
