// `%query` and its relatives, which count the solutions of a goal.
#include "twelf/reader.h"

namespace lfdb::twelf {

Syntax* read_query_goal(Reader& reader, Claim& claim, QueryBounds& bounds) {
  using Kind = Token::Kind;
  Cursor& cursor = reader.cursor;
  for (std::uint64_t* bound : {&bounds.expected, &bounds.tries}) {
    if (claim.directive != "fquery" && !cursor.accept(Kind::Identifier, "*"))
      *bound = reader.natural_number("a number or `*`");
  }
  if (cursor.peek().upper_case() && cursor.peek(1).kind == Kind::Colon) {
    cursor.take();
    cursor.take();
  }
  Syntax* goal = reader.terms.term();
  if (!cursor.at(Kind::Dot)) cursor.expect_end();
  mention_target(claim, goal);
  return goal;
}

void read_query(Reader& reader, Claim& claim) {
  QueryBounds bounds;
  Syntax* goal = read_query_goal(reader, claim, bounds);
  if (claim.directive == "querytabled") say_unchecked(reader, claim, "lfdb has no tabled search");
  if (bounds.tries == 0) return;  // Twelf's way to switch a query off
  if (claim.directive != "query" || claim.status == Claim::Status::Assumed ||
      !reader.session.settings.run_queries)
    return reader.elaborator.well_formed(goal);
  count_solutions(reader.session, reader.elaborator, goal, bounds);
  claim.status = Claim::Status::Checked;
}

}  // namespace lfdb::twelf
