// `%terminates` and `%reduces`, a clause at a time. Both throw `Failure` or `Unproved`.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// Each call of a family of `claim` is smaller than the conclusion, or no larger if that family is
// listed earlier. Any other family that it calls terminates.
void check_termination(Proof& proof, const Clause& clause, const Assertion& claim);

// The conclusion has the relation, if each premise has those of its own family.
void check_reduction(Proof& proof, const Clause& clause, const Assertion::Subject& subject,
                     Relation relation);

}  // namespace lfdb::metatheory
