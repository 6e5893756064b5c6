// The distinct subterms of some terms, children first, in an order that structure alone decides.
#pragma once

#include <vector>

#include "term/term.h"

namespace lfdb {

// Listing again reuses the memory, and costs only the size of what is listed.
class Subterms {
 public:
  explicit Subterms(const Terms& terms) : terms_(terms) {}

  TermSpan list(TermSpan roots);
  TermSpan list(std::initializer_list<Term> roots) { return list({roots.begin(), roots.size()}); }
  // Where a term is in the last list.
  std::uint32_t position(Term term) const { return places_[index_of(term)] - 1; }

 private:
  void visit(Term term);

  const Terms& terms_;
  std::vector<Term> order_;
  std::vector<std::uint32_t> places_;  // by handle: one more than the position, or 0
};

// The constants and predicates among `listed`, each once, in order of first occurrence.
std::vector<ConstantId> constants_among(const Terms& terms, TermSpan listed);

}  // namespace lfdb
