// Normal forms, in which no transparent definition is left.
#pragma once

#include <variant>

#include "term/definitions.h"
#include "term/term_table.h"

namespace lfdb {

// Unfolds everywhere. Remembers its results.
class Normalizer {
 public:
  explicit Normalizer(const Signature& signature)
      : signature_(signature), known_(signature.terms()) {}
  Term normal(Term term);

 private:
  const Signature& signature_;
  std::uint32_t generation_ = 0;
  TermTable<std::monostate, Term> known_;
};

}  // namespace lfdb
