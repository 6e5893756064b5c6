// Whether a context is one of a theorem's worlds.
#pragma once

#include "certifier/case.h"
#include "certifier/certificate.h"

namespace lfdb::certifier {

// (World): a context of the part's worlds stays one when the goal's kept locals are added.
void require_fit(Case& known, const Goal& goal, const Statement::Part& part, const Fit& fit);

// Poses a block of the case's worlds: its `some` variables become the first ones of the case, and
// its parameters the locals of the result.
Goal pose_block(Case& empty, const Block& block);

// Each context of the caller's worlds is one of the part's.
void require_inclusion(Ledger& ledger, const Statement::Part& caller, const Statement::Part& part,
                       std::span<const Fit> fits);

}  // namespace lfdb::certifier
