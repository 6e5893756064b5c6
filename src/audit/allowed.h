// The list of what a proof may add to a signature that it is given. `judge` refuses all else, and
// an audit calls it a postulate. docs/judging.md argues that nothing on the list makes a new
// statement of that signature provable.
#pragma once

#include "check/trial.h"

namespace lfdb {

struct GivenSignature {
  const Environment& environment;
  absl::FunctionRef<bool(ConstantId)> has;
  // Whether it asks for constants of this family, by `%open` or by `%goal %total`.
  absl::FunctionRef<bool(ConstantId)> is_open;
};

// `what` is the value of an `Open` note.
bool is_open_to(const Scope& scope, ConstantId family, std::string_view what);

// Null if it is allowed. Otherwise what it is, as in "a solution may not add …".
const char* objection_to(const Addition& addition, const GivenSignature& given);

}  // namespace lfdb
