// A clause, once for each form that one of its variables can have.
#pragma once

#include "assist/open_statement.h"

namespace lfdb::assist {

struct SplitCase {
  std::string head;  // the constructor's name, or "var" for a bound variable
  // For the variable, and for each other one that the case determines. They do not overlap.
  std::vector<Replacement> edits;
};

// None unless the token at `offset` is a free variable whose cases can all be written. A case in
// which it is a parameter of a block is no clause, and is left to the coverage checker.
std::optional<std::vector<SplitCase>> split(OpenStatement& statement, std::uint32_t offset);

}  // namespace lfdb::assist
