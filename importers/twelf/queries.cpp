// `%query` and its relatives, which count the solutions of a goal.
#include <fmt/core.h>

#include "twelf/reader.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

class QueryReader {
 public:
  QueryReader(Reader& reader, Claim& claim)
      : reader_(reader), cursor_(reader.cursor), claim_(claim) {}

  void read() {
    std::uint64_t expected = kUnbounded;
    std::uint64_t tries = kUnbounded;
    if (claim_.directive != "fquery") {
      expected = bound();
      tries = bound();
    }
    if (cursor_.peek().upper_case() && cursor_.peek(1).kind == Kind::Colon) {
      cursor_.take();
      cursor_.take();
    }
    Syntax* goal = reader_.terms.term();
    if (!cursor_.at(Kind::Dot)) cursor_.expect_end();
    mention_target(claim_, goal);
    if (claim_.directive == "querytabled")
      say_unchecked(reader_, claim_, "lfdb has no tabled search");
    if (tries == 0) return;  // Twelf's way to switch a query off
    if (claim_.directive != "query" || claim_.status == Claim::Status::Assumed ||
        !reader_.session.settings.run_queries) {
      return reader_.elaborator.well_formed(goal);
    }
    count_solutions(goal, std::min(expected, tries), tries);
  }

 private:
  static constexpr std::uint64_t kUnbounded = UINT64_MAX;

  std::uint64_t bound() {
    return cursor_.accept(Kind::Identifier, "*") ? kUnbounded
                                                 : reader_.natural_number("a number or `*`");
  }

  void count_solutions(Syntax* goal, std::uint64_t expected, std::uint64_t tries) {
    Session& session = reader_.session;
    const Elaborator::Query query = reader_.elaborator.query(goal);
    session.declarations.begin_search(goal->span);
    Search search = query.search(session.settings.fuel);
    std::uint64_t found = 0;
    for (; found < tries && found <= expected; ++found) {
      const Search::Result result = search.next();
      if (result == Search::Result::NoMoreProofs) break;
      if (result == Search::Result::OutOfFuel) throw out_of_fuel(session, goal->span);
      if (query.is_settled())
        session.declarations.check(query.proof(search, "_", goal->span), goal->span);
    }

    if (found != expected) {
      throw Problem(goal->span,
                    fmt::format("expected {} solutions, found {}{}",
                                expected == kUnbounded ? "endless" : std::to_string(expected),
                                found > expected ? "at least " : "", found));
    }
    claim_.status = Claim::Status::Checked;
  }

  Reader& reader_;
  Cursor& cursor_;
  Claim& claim_;
};

}  // namespace

void read_query(Reader& reader, Claim& claim) { QueryReader(reader, claim).read(); }

}  // namespace lfdb::twelf
