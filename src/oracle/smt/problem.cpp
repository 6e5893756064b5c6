#include "oracle/smt/problem.h"

#include <fmt/format.h>

namespace lfdb {

std::string SmtProblem::add_symbol(Symbol symbol) {
  symbol.name = fmt::format("|atom {}|", symbols.size());
  return symbols.emplace_back(std::move(symbol)).name;
}

std::string SmtProblem::share(const std::string& expression) {
  std::string name = fmt::format("|shared {}|", shared_++);
  bindings_ += fmt::format("(let (({} {})) ", name, expression);
  return name;
}

std::string SmtProblem::closed_formula() const {
  const std::string body =
      premises.empty() ? formula : fmt::format("(=> {} {})", fmt::join(premises, " "), formula);
  return bindings_ + body + std::string(shared_, ')');
}

std::string SmtProblem::sort_declarations() const {
  std::string script;
  for (const std::string& sort : sorts)
    script += fmt::format("(declare-sort {0} 0)\n(declare-fun {1} ({0}) Bool)\n", sort,
                          inhabitants_of(sort));
  return script;
}

}  // namespace lfdb
