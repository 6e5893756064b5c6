#include "print/shown_variables.h"

namespace lfdb {

std::vector<std::uint32_t> shown_variables(const Environment& environment, Term term,
                                           std::uint32_t depth) {
  std::vector<std::uint32_t> found;
  absl::flat_hash_set<std::uint32_t> listed;
  absl::flat_hash_set<std::pair<Term, std::uint32_t>> seen;
  for (std::vector pending = {std::pair(term, depth)}; !pending.empty();) {
    const auto [next, bound] = pending.back();
    pending.pop_back();
    const Node node = environment.terms[next];
    if (node.loose <= bound || is_unlock(node.form) || !seen.emplace(next, bound).second) continue;
    if (node.form == Form::Variable && node.head >= bound &&
        listed.insert(node.head - bound).second)
      found.push_back(node.head - bound);
    const std::uint32_t hidden =
        node.form == Form::Constant ? environment.scope.display(node.constant()).implicit : 0;
    for (std::uint32_t i = node.arity; i-- > hidden;)
      pending.emplace_back(node.first[i], bound + node.binds(i));
  }
  return found;
}

}  // namespace lfdb
