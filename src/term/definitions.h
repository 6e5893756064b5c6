// Unfolding transparent definitions.
#pragma once

#include "term/signature.h"

namespace lfdb {

inline bool is_folded(const Signature& signature, const Node& node) {
  return node.form == Form::Constant && is_transparent(signature[node.constant()].role);
}

// One step, at a head that `is_folded`.
Term unfold(const Signature& signature, const Node& node);

// One step or more.
Term unfold_past_aliases(const Signature& signature, const Node& node);

// Unfolds at the head for as long as it can.
inline Term head_normal(const Signature& signature, Term term) {
  for (Node node = signature.terms()[term]; is_folded(signature, node);
       node = signature.terms()[term]) {
    term = unfold_past_aliases(signature, node);
  }
  return term;
}

}  // namespace lfdb
