// A case as a clause that can be pasted in.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// The arguments live under `locals`, and have the case's unknowns. One that is none becomes a new
// variable. Variables take their names from the family's `%mode` and from the constructors.
std::string print_case(Proof& proof, Case& shown, ConstantId family, TermSpan arguments,
                       TermSpan locals);

}  // namespace lfdb::metatheory
