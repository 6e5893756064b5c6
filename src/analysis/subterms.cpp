#include "analysis/subterms.h"

#include "term/limits.h"

namespace lfdb {

TermSpan Subterms::list(TermSpan roots) {
  positions_.clear(order_);
  order_.clear();
  for (const Term root : roots) {
    if (root != Term::None && !positions_.find(root, {})) visit(root);
  }
  return order_;
}

void Subterms::visit(Term term) {
  guard_stack();
  for (const Term child : terms_[term].children()) {
    if (!positions_.find(child, {})) visit(child);
  }
  positions_.insert(term, {}, static_cast<std::uint32_t>(order_.size()));
  order_.push_back(term);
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
