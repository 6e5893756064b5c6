// (S·Kind) and (S·Type), extended to definitions, theorems and predicates.
#pragma once

#include <vector>

#include "kernel/trace.h"
#include "term/signature.h"

namespace lfdb {

// A closed judgement M ⇐ σ that the source depends on, though its canonical form does not show
// it: an unlock that reduction discarded.
struct Obligation {
  Term object;
  Term type;
};

struct Declaration {
  std::string_view name;
  Role role = Role::Object;
  Term classifier = Terms::type();
  Term body = Term::None;  // of a definition or a theorem
  std::vector<Obligation> obligations;

  Meaning meaning() const { return {classifier, is_transparent(role) ? body : Term::None}; }
};

// If Σ is valid and this returns, Σ with the declaration is valid. Returns the distinct verdicts
// that the derivation uses, in order of first use. Throws `Refusal` otherwise.
std::vector<Receipt> check_declaration(const Signature& signature, const Declaration& declaration,
                                       Predicates& predicates, Trace* trace = nullptr);

}  // namespace lfdb
