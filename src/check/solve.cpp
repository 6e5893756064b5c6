#include "check/solve.h"

#include <fmt/core.h>

#include "elab/elaborator.h"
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

}  // namespace

Solutions solve(Environment& environment, std::string_view goal, std::uint64_t most,
                std::uint64_t fuel) {
  Arena arena;
  NoWitnesses witnesses;
  OnlyComparisons predicates(environment.signature);
  Elaborator elaborator(environment, witnesses);
  Syntax* syntax = native_language().parse_term(goal, {}, environment.scope, arena, {});
  const Elaborator::Query query = elaborator.query(syntax);
  Search search = query.search(fuel);
  Solutions solutions;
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
