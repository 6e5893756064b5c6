// Running a `%query`, within a statement.
#pragma once

#include "elab/elaborator.h"
#include "import/session.h"

namespace lfdb {

Problem out_of_fuel(const Session& session, Span goal);

// The kernel checks each solution; or only its comparisons, if it took an operation for its value.
// Throws `Problem` unless there are as many as expected.
// False if one of them left an equation waiting, so that the kernel could not check it.
bool count_solutions(Session& session, Elaborator& elaborator, Syntax* goal, QueryBounds bounds);

}  // namespace lfdb
