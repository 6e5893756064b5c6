#include "analysis/binders.h"

namespace lfdb {

std::vector<bool> dependent_binders(const Terms& terms, Term term) {
  std::vector<bool> occurs;
  const auto mark = [&](std::uint32_t index) {
    if (index < occurs.size()) occurs[occurs.size() - 1 - index] = true;
  };
  for (; terms[term].form == Form::Pi; term = terms[term].body()) {
    if (!occurs.empty()) Occurrences(terms, mark).visit(terms[term].domain(), 0);
    occurs.push_back(false);
  }
  Occurrences(terms, mark).visit(term, 0);
  return occurs;
}

}  // namespace lfdb
