#include "term/variables.h"

namespace lfdb {

std::vector<std::uint32_t> free_variables(const Terms& terms, TermSpan roots) {
  std::vector<std::uint32_t> order;
  absl::flat_hash_set<std::uint32_t> listed;
  Occurrences occurrences(terms, [&](std::uint32_t index) {
    if (listed.insert(index).second) order.push_back(index);
  });
  for (const Term root : roots) occurrences.visit(root, 0);
  return order;
}

}  // namespace lfdb
