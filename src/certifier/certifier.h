// Checks the proof of a metatheorem. Given its statement, this folder, `term` and `kernel` are all
// that must be trusted for one, and docs/certifier.md has the rules. There is no search here, and
// no I/O.
//
// The `Ledger` learns of each constant and each theorem in turn. A certificate then says what to
// split and what to call, and the certifier follows it through a `Case`, finding each split's parts
// itself. sizes.h compares the arguments of recursive calls, and worlds.h their contexts.
#pragma once

#include "certifier/case.h"
#include "certifier/certificate.h"

namespace lfdb::certifier {

// A part of a theorem of the ledger.
using Premise = std::pair<std::uint32_t, std::uint32_t>;

// Returns the earlier theorems that this one follows from, with repeats. Throws `Refusal`.
std::vector<Premise> certify(Ledger& ledger, std::uint32_t theorem, const Certificate& certificate);

}  // namespace lfdb::certifier
