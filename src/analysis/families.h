// Which family a type belongs to.
#pragma once

#include "term/definitions.h"

namespace lfdb {

// The constant at the end of a family's Pis and locks, or none if it ends in a built-in.
ConstantId target_family(const Signature& signature, Term family);

// The family that a constant of this type is a clause of. As in Twelf, a defined family has clauses
// of its own, so only abbreviations are unfolded.
ConstantId clause_family(const Signature& signature, Term type);

// Whether an object of this type can be given a function, and so may apply it.
bool takes_function(const Signature& signature, Term type);

// Whether it takes arguments, as a judgement does. None is not indexed.
inline bool is_indexed(const Signature& signature, ConstantId family) {
  return family != ConstantId::None && signature.classifier(family) != Terms::type();
}

}  // namespace lfdb
