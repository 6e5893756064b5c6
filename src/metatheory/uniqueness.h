// `%unique`, after Anderson and Pfenning (2004): no two clauses or hypotheses accept the same
// inputs, and in each the inputs determine the unique outputs.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// Throws `Failure` or `Unproved`.
void check_uniqueness(Proof& proof, const Assertion::Subject& subject);

}  // namespace lfdb::metatheory
