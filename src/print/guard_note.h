// Why a lock around an unlock did not spare it the oracle.
#pragma once

#include <string>

#include "import/scope.h"
#include "kernel/declaration.h"
#include "kernel/predicates.h"

namespace lfdb {

// Empty if no lock on its predicate is around it. `variables` names the question's context.
std::string guard_note(const Environment& environment, const Declaration& declaration,
                       const Question& question, std::span<const std::string> variables);

}  // namespace lfdb
