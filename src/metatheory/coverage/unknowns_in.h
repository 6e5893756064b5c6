// The variables that a case's terms depend on, which are those worth splitting.
#pragma once

#include "metatheory/clause.h"

namespace lfdb::metatheory {

// Each comes after those in its type. A parameter stands for the `some` variables of its block.
std::vector<std::uint32_t> unknowns_in(Case& known, TermSpan terms);

}  // namespace lfdb::metatheory
