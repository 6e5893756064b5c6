// Hereditary substitution, simultaneous, with shifting as its special case.
//
// The paper indexes substitution by a simple type, to make it terminate on any input. Here the
// index is left out, and callers substitute only terms that were checked at the variable's type:
// on those the two agree.
#pragma once

#include <stdexcept>

#include "term/term.h"

namespace lfdb {

// A spine met a term that does not introduce what it eliminates: the input was ill typed.
class UndefinedSubstitution : public std::logic_error {
  using std::logic_error::logic_error;
};

// If Γ, x1:σ1 … xn:σn ⊢ T and Γ, Δ ⊢ Mi ⇐ σi, with |Δ| = lift, then the result is
// T[M1/x1 … Mn/xn] in Γ, Δ.
Term instantiate(Terms& terms, Term term, TermSpan values, std::uint32_t lift = 0);

inline Term instantiate(Terms& terms, Term term, Term value) {
  return instantiate(terms, term, TermSpan(&value, 1));
}

// If Γ ⊢ T then the result is T in Γ, Δ, with |Δ| = lift.
inline Term shift(Terms& terms, Term term, std::uint32_t lift) {
  return instantiate(terms, term, {}, lift);
}

// The canonical form of `function`, shifted by `lift`, under the eliminations of `spine`.
Term eliminate(Terms& terms, Term function, TermSpan spine, std::uint32_t lift = 0);

}  // namespace lfdb
