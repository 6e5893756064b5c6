// The calls that a search can make through the hypotheses that its clauses assume.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// Each lemma was proved to terminate without the hypotheses of its callers, which add calls of
// their own. So each of those must keep its family's order and sizes now, and a cycle of calls that
// has one of them must lie within one claim. Throws `Failure` or `Unproved`.
void check_assumed_calls(Proof& proof, const Assertion& claim);

}  // namespace lfdb::metatheory
