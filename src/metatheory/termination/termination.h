// `%terminates` and `%reduces`, a clause at a time. These throw `Failure` or `Unproved`.
#pragma once

#include "metatheory/argument.h"
#include "metatheory/termination/sizes.h"

namespace lfdb::metatheory {

// The facts that make recursive calls smaller, each with the index of its call.
using Descents = std::vector<std::pair<std::uint32_t, SizeFact>>;

// Each call of a family of `claim` is smaller than the conclusion, or no larger if that family is
// listed earlier. Any other family that it calls terminates.
Descents check_termination(Proof& proof, const Clause& clause, const Assertion& claim);

// What a premise may assume is as much a clause as those of the signature. It must keep their
// `%reduces`, and with `claim` their orders.
void check_hypotheses(Proof& proof, const Clause& clause, const Premise& premise,
                      const Assertion* claim);

// The conclusion has the relation, if each premise has those of its own family. Returns the facts
// that it used.
std::vector<SizeFact> check_reduction(Proof& proof, const Clause& clause,
                                      const Assertion::Subject& subject, Relation relation,
                                      std::optional<ConstantId> measure = std::nullopt);
// Whether the clauses keep a `%reduces` in this measure too.
bool holds_in_measure(Proof& proof, const Fact& reduction, ConstantId measure);

// Splits a derivation, and bounds the sizes of its parts.
void argue_reduction(ArgumentBuilder& builder);

}  // namespace lfdb::metatheory
