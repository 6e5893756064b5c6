// Rewrites a program so that it computes only what its goal asks for.
//
// This is the magic-sets transformation: each relation is copied for each pattern of known
// arguments that it is called with, and the copy is guarded by the values it is called on. A tail
// call is made a step of a search from those values instead, since magic sets alone would compute
// a closure's answers for every node on the way.
#pragma once

#include "datalog/program.h"

namespace lfdb::datalog {

// `program` is linked. The result is stratifiable, and has the same answers.
Program restrict_to_demand(const Program& program);

}  // namespace lfdb::datalog
