#include "support/workspace.h"

namespace lfdb::test {
namespace {

// Russell's paradox can be written with any connective that has a detour.
constexpr const char* kSetTheory = R"(
  o : type. i : type. false : o. in : i -> i -> o. set : (i -> o) -> i. T : o -> type. V : o -> type.
  hyp : V A -> T A. set-i : T (A X) -> T (in X (set A)). set-e : T (in X (set A)) -> T (A X).
  %predicate Fitch = fitch T V.
  both = [x : T A] [y : T B] [u : T A -> T B -> o] u x y.
  neg : o -> o. neg-i : (V A -> T false) -> T (neg A).
  iff : o -> o -> o. iff-i : (V A -> T B) -> (V B -> T A) -> T (iff A B).
  iff-e : {x : T B} {y : T (iff A B)} %lock Fitch (both x y) T A.
  r = set [x] neg (in x x).
)";
constexpr const char* kNegation =
    "neg-e : {x : T A} {y : T (neg A)} %lock Fitch (both x y) T false.\n";
constexpr const char* kHalfOfRussell =
    "out : T (neg (in r r)) = neg-i [h] %unlock (neg-e (hyp h) (set-e (hyp h))).\n";
constexpr const char* kLambdaCalculus = R"(
  o : type. v : type. var : v -> o. lam : (v -> o) -> o. app : o -> o -> o. ok : type.
  %predicate N = normalizing app lam var. beta : {m : o -> o} {n} %lock N ([u : (o -> o) -> o -> o] u m n) ok.
)";

class Competence : public testing::Test, public Workspace {
 protected:
  void expect(const std::string& text, const char* error = nullptr) {
    expect_outcome(check("a.lfp", text), {"", "", error});
  }
  const std::string russell = std::string(kSetTheory) + kNegation + kHalfOfRussell;
};

TEST_F(Competence, FitchFindsTheLoopThroughNegation) {
  expect(russell);
  expect(russell + "_ = %unlock (neg-e (set-i out : T (in r r)) out).", "its reduction loops");
}

TEST_F(Competence, FitchFindsTheMajorPremiseInEitherOrder) {
  expect(std::string(kSetTheory) +
             "neg-e : {x : T A} {y : T (neg A)} %lock Fitch (both y x) T false.\n" +
             kHalfOfRussell + "_ = %unlock (neg-e (set-i out : T (in r r)) out).",
         "its reduction loops");
}

TEST_F(Competence, FitchContractsTheRightHalfOfABiconditional) {
  const std::string half = std::string(kSetTheory) + R"(
    false-e : T false -> T C. s = set [x] iff false (in x x).
    out : T (iff false (in s s)) = iff-i ([f] false-e (hyp f)) [h] %unlock (iff-e (hyp h) (set-e (hyp h))).)";
  expect(half);
  expect(half + " _ = %unlock (iff-e (set-i out : T (in s s)) out).", "its reduction loops");
}

TEST_F(Competence, FitchDoesNotCallADetourNormalThatItCannotContract) {
  expect(russell + "axiom : T (neg (in r r)). _ = %unlock (neg-e (set-i out : T (in r r)) axiom).",
         "cannot be contracted");
}

TEST_F(Competence, FitchKnowsNoRuleThatCouldHideADeduction) {
  const std::string use = " _ = %unlock (neg-e (set-i out : T (in r r)) hidden).";
  expect(russell +
             "W : o -> type. wrap : T A -> W A. free : W A -> T A. hidden = free (wrap out)." + use,
         "neither an introduction nor an elimination");
  expect(russell + "again : T (neg A) -> T (neg A). hidden = again out." + use,
         "neither an introduction nor an elimination");
  expect(russell + "box : T A -> V A. hidden = hyp (box out)." + use,
         "makes a hypothesis out of a deduction");
}

TEST_F(Competence, NormalizingKnowsOnlyItsThreeConstructors) {
  expect(std::string(kLambdaCalculus) + "_ = %unlock (beta ([x] x) (lam [y] var y)).");
  expect(std::string(kLambdaCalculus) + "omega : o. _ = %unlock (beta ([x] x) omega).",
         "is undecided");
}

TEST_F(Competence, LightDistrustsABoundFunction) {
  expect(R"(o : type. p : o. ! : o -> o. T : o -> type. ok : type. %predicate L = light !.
            rule : {f : T p -> (T p -> T p) -> T p} %lock L f ok. _ = %unlock (rule [x] [g] g x).)",
         "might copy it");
}

}  // namespace
}  // namespace lfdb::test
