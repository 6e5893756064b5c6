// The paper's expansions A → λx. A x and A → L[U[A]].
#pragma once

#include "term/signature.h"

namespace lfdb {

// If Γ ⊢ A ⇒ σ then Γ ⊢ eta_expand(A, σ) ⇐ σ, and that asks no predicate which σ does not.
Term eta_expand(const Signature& signature, Term atomic, Term type);

}  // namespace lfdb
