#include "datalog/analysis.h"

#include <gtest/gtest.h>

namespace lfdb::datalog {
namespace {

Program linked(std::string_view text, std::string_view prelude = "") {
  return link(parse(text), parse(prelude), {{"edge", {"a", "b"}}, {"node", {"a"}}});
}

// The message, and the text that it points at.
std::string error_in(std::string_view text) {
  try {
    stratify(linked(text), {kGoal});
    return "none";
  } catch (const Error& error) {
    return std::string(error.what()) + " @ " +
           std::string(text.substr(error.place.begin, error.place.end - error.place.begin));
  }
}

std::vector<std::string> names_in_order(std::string_view goal) {
  Variables bound;
  std::vector<std::string> names;
  for (const Literal& literal : order(linked(goal).back().body, bound, Aim::Join)) {
    names.push_back(literal.name);
  }
  return names;
}

TEST(DatalogAnalysis, RefusesUnknownRelationsAndWrongArities) {
  EXPECT_EQ(error_in("?- egde(X, Y)."),
            "no rule or fact defines `egde`; did you mean `edge`? @ egde(X, Y)");
  EXPECT_EQ(error_in("?- edge(X)."), "`edge` has arity 2, not 1 @ edge(X)");
}

TEST(DatalogAnalysis, RefusesAVariableWithoutAValue) {
  for (const char* text :
       {"p(X, Y) :- node(X). ?- p(A, B).", "?- node(X), not edge(X, Y).", "?- node(X), X < Y."}) {
    EXPECT_EQ(error_in(text), "unsafe: `Y` gets no value from a positive atom @ Y");
  }
  EXPECT_EQ(error_in("?- node(X), not edge(X, _)."), "none");
}

TEST(DatalogAnalysis, RefusesRecursionThroughNegationOrACount) {
  EXPECT_TRUE(error_in("p(X) :- node(X), not q(X). q(X) :- p(X). ?- p(X).")
                  .starts_with("not stratifiable"));
  EXPECT_TRUE(error_in("p(N) :- N = count { X : p(X) }. ?- p(N).").starts_with("not stratifiable"));
}

TEST(DatalogAnalysis, PutsMutualRecursionInOneStratumAndLeavesOutWhatIsNotNeeded) {
  Strata strata =
      stratify(linked("odd(Y) :- even(X), edge(X, Y). even(Y) :- odd(X), edge(X, Y). even(0)."
                      "rest(X) :- node(X), not odd(X). unused(X) :- node(X). ?- rest(X)."),
               {kGoal});
  for (std::vector<std::string>& stratum : strata) std::ranges::sort(stratum);
  EXPECT_EQ(strata, (Strata{{"even", "odd"}, {"rest"}, {kGoal}}));
}

TEST(DatalogAnalysis, LetsAProgramHideThePreludeWithoutChangingIt) {
  std::multimap<std::string, std::string> calls;
  for (const Rule& rule :
       linked("p(X) :- edge(X, X). ?- p(X), q(X).", "p(X) :- node(X). q(X) :- p(X).")) {
    for (const Literal& literal : rule.body) calls.emplace(rule.head.name, literal.name);
  }
  EXPECT_EQ(calls, (std::multimap<std::string, std::string>{{kGoal, "p"},
                                                            {kGoal, "prelude:q"},
                                                            {"p", "base:edge"},
                                                            {"prelude:p", "base:node"},
                                                            {"prelude:q", "prelude:p"}}));
}

TEST(DatalogAnalysis, PlacesEachTestAsSoonAsItsVariablesHaveValues) {
  EXPECT_EQ(names_in_order("?- Y > 2, X > 1, node(X), edge(X, Y)."),
            (std::vector<std::string>{"base:node", ">", "base:edge", ">"}));
}

}  // namespace
}  // namespace lfdb::datalog
