// A hole or a free variable that only the body of a definition mentions becomes an implicit
// argument that its type, as written, does not show: a hidden premise.
#pragma once

#include "term/signature.h"

namespace lfdb {

// How many of the `implicit` arguments are such. They are the last ones.
std::uint32_t hidden_premises(const Terms& terms, Term classifier, std::uint32_t implicit);
// The same, for a constant. It loads nothing unless the constant may have some.
std::uint32_t hidden_premises(const Signature& signature, ConstantId id, std::uint32_t implicit);

}  // namespace lfdb
