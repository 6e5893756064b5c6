// An SMT-LIB problem as a challenge: its symbols are declared, and its goal is the type
// `eo::proof A1 -> … -> eo::proof An -> eo::proof false` over its assertions.
//
// This is trusted: if it read a satisfiable problem as an unsatisfiable one, nothing would notice.
// So it reads only what it lists, and anything else leaves the problem undecided.
#pragma once

#include "eunoia/signature/declarer.h"

namespace lfdb::eunoia {

// The name of the goal, and of the theorem that meets it.
constexpr std::string_view kRefutation = "@unsat";

// Whether the text is a problem, rather than a signature or a proof.
bool is_problem(std::string_view text, const std::string& path);
// Reports its first fault, and then states no goal.
void read_problem(Declarer& declarer, std::string_view text);
// The abbreviation of the last problem's goal, or none.
ConstantId goal_of_problem(const Environment& environment);

}  // namespace lfdb::eunoia
