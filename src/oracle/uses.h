// How often a function uses its argument.
#pragma once

#include "term/signature.h"

namespace lfdb {

// The children that are part of a proof, as a range of indices. The subjects of locks and unlocks
// only repeat terms that stand elsewhere.
inline std::pair<std::uint32_t, std::uint32_t> proper_children(const Node& node) {
  if (node.form == Form::Unlock) return {0, 0};
  if (is_lock(node.form) || node.form == Form::WitnessUnlock) return {node.arity - 1, node.arity};
  return {0, node.arity};
}

// Each count stops at two.
struct Uses {
  int certain = 0;
  // Under another variable or an opaque theorem, which might drop or copy it.
  int passed_on = 0;
};

// The function is a Lambda in normal form.
Uses uses_of_argument(const Signature& signature, Term function);

}  // namespace lfdb
