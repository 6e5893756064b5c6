// The distinct subterms of some terms, children first, in an order that structure alone decides.
#pragma once

#include <variant>
#include <vector>

#include "term/term_table.h"

namespace lfdb {

// A list costs only its own size, amortized, however many other terms there are.
class Subterms {
 public:
  explicit Subterms(const Terms& terms) : terms_(terms), positions_(terms) {}

  TermSpan list(TermSpan roots);
  TermSpan list(std::initializer_list<Term> roots) { return list({roots.begin(), roots.size()}); }
  // Where a term is in the last list.
  std::uint32_t position(Term term) const { return positions_.find(term, {}).value_or(UINT32_MAX); }

 private:
  void visit(Term term);

  const Terms& terms_;
  LargeVector<Term> order_;
  TermTable<std::monostate, std::uint32_t> positions_;
};

// The constants and predicates among `listed`, each once, in order of first occurrence.
std::vector<ConstantId> constants_among(const Terms& terms, TermSpan listed);

}  // namespace lfdb
