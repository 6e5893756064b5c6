// The distinct subterms of some terms, children first, in an order that structure alone decides.
#pragma once

#include <vector>

#include "term/term.h"

namespace lfdb {

// A list costs only its own size, amortized, however many other terms there are.
class Subterms {
 public:
  explicit Subterms(const Terms& terms) : terms_(terms) {}

  TermSpan list(TermSpan roots);
  TermSpan list(std::initializer_list<Term> roots) { return list({roots.begin(), roots.size()}); }
  // Where a term is in the last list.
  std::uint32_t position(Term term) const { return place_of(term) - 1; }

 private:
  void visit(Term term);
  // One more than the position, or 0.
  std::uint32_t place_of(Term term) const {
    if (!places_.empty()) return places_[index_of(term)];
    const auto found = few_places_.find(term);
    return found == few_places_.end() ? 0 : found->second;
  }

  const Terms& terms_;
  LargeVector<Term> order_;
  // The map serves until enough has been listed to pay for a table of every handle.
  absl::flat_hash_map<Term, std::uint32_t> few_places_;
  LargeVector<std::uint32_t> places_;
  std::size_t listed_ = 0;
};

// The constants and predicates among `listed`, each once, in order of first occurrence.
std::vector<ConstantId> constants_among(const Terms& terms, TermSpan listed);

}  // namespace lfdb
