// The two coverage problems of a family. They throw `Failure`, `Unproved` or `OutOfFuel`.
#pragma once

#include "metatheory/argument.h"

namespace lfdb::metatheory {

// Those that the terms mention and that do not exist yet, with those in their types, and so on;
// outermost first. `unknowns` has a clause's context.
std::vector<std::uint32_t> new_variables(const Clause& clause, const Unknowns& unknowns,
                                         TermSpan terms);
// The same, of a clause's inputs and locks.
std::vector<std::uint32_t> given_variables(Theory& theory, const Clause& clause,
                                           const Modes& modes);
std::string nothing_determines(Proof& proof, const Clause& clause, std::uint32_t variable);

// Each ground input matches a clause, or a hypothesis for which `fault_of` is empty. Gives the
// argument its cases, and a proof without moves for each clause that they enter. Returns those.
std::vector<const Clause*> cover_inputs(ArgumentBuilder& builder,
                                        std::span<const Clause> hypotheses,
                                        absl::FunctionRef<std::string(const Clause&)> fault_of);

// Whatever the call returns matches the premise's outputs. Gives the move its variables and cases.
void cover_outputs(ArgumentBuilder& builder, Case& known, const Clause& clause,
                   const Premise& premise, const Goal& goal, const Modes& modes,
                   certifier::Move& move);

}  // namespace lfdb::metatheory
