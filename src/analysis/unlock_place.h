// Where a declaration has the unlock that a question is about.
#pragma once

#include <optional>

#include <absl/functional/function_ref.h>

#include "kernel/declaration.h"
#include "kernel/predicates.h"

namespace lfdb {

struct UnlockPlace {
  struct Lock {
    Term term;
    std::uint32_t outside;  // how many variables are bound around it
  };

  // Both are of what encloses it, outermost first.
  std::vector<Term> binders;
  std::vector<Lock> locks;
  Term atomic = Term::None;  // whose spine has it
  std::uint32_t position = 0;
};

// The first that `accepts` takes.
std::optional<UnlockPlace> find_unlock(const Terms& terms, const Declaration& declaration,
                                       const Question& question,
                                       absl::FunctionRef<bool(const UnlockPlace&)> accepts);

}  // namespace lfdb
