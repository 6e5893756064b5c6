// `%unique`, after Anderson and Pfenning (2004): no two clauses accept the same inputs, and each
// determines its unique outputs. All of these throw `Failure` or `Unproved`.
#pragma once

#include "metatheory/argument.h"

namespace lfdb::metatheory {

// Says what is wrong, in terms of the clauses.
void check_uniqueness(Proof& proof, const Assertion::Subject& subject);
// Splits two derivations, and identifies their parts.
void argue_uniqueness(ArgumentBuilder& builder);

// Adds a step to `cases` if some `%unique` tells something new of the two derivations.
std::optional<Case::Outcome> identify(ArgumentBuilder& builder, Case& known, std::uint32_t first,
                                      std::uint32_t second, certifier::Cases& cases);

}  // namespace lfdb::metatheory
