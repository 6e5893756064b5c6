// What is left to do for each `%unlock` once its statement has been reconstructed.
#pragma once

#include "elab/reconstruction.h"
#include "import/elaborated.h"

namespace lfdb {

// Solves the site's witness with its guard's variable or, failing that, with the oracle's answer.
void supply_witness(const Reconstruction& reconstruction, const Reconstruction::Site& site,
                    Unifier& unifier, WitnessSource& source);

// A closed term that performs just this unlock, under the same binders and locks, and its type.
Reconstruction::Typed isolate(const Reconstruction::Site& site, Unifier& unifier);

}  // namespace lfdb
