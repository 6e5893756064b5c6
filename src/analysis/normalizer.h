// Normal forms, in which no transparent definition is left.
#pragma once

#include "term/definitions.h"

namespace lfdb {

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
