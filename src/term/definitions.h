// Unfolding transparent definitions.
#pragma once

#include "term/signature.h"

namespace lfdb {

inline bool is_folded(const Signature& signature, const Node& node) {
  return node.form == Form::Constant && is_transparent(signature[node.constant()].role);
}

// One step, at a head that `is_folded`.
Term unfold(const Signature& signature, const Node& node);

// Unfolds at the head for as long as it can.
inline Term head_normal(const Signature& signature, Term term) {
  for (Node node = signature.terms()[term]; is_folded(signature, node);
       node = signature.terms()[term]) {
    term = unfold(signature, node);
  }
  return term;
}

// The constant at the end of a family's Pis and locks, or none if it ends in a built-in.
ConstantId target_family(const Signature& signature, Term family);

// The family that a constant of this type is a clause of. As in Twelf, a defined family has clauses
// of its own, so only abbreviations are unfolded.
ConstantId clause_family(const Signature& signature, Term type);

// Whether each parameter of a definition has a rigid occurrence, applied to distinct bound
// variables, under a rigid head. Then equal instances have equal arguments.
class Strictness {
 public:
  explicit Strictness(const Signature& signature) : signature_(signature) {}
  bool holds(ConstantId definition);

 private:
  const Signature& signature_;
  absl::flat_hash_map<ConstantId, bool> known_;
};

// Unfolds everywhere. Remembers its results.
class Normalizer {
 public:
  explicit Normalizer(const Signature& signature) : signature_(signature) {}
  Term normal(Term term);

 private:
  const Signature& signature_;
  std::uint32_t generation_ = 0;
  std::vector<Term> known_;  // by handle
};

}  // namespace lfdb
