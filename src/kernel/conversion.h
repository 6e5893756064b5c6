// Equality up to transparent definitions.
#pragma once

#include "term/signature.h"

namespace lfdb {

class Conversion {
 public:
  explicit Conversion(const Signature& signature) : signature_(signature) {}

  // Both terms are well formed, in one context, at one classifier.
  bool equal(Term left, Term right);

 private:
  bool congruent(const Node& left, const Node& right);

  const Signature& signature_;
  absl::flat_hash_map<std::pair<Term, Term>, bool> known_;
};

}  // namespace lfdb
