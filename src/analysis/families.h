// Which family a type belongs to.
#pragma once

#include "term/definitions.h"

namespace lfdb {

// The constant at the end of a family's Pis and locks, or none if it ends in a built-in.
ConstantId target_family(const Signature& signature, Term family);

// The family that a constant of this type is a clause of. As in Twelf, a defined family has clauses
// of its own, so only abbreviations are unfolded.
ConstantId clause_family(const Signature& signature, Term type);

}  // namespace lfdb
