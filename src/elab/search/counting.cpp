#include "elab/search/counting.h"

#include <fmt/core.h>

#include "analysis/subterms.h"

namespace lfdb {
namespace {

void check_comparisons(Session& session, Term proof, Span span) {
  Terms& terms = session.environment.terms;
  const Signature& signature = session.environment.signature;
  Subterms subterms(terms);
  for (const Term part : subterms.list({proof})) {
    const Node node = terms[part];
    if (node.form != Form::Constant || node.arity != 3 || node.loose > 0) continue;
    const ConstantId family{node.head - 2};
    if (comparison_of(signature, family) != nullptr)
      session.declarations.check(
          {{"_", Role::Definition, terms.constant(family, {node.first[0], node.first[1]}), part}},
          span);
  }
}

}  // namespace

Problem out_of_fuel(const Session& session, Span goal) {
  Problem problem(
      goal,
      fmt::format("proof search ran out of fuel ({} steps) or of memory", session.settings.fuel),
      Gravity::Undecided);
  problem.hint = "raise the limit with --fuel";
  return problem;
}

bool count_solutions(Session& session, Elaborator& elaborator, Syntax* goal, QueryBounds bounds) {
  const std::uint64_t expected = std::min(bounds.expected, bounds.tries);
  const Elaborator::Query query = elaborator.query(goal);
  session.declarations.begin_search(goal->span);
  Search search = query.search(session.settings.fuel);
  std::uint64_t found = 0;
  bool are_checked = true;
  for (; found < bounds.tries && found <= expected; ++found) {
    const Search::Result result = search.next();
    if (result == Search::Result::NoMoreProofs) break;
    if (result == Search::Result::OutOfFuel) throw out_of_fuel(session, goal->span);
    if (result == Search::Result::Stuck) throw search.why_stuck(goal->span);
    are_checked = are_checked && query.is_settled();
    if (!query.is_settled()) continue;
    const Elaborated proof = query.proof(search, "_", goal->span);
    query.has_computed() ? check_comparisons(session, proof.declaration.body, goal->span)
                         : session.declarations.check(proof, goal->span);
  }
  if (found == expected) return are_checked;
  throw Problem(
      goal->span,
      fmt::format("expected {} solutions, found {}{}",
                  expected == QueryBounds::kUnbounded ? "endless" : std::to_string(expected),
                  found > expected ? "at least " : "", found));
}

}  // namespace lfdb
