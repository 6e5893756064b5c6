// That a clause, once its conclusion has matched, runs to its end: each premise can be called, and
// accepts whatever comes back. Both functions throw `Failure`, `Unproved` or `OutOfFuel`.
#pragma once

#include "metatheory/argument.h"
#include "metatheory/termination/termination.h"

namespace lfdb::metatheory {

// Adds the moves to a proof that has its `given`.
void argue_progress(ArgumentBuilder& builder, const Clause& clause, const Descents& descents,
                    certifier::ClauseProof& result);
// The same, with no effect on the certificate.
void check_progress(const ArgumentBuilder& builder, const Clause& clause, const Descents& descents);

}  // namespace lfdb::metatheory
