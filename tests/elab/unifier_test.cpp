#include "elab/unifier.h"

#include "support/loaded_library.h"

namespace lfdb::test {
namespace {

class Unification : public testing::Test, protected LoadedLibrary {
 protected:
  Unification() : LoadedLibrary(kLambdaTerms) {}

  // The left side after unifying; "fails" or "waits" if there is no solution yet.
  std::string solve(const std::string& left, const std::string& right) {
    const Values sides = arguments_of("both (" + left + ") (" + right + ")");
    if (!unifier.unify(sides[0], sides[1]) || unifier.retry_all() != nullptr) return "fails";
    if (unifier.first_waiting() != nullptr) return "waits";
    return show(sides[0]);
  }
};

TEST_F(Unification, SolvesFirstOrderEquations) {
  EXPECT_EQ(solve("g X (f X)", "g a Y"), "g a (f a)");
  EXPECT_EQ(solve("g X X", "g a b"), "fails");
  EXPECT_EQ(solve("f X", "g X X"), "fails");
}

TEST_F(Unification, HasAnOccursCheck) {
  EXPECT_EQ(solve("X", "f X"), "fails");
  EXPECT_EQ(solve("g X Y", "g (f Y) (f X)"), "fails");
}

TEST_F(Unification, SolvesAPatternByAbstraction) {
  EXPECT_EQ(solve("g (lam [x] lam [y] F y x) (F a b)", "g (lam [x] lam [y] g x y) Z"),
            "g (lam ([x] lam (g x))) (g b a)");
}

TEST_F(Unification, KeepsABoundVariableFromEscaping) {
  EXPECT_EQ(solve("lam [x] X", "lam [x] f x"), "fails");
}

TEST_F(Unification, PrunesAnArgumentThatCannotBeUsed) {
  EXPECT_EQ(solve("g (G a) (g (G b) (lam [x] X))", "g Y (g Y (lam [x] f (G x)))"),
            "g G (g G (lam ([x] f G)))");
}

TEST_F(Unification, KeepsTheArgumentsOnWhichAMetaAgreesWithItself) {
  EXPECT_EQ(solve("lam [x] lam [y] lam [z] F x y", "lam [x] lam [y] lam [z] F x z"),
            "lam ([x] lam ([y] lam ([z] F x)))");
}

TEST_F(Unification, PostponesWhatIsNotAPatternUntilItsHeadIsSolved) {
  EXPECT_EQ(solve("F a", "a"), "waits");
  EXPECT_EQ(solve("g (F a) (lam F)", "g (f a) (lam f)"), "g (f a) (lam f)");
  EXPECT_EQ(solve("g (F a) (lam F)", "g (f b) (lam f)"), "fails");
  EXPECT_NE(unifier.refuted(), nullptr);
}

TEST_F(Unification, SeesThroughDefinitions) {
  EXPECT_EQ(solve("twice X", "g a Y"), "twice a");
  EXPECT_EQ(solve("twice X", "g a b"), "fails");
}

TEST_F(Unification, DoesNotEquateArgumentsThatADefinitionDrops) {
  EXPECT_EQ(solve("g (first a X) X", "g (first a a) b"), "g (first a b) b");
  EXPECT_NE(solve("X", "first a X"), "fails");
}

TEST_F(Unification, RollsBackSolutionsAndWaitingEquations) {
  const Values sides = arguments_of("both (g X (F a)) (g b a)");
  const Unifier::Checkpoint start = unifier.checkpoint();
  ASSERT_TRUE(unifier.unify(sides[0], sides[1]));
  ASSERT_NE(unifier.first_waiting(), nullptr);
  unifier.rollback(start);
  EXPECT_EQ(unifier.first_waiting(), nullptr);
  EXPECT_EQ(show(sides[0]), "g X (F a)");
}

}  // namespace
}  // namespace lfdb::test
