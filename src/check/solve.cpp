#include "check/solve.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "elab/elaborator.h"
#include "elab/naming.h"
#include "import/language.h"
#include "kernel/predicates.h"
#include "oracle/builtins.h"
#include "print/problem_printer.h"

namespace lfdb {
namespace {

// No verdict is stored here, so no other predicate is decided.
class OnlyComparisons final : public Predicates {
 public:
  explicit OnlyComparisons(const Signature& signature) : signature_(signature) {}

 private:
  Answer ask(const Question& question) override {
    const ComparisonRule* rule =
        comparison_of(signature_, ConstantId{index_of(question.predicate) - 1});
    if (rule == nullptr) return {};
    const Reply reply = decide_order(signature_, question.subject, rule->is_strict());
    return {reply.outcome == Outcome::Holds ? Truth::Holds : Truth::Unknown};
  }

  const Signature& signature_;
};

// Of `D : A`, returns `D` and blanks it and the colon, so that places in the goal stay right.
std::string take_proof_name(std::string& goal) {
  const std::size_t colon = goal.find(':');
  if (colon == std::string::npos) return "";
  std::string name(absl::StripAsciiWhitespace(goal.substr(0, colon)));
  const bool is_ascription = absl::StripAsciiWhitespace(goal.substr(colon + 1)) == "type";
  if (name.empty() || is_ascription || name.find_first_of(" \t\r\n.()[]{}%\"") != std::string::npos)
    return "";
  goal.replace(0, colon + 1, colon + 1, ' ');
  return name == "_" ? "" : name;
}

const Syntax* find_variable(Syntax* goal, std::string_view name) {
  const Written whole{.classifier = goal};
  for (const Syntax* node : nodes_of({&whole, 1})) {
    if (node->kind == Syntax::Kind::Free && node->name == name) return node;
  }
  return nullptr;
}

}  // namespace

Solutions solve(Environment& environment, std::string_view goal, std::uint64_t most,
                std::uint64_t fuel) {
  Arena arena;
  NoWitnesses witnesses;
  OnlyComparisons predicates(environment.signature);
  Elaborator elaborator(environment, witnesses);
  std::string type(goal);
  Solutions solutions;
  solutions.proof_name = take_proof_name(type);
  Syntax* syntax = native_language().parse_term(type, {}, environment.scope, arena, {});
  if (const Syntax* clash = find_variable(syntax, solutions.proof_name)) {
    throw Problem(clash->span,
                  fmt::format("`{}` names the proof, so it cannot occur in the goal", clash->name));
  }
  const Elaborator::Query query = elaborator.query(syntax);
  Search search = query.search(fuel);
  while (solutions.found.size() < most) {
    const Search::Result result = search.next();
    solutions.out_of_fuel = result == Search::Result::OutOfFuel;
    if (result == Search::Result::Stuck) throw search.why_stuck(syntax->span);
    if (result != Search::Result::Proved) break;
    try {
      if (!query.has_computed())
        check_declaration(environment.signature, query.proof(search, "_", syntax->span).declaration,
                          predicates);
    } catch (const Refusal& refusal) {
      if (refusal.answer) {
        throw Problem(syntax->span, "this needs an oracle; put it in a `%solve`",
                      Gravity::Undecided);
      }
      throw Problem(syntax->span, fmt::format("the kernel refuses the proof: {}", refusal.what()));
    }
    Solution& solution = solutions.found.emplace_back();
    solution.values = print_exhibits(environment, query.instance(search));
    solution.proof = std::move(solution.values.back().second);
    solution.values.pop_back();
  }
  return solutions;
}

}  // namespace lfdb
