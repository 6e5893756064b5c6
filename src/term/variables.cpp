#include "term/variables.h"

namespace lfdb {
namespace {

class Renaming {
 public:
  Renaming(Terms& terms, absl::FunctionRef<std::uint32_t(std::uint32_t)> image)
      : terms_(terms), image_(image) {}

  Term rename(Term term, std::uint32_t depth) {
    const Node node = terms_[term];
    if (node.loose <= depth) return term;
    if (const auto found = done_.find({term, depth}); found != done_.end()) return found->second;
    guard_stack();
    TermList children;
    for (std::uint32_t i = 0; i < node.arity; ++i) {
      children.push_back(rename(node.first[i], depth + node.binds(i)));
    }
    const bool free = node.form == Form::Variable && node.head >= depth;
    const std::uint32_t head = free ? image_(node.head - depth) + depth : node.head;
    return done_[{term, depth}] = terms_.make(node.form, head, children);
  }

 private:
  Terms& terms_;
  absl::FunctionRef<std::uint32_t(std::uint32_t)> image_;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

}  // namespace

Term rename_variables(Terms& terms, Term term,
                      absl::FunctionRef<std::uint32_t(std::uint32_t)> image) {
  return Renaming(terms, image).rename(term, 0);
}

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
