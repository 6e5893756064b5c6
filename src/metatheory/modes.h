// Mode checking, after Rohwedder and Pfenning (1996), with the unique outputs of Anderson and
// Pfenning (2004): follows which variables are ground as a clause runs.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// In the message for an output that is left as `_`, if the rest of the clause is well moded.
constexpr std::string_view kOpenGoal = "an output is an open goal";

// Gives each implicit argument the mode that the types of the later ones need. Throws `Failure` if
// an explicit one has another.
void complete_modes(Proof& proof, Assertion::Subject& subject);

// `source` says which claims give the premises their modes: `%mode`, `%unique`, `%terminates` or
// `%total`. Throws `Failure`.
void check_modes(Proof& proof, const Clause& clause, const Modes& modes, Directive source);

}  // namespace lfdb::metatheory
