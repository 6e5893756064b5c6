// `%total`. By induction on the order: some clause matches the inputs, each of its premises is
// given ground inputs and so succeeds, and what that returns matches the premise's outputs.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// Throws `Failure`, `Unproved` or `OutOfFuel`.
void check_totality(Proof& proof, const Assertion& claim);

}  // namespace lfdb::metatheory
