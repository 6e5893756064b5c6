// `%total`: the inputs are covered, each clause runs to its end, and its recursive calls are
// smaller.
#pragma once

#include "metatheory/argument.h"

namespace lfdb::metatheory {

// Gives the certificate its arguments. Throws `Failure`, `Unproved` or `OutOfFuel`.
void argue_totality(Proof& proof, const Fact& fact);

}  // namespace lfdb::metatheory
