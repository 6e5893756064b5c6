#include "oracle/uses.h"

#include "term/limits.h"

namespace lfdb {
namespace {

struct UseCounter {
  // The variable has index `depth`, and higher ones are free.
  Uses count(Term term, std::uint32_t depth) {
    const Node node = signature.terms()[term];
    if (node.loose <= depth) return {};
    if (const auto found = done.find({term, depth}); found != done.end()) return found->second;
    guard_stack();
    const bool is_unknown =
        node.form == Form::Variable
            ? node.head != depth
            : node.form == Form::Constant && signature[node.constant()].role == Role::Theorem;
    Uses uses{node.form == Form::Variable && node.head == depth ? 1 : 0};
    const auto [first, end] = proper_children(node);
    for (std::uint32_t i = first; i < end; ++i) {
      const Uses part = count(node.first[i], depth + node.binds(i));
      (is_unknown ? uses.passed_on : uses.certain) += part.certain;
      uses = {std::min(uses.certain, 2), std::min(uses.passed_on + part.passed_on, 2)};
    }
    return done[{term, depth}] = uses;
  }

  const Signature& signature;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Uses> done;
};

}  // namespace

Uses uses_of_argument(const Signature& signature, Term function) {
  return UseCounter{signature}.count(signature.terms()[function].body(), 0);
}

}  // namespace lfdb
