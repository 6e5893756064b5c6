#include "elab/search/counting.h"

#include <fmt/core.h>

namespace lfdb {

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
    are_checked = are_checked && query.is_settled();
    if (query.is_settled())
      session.declarations.check(query.proof(search, "_", goal->span), goal->span);
  }
  if (found == expected) return are_checked;
  throw Problem(
      goal->span,
      fmt::format("expected {} solutions, found {}{}",
                  expected == QueryBounds::kUnbounded ? "endless" : std::to_string(expected),
                  found > expected ? "at least " : "", found));
}

}  // namespace lfdb
