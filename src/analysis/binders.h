// Finding the binders whose variables are used.
#pragma once

#include <vector>

#include "term/variables.h"

namespace lfdb {

// For each Pi in the chain that starts at `term`, whether its variable occurs.
std::vector<bool> dependent_binders(const Terms& terms, Term term);

}  // namespace lfdb
