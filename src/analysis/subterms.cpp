#include "analysis/subterms.h"

#include "term/limits.h"

namespace lfdb {

TermSpan Subterms::list(TermSpan roots) {
  if (!places_.empty()) {
    for (const Term term : order_) places_[index_of(term)] = 0;
    if (places_.size() < terms_.size()) places_.resize(terms_.size());
  }
  few_places_.clear();
  order_.clear();
  for (const Term root : roots) {
    if (root != Term::None && place_of(root) == 0) visit(root);
  }
  return order_;
}

void Subterms::visit(Term term) {
  guard_stack();
  for (const Term child : terms_[term].children()) {
    if (place_of(child) == 0) visit(child);
  }
  order_.push_back(term);
  (places_.empty() ? few_places_[term] : places_[index_of(term)]) =
      static_cast<std::uint32_t>(order_.size());
  constexpr std::size_t kHandlesForEachListed = 64;
  if (!places_.empty() || ++listed_ * kHandlesForEachListed < terms_.size()) return;
  places_.resize(terms_.size());
  for (const auto& [listed, place] : few_places_) places_[index_of(listed)] = place;
}

std::vector<ConstantId> constants_among(const Terms& terms, TermSpan listed) {
  std::vector<ConstantId> constants;
  absl::flat_hash_set<ConstantId> seen;
  for (const Term term : listed) {
    const Node node = terms[term];
    if (names_constant(node.form) && seen.insert(node.constant()).second) {
      constants.push_back(node.constant());
    }
  }
  return constants;
}

}  // namespace lfdb
