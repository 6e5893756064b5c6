#include "elab/search/search.h"

#include <set>

#include "support/loaded_library.h"

namespace lfdb::test {
namespace {

class ProofSearch : public testing::Test, protected LoadedLibrary {
 protected:
  ProofSearch()
      : LoadedLibrary(R"(
    nat : type. z : nat. s : nat -> nat.
    plus : nat -> nat -> nat -> type.
    plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
    small : nat -> type. small/0 : small z. small/1 : small (s z).
    one : nat -> type. one/0 : one z. one/1 : one (s z). %deterministic one.
    pair : nat -> nat -> type. pair/i : pair M N <- small M <- small N.
    loop : type. loop/i : loop <- loop.
    mark : nat -> type. %predicate P. mark/locked : %lock P z mark z.
  )") {}

  // A line for each solution: the goal's variables, then the proof. Last, how the search ended.
  std::string solutions(std::string_view goal, std::uint64_t fuel = 1000) {
    const Elaborator::Query query = elaborator.query(parse(goal));
    const Scope::Watch watch(environment.scope, &consulted);
    Search search = query.search(fuel);
    std::string text;
    Search::Result result = search.next();
    for (; result == Search::Result::Proved; result = search.next()) {
      for (const auto& [name, value] : print_exhibits(environment, query.instance(search))) {
        text += name.empty() ? value + "\n" : name + " = " + value + ", ";
      }
    }
    return text + (result == Search::Result::OutOfFuel ? "out of fuel" : "end");
  }

  struct : Observer {
    void on_constant(Observation::Kind kind, ConstantId id) override {
      if (kind == Observation::Kind::Clauses) families.insert(id);
    }
    std::set<ConstantId> families;
  } consulted;
};

TEST_F(ProofSearch, BacktracksThroughClausesInOrder) {
  EXPECT_EQ(solutions("plus M N (s z)"),
            "M = z, N = s z, plus/z\nM = s z, N = z, plus/s plus/z\nend");
  EXPECT_EQ(solutions("plus (s z) z z"), "end");
}

TEST_F(ProofSearch, SolvesPremisesFromTheConclusionOutwards) {
  EXPECT_TRUE(
      solutions("pair M N")
          .starts_with(
              "M = z, N = z, pair/i small/0 small/0\nM = z, N = s z, pair/i small/1 small/0\n"));
}

TEST_F(ProofSearch, TriesTheNewestHypothesisFirst) {
  EXPECT_EQ(solutions("small z -> small z -> small z"),
            "[x] [x1] x1\n[x] [x1] x\n[x] [x1] small/0\nend");
}

TEST_F(ProofSearch, KeepsAParameterOutOfOlderVariables) {
  EXPECT_EQ(solutions("{n} plus z n N"), "end");
  EXPECT_EQ(solutions("{n} plus z n (F n)"), "F = [x] x, [x] plus/z\nend");
}

TEST_F(ProofSearch, CommitsInADeterministicFamily) {
  EXPECT_EQ(solutions("one N"), "N = z, one/0\nend");
}

TEST_F(ProofSearch, TellsRunningOutOfFuelFromFailing) {
  EXPECT_EQ(solutions("loop"), "out of fuel");
  EXPECT_EQ(solutions("plus (s (s z)) z N", 2), "out of fuel");
}

TEST_F(ProofSearch, UsesNoLockedClause) { EXPECT_EQ(solutions("mark z"), "end"); }

TEST_F(ProofSearch, ListsTheFamiliesThatItConsulted) {
  solutions("pair z z");
  EXPECT_EQ(consulted.families,
            (std::set{environment.scope.lookup("small").id, environment.scope.lookup("pair").id}));
}

}  // namespace
}  // namespace lfdb::test
