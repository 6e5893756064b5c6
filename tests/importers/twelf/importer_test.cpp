// Twelf's language, a feature at a time.
#include "support/workspace.h"

namespace lfdb::test {
namespace {

constexpr const char* kPrelude =
    R"(nat : type. z : nat. s : nat -> nat. eq : nat -> nat -> type. refl : eq N N.
plus : nat -> nat -> nat -> type. plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
+ : nat -> nat -> nat. * : nat -> nat -> nat. tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
same : tm -> tm -> type. same/i : same E E. %predicate Yes = assume. %predicate No = never.
)";

const std::vector<Case> kTwelfCases = {
    {"comments", "%{ a %{ nested }% b }% c : nat. % line\n%% too\nd : nat. %. ignored ("},
    {"unclosed_comment", "%{ a %{ b }% c : nat.", ":5:1: error"},
    {"odd_identifiers", "a->b : nat. 0 : nat. x'|& : eq a->b 0. αβ : nat."},
    {"missing_dot", "c : nat\nd : nat.", "is a `.` missing before `d`?"},
    {"precedence",
     "%infix left 10 +. %infix left 20 *. c : eq (z + z * z + z) ((z + (z * z)) + z) = refl."},
    {"associativity", "%infix right 10 +. c : eq (z + z + z) ((z + z) + z) = refl.", "mismatch"},
    {"non_associative", "%infix none 10 +. c = z + z + z.", "error"},
    {"prefix_and_postfix",
     "%prefix 5 s. ! : nat -> nat. %postfix 9 !. c : eq (s s z !) (s (s (z !))) = refl."},
    {"backward_arrow", "c : eq z z <- nat <- tm. d : tm -> nat -> eq z z = c."},
    {"ascription", "c = (z : nat). d = [x] (x : tm)."},
    {"wrong_ascription", "c = (z : tm).", "expected: tm"},
    {"underscore", "c : plus (s z) (s z) _ = plus/s plus/z. d : plus (s z) (s z) (s (s z)) = c."},
    {"free_variable_types", "c : same (lam F) (app (F X) X). d : same (lam [x] x) (app E E) = c."},
    {"free_variables_are_rigid", "c : eq M N = refl.", "mismatch"},
    {"occurs_check", "k : eq N (s N) -> nat. c = k refl.", "error"},
    {"pattern_unification",
     "beta : same (app (lam F) E) (F E). c : same (app (lam [x] app x x) E) (app E E) = beta."},
    {"pruning", "k : ({x:tm} same (F x) G) -> tm. c = k [x] same/i."},
    {"escaping_variable", "k : ({x} same x G) -> tm. c = k [x] same/i.", "error"},
    {"through_definitions",
     "two = s (s z). double = [n] + n n. c : eq (double two) (+ (s _) two) = refl."},
    {"eta", "c : same (lam (app E)) (lam [x] app E x) = same/i."},
    {"redex", "c : eq (([x] s x) z) (s z) = refl."},
    {"ill_typed_redex", "c = ([x:nat] z) (lam [y] y).", "error"},
    {"shadowing", "n : nat. nat : type. c : nat = n.", "mismatch"},
    {"anonymous", "- : nat. - : tm. _ : nat = z. _ = z."},
    {"family_definitions",
     "zero = eq z. c : zero z = refl. %abbrev fun = nat -> nat. d : fun = s."},
    {"opaque", "%opaque one : nat = s z. c : eq one (s z) = refl.", "mismatch"},
    {"misspelling", "c : plsu z z z.", "did you mean `plus`?"},
    {"no_cascade", "c : eq z tm. d : eq z z = c. e = d.", "error"},
    {"too_many_arguments", "c = s z z.", ":5:"},
    {"type_is_no_type", "c : type -> nat.", "error"},
    {"claims",
     "%mode plus +M +N -P. %block b : some {n:nat} block {x:tm}. %worlds (b) (plus _ _ _). "
     "%terminates "
     "M (plus M _ _)."
     "%reduces N <= P (plus _ N P). %freeze plus. %query 1 * plus z z N. %trustme %covers plus +M "
     "+N -P."},
    {"claim_on_nothing", "%mode minus +M.", "minus"},
    {"constraint_domains", "%use word32.", "constraint solving"},
    {"solve", "%define sum = P %solve d : plus (s z) (s z) P. c : eq sum (s (s z)) = refl."},
    {"solve_fails", "%solve d : plus (s z) z z.", "no proof"},
    {"solve_in_clause_order",
     "p : nat -> type. p1 : p z. p2 : p (s z). %define n = N %solve d : p N. c : eq n z = refl."},
    {"solve_hypothetically",
     "q : tm -> type. q/lam : q (lam F) <- ({x} q x -> q (F x)). %solve d : q (lam [x] lam [y] "
     "x)."},
    {"solve_deterministically",
     "p : nat -> type. %deterministic p. p1 : p z. p2 : p (s z). g : type. g/i : g <- p N <- eq N "
     "(s z). %solve d : g.",
     "no proof"},
    {"solve_with_clause",
     "p : nat -> type. w : type. %clause k : plus z z z = plus/z. %solve d : plus z z z."},
    {"solve_out_of_fuel", "p : type. loop : p <- p. %solve d : p.", "fuel"},
    {"unlock", "k : %lock Yes N (eq N N). c : eq z z = %unlock k."},
    {"unlock_fails", "k : %lock No z nat. c = %unlock k.", "`No` does not hold"},
    {"unlock_unbound", "%predicate P. k : %lock P z nat. c = %unlock k.", "no oracle is bound"},
    {"guarded_unlock", "k : %lock No z nat. c = %lock No z (s (%unlock k))."},
    {"discarded_unlock", "k : %lock No z nat. c = ([x:nat] z) (%unlock k).", "`No` does not hold"},
    {"lock_then_unlock", "c : nat = %unlock (%lock No z z).", "`No` does not hold"},
    {"given_witness", "k : %lock Yes {x} eq x x. c : eq z z = %unlock k %with z."},
    {"searched_witness",
     "%predicate S = search. k : {n} %lock S {d : plus z n n} nat. c = %unlock (k z)."},
    {"no_program_from_source", "%predicate P = exec:true.", "only a built-in"},
};

class Twelf : public testing::TestWithParam<Case>, public Workspace {};

TEST_P(Twelf, Checks) {
  options.fuel = 100'000;
  for (int run = 0; run < 2; ++run)
    expect_outcome(check("a.lfp", std::string(kPrelude) + GetParam().text), GetParam());
}

INSTANTIATE_TEST_SUITE_P(Language, Twelf, testing::ValuesIn(kTwelfCases),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace lfdb::test
