// Which variables a term mentions, and renaming them.
#pragma once

#include <vector>

#include <absl/functional/function_ref.h>

#include "term/limits.h"
#include "term/term.h"

namespace lfdb {

// Reports each free variable at least once.
template <typename Report>
class Occurrences {
 public:
  Occurrences(const Terms& terms, Report report) : terms_(terms), report_(report) {}

  void visit(Term term, std::uint32_t depth) {
    const Node node = terms_[term];
    if (node.loose <= depth || (node.heavy() && !seen_.emplace(term, depth).second)) return;
    guard_stack();
    if (node.form == Form::Variable && node.head >= depth) report_(node.head - depth);
    for (std::uint32_t i = 0; i < node.arity; ++i) visit(node.first[i], depth + node.binds(i));
  }

 private:
  const Terms& terms_;
  Report report_;
  absl::flat_hash_set<std::pair<Term, std::uint32_t>> seen_;
};

// The indices of the free variables, each once, in order of first occurrence.
std::vector<std::uint32_t> free_variables(const Terms& terms, TermSpan roots);

// Replaces each free variable's index by its image.
Term rename_variables(Terms& terms, Term term,
                      absl::FunctionRef<std::uint32_t(std::uint32_t)> image);

}  // namespace lfdb
