// The two coverage problems of a family. Both throw `Failure`, `Unproved` or `OutOfFuel`.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// Each ground input, in the family's worlds, matches a clause or a hypothesis for which
// `fault_of` is empty.
void check_input_coverage(Proof& proof, ConstantId family, const Modes& modes,
                          const std::function<std::string(const Clause&)>& fault_of);

// The usual premise: each output is a new variable, which may use all that its type can.
bool has_free_outputs(Proof& proof, const Clause& clause, const Premise& premise,
                      const Modes& modes, const std::vector<bool>& is_fixed);

// Whatever the premise returns matches its outputs. `is_fixed` tells, by place in the clause's
// context, which variables have their values before the call.
void check_output_coverage(Proof& proof, const Clause& clause, const Premise& premise,
                           const Modes& modes, const std::vector<bool>& is_fixed);

}  // namespace lfdb::metatheory
