// Renaming free variables, and finding the binders whose variables are used.
#pragma once

#include <vector>

#include <absl/functional/function_ref.h>

#include "term/variables.h"

namespace lfdb {

// Replaces each free variable's index by its image.
Term rename_variables(Terms& terms, Term term,
                      absl::FunctionRef<std::uint32_t(std::uint32_t)> image);

// For each Pi in the chain that starts at `term`, whether its variable occurs.
std::vector<bool> dependent_binders(const Terms& terms, Term term);

}  // namespace lfdb
