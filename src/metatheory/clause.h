// A type read as a clause of a logic program: variables, premises and a conclusion.
//
// All terms in the metatheory have their definitions unfolded. An opaque theorem stays, and counts
// as a function of which nothing is known, so what is proved is true whatever its proof is.
#pragma once

#include <vector>

#include "certifier/case.h"

namespace lfdb::metatheory {

using certifier::Block;
using certifier::Case;
using certifier::family_of;
using certifier::Goal;
using certifier::kNumbers;
using certifier::lambdas;
using certifier::Mask;
using certifier::Unknowns;
using certifier::Worlds;

// An entry of a context. Its type lives in the context before it.
struct Local {
  Term type;
  bool is_used = true;        // something after it mentions it
  bool is_parameter = false;  // it stands for itself; otherwise for any term
};

// `call` lives under the clause's context, and then under `locals`.
struct Premise {
  std::vector<Local> locals;
  Term call;
  ConstantId family;
  bool is_locked;
  std::uint32_t variable;  // its index in the clause's context
};

struct Clause {
  ConstantId constant;            // that it is, or is a part of; none in a block
  std::vector<Local> context;     // what surrounds it, then its own variables and premises
  std::uint32_t outer;            // how many of those surround it
  std::vector<Premise> premises;  // in order of execution: from the conclusion outwards
  TermList locks;
  Term head;
  ConstantId family;
  const Block* block = nullptr;  // of a block's hypothesis, which lives under all its entries
  std::uint32_t entry = 0;

  std::uint32_t size() const { return static_cast<std::uint32_t>(context.size()); }
  // The entry for an index of `head`.
  const Local& local(std::uint32_t index) const { return context[context.size() - 1 - index]; }
};

Clause read_clause(const Signature& signature, ConstantId constant, std::vector<Local> outer,
                   Term type);
// A premise's local with this number, as a clause of its own.
Clause hypothesis_of(const Signature& signature, const Clause& clause, const Premise& premise,
                     std::size_t number);

// Makes the clause's indices the first variables. Only those around it exist.
void add_context(Unknowns& unknowns, const Clause& clause, bool keeps_parameters);

}  // namespace lfdb::metatheory
