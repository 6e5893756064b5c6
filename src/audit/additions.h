// A constant that a solution may add for one goal must not be a way around another.
#pragma once

#include "check/trial.h"
#include "store/graph.h"

namespace lfdb {

// Why a goal that the check found met is not. The library must know where the challenge ends.
std::optional<std::string> fault_in_additions(Graph& graph, const GoalOutcome& goal);

}  // namespace lfdb
