#include "term/normalizer.h"

#include <algorithm>

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {

Term Normalizer::normal(Term term) {
  Terms& terms = signature_.terms();
  if (std::exchange(generation_, terms.generation()) != terms.generation()) known_.clear();
  if (const std::optional<Term> known = known_.find(term, {})) return *known;
  guard_stack();
  const Node node = terms[term];
  TermList children;
  for (const Term child : node.children()) children.push_back(normal(child));
  Term result = term;
  if (is_folded(signature_, node)) {
    result = eliminate(terms, normal(signature_.body(node.constant())), children);
  } else if (!std::ranges::equal(children, node.children())) {
    result = terms.make(node.form, node.head, children);
  }
  known_.insert(term, {}, result);
  if (result != term) known_.insert(result, {}, result);
  return result;
}

}  // namespace lfdb
