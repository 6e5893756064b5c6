// Terms for a `_`, by a bounded search over the clause's variables and the constructors.
#pragma once

#include "assist/open_statement.h"
#include "certifier/statement.h"

namespace lfdb::assist {

// Empty for a family without one.
using ModesOf = absl::FunctionRef<Modes(ConstantId)>;

// For the hole at `offset`, best first: those that use more of the variables that the clause has
// not used yet, and then the smaller. None makes the clause's inputs more special. Each is well
// typed as far as unification can tell, and is still to be checked.
std::vector<std::string> fills(OpenStatement& statement, std::uint32_t offset, ModesOf modes_of);

}  // namespace lfdb::assist
