// Equality up to transparent definitions.
#pragma once

#include "term/signature.h"
#include "term/term_table.h"

namespace lfdb {

class Conversion {
 public:
  explicit Conversion(const Signature& signature)
      : signature_(signature), known_(signature.terms()) {}

  // Both terms are well formed, in one context, at one classifier.
  bool equal(Term left, Term right);

 private:
  bool congruent(const Node& left, const Node& right);

  const Signature& signature_;
  TermTable<Term, bool> known_;  // by the younger term, then the older
};

}  // namespace lfdb
