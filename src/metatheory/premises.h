// Search tells a premise from a variable by a clause's type as it is written, and the prover by its
// normal form. A claim about search is proved only where the two agree.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// Throws `Failure` if they do not.
void require_same_premises(Proof& proof, ConstantId clause);

}  // namespace lfdb::metatheory
