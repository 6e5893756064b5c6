// LFSC, a feature at a time, over a signature that is read from the database.
#include "support/workspace.h"

namespace lfdb::test {
namespace {

constexpr const char* kSignature = R"(
(declare term type) (declare holds (! t term type)) (declare a term) (declare b term)
(declare pair (! x term (! y term term))) (define twice (# x term (pair x x)))
(declare any (! t term (holds t))) (declare left (! x term (! y term (! p (holds (pair x y)) (holds x)))))
(declare cut (! x term (! y term (! p (holds x) (! q (! h (holds x) (holds y)) (holds y))))))
(declare trust (! t term (holds t))) (declare false term)
(program swap ((t term)) term (match t ((pair x y) (pair y x))))
(declare swapped (! x term (! y term (! p (holds x) (! r (^ (swap x) y) (holds y))))))
(declare int (! n mpz type)) (declare rat (! q mpq type))
(declare zero (! n mpz (! r (^ (mp_ifzero n a b) a) type)))
)";

const std::vector<Case> kLfscCases = {
    {"holes", "(check (: (holds a) (left _ _ (any (twice a)))))"},
    {"mismatch", "(check (: (holds b) (left _ _ (any (twice a)))))", "found:    holds a"},
    {"hole_from_the_result", "(check (: (holds a) (any _)))"},
    {"hole_from_outside", "(check (: (holds a) (left _ b (any _))))"},
    {"unfilled_hole", "(check (left _ _ (any _)))", "nothing determines this hole"},
    {"hole_in_an_assumption", "(check (# h (holds _) (: (holds a) h)))", "nothing in this type"},
    {"hole_in_an_ascription", "(check (: (holds _) (any a)))"},
    {"hole_alone", "(check _)", "only as an argument"},
    {"hole_under_a_lambda", "(check (: (holds b) (cut _ _ (any a) (\\ h (any _)))))"},
    {"hole_out_of_scope",
     "(declare k (! y term (! f (! x term (holds y)) term))) (check (k _ (\\ x (any x))))",
     "mismatch"},
    {"function_hole",
     "(declare all (! f (! x term term) term))"
     "(declare gen (! f (! x term term) (! p (! x term (holds (f x))) (holds (all f)))))"
     "(check (: (holds (all twice)) (gen _ (\\ x (any (pair x x))))))"},
    {"lets",
     "(check (% x term (@ t (twice x) (# h (holds t) (@ p (left _ _ h) (: (holds x) p))))))"},
    {"let_ends", "(check (pair (@ t a t) t))", "`t` is not declared"},
    {"partial_application",
     "(define f (pair a)) (check (: (holds (pair a b)) (any (f b)))) (check ((pair a) b))"},
    {"untyped_lambda", "(define f (\\ x x))", "type of this lambda"},
    {"dependent_macro", "(define f (# x term (any x)))", "cannot depend"},
    {"late_assumption", "(check (pair a (% x term x)))", "only at the start"},
    {"opaque", "(opaque c a) (check (: (holds a) (any c)))", "mismatch"},
    {"family_definition",
     "(define at-a (holds a)) (define number mpz) (check (: at-a (any a))) (check (: number 3))"},
    {"kind_definition", "(define k type)", "a kind cannot be defined"},
    {"redeclaration", "(declare a term)", "declared already"},
    {"sugar",
     "(declare-type rel (term term)) (declare-rule r ((: x term) (holds x)) (rel x x))"
     "(define-const thrice ((: x term)) (pair x (twice x))) (declare f (-> (term term) term))"
     "(declare g (pi x term (pi s (provided (swap x) x) term)))"
     "(check-assuming ((: y term) (: h (holds y))) (rel y y) (let p h (r _ p)))"},
    {"misspelling", "(check (holdz a))", "did you mean `holds`?"},
    {"no_cascade", "(declare c (holds nothing)) (check c)", "`nothing` is not declared"},
    {"unclosed", "(check (any a)", "not closed"},
    {"unknown_command", "(chekc a)", "did you mean `check`?"},
    {"control_character", "(declare c\1 term)", "U+0001"},
    {"zero_denominator", "(check (rat 1/0))", "divides by zero"},
    {"computed_result", "(check (: (holds (pair b a)) (swapped _ _ (any (pair a b)))))"},
    {"wrong_result", "(check (swapped _ (twice a) (any (pair a b))))", "computed: pair b a"},
    {"failing_program", "(check (swapped _ _ (any a)))", "`swap` fails"},
    {"unused_failing_step", "(check (@ p (swapped _ _ (any a)) a))", "`swap` fails"},
    {"condition_needs_a_hole", "(check (swapped _ _ (any _)))", "needs this hole"},
    {"condition_in_a_kind", "(check (zero 0))"},
    {"failing_condition_in_a_kind", "(declare c (zero 1))", "another result"},
    {"condition_in_the_middle",
     "(declare k (! x term (! y term (! r (^ (swap x) y) (! p (holds y) term)))))"
     "(check (k (pair a b) _ (any (pair b a))))"},
    {"condition_in_a_hypothesis",
     "(check (% k (! x term (! r (^ (swap x) x) term)) (k (twice a))))"},
    {"integers",
     "(declare k (! n mpz (! r (^ (mp_div (mp_add (mp_mul 99999999999 99999999999) (mp_neg 2)) (~ "
     "2)) n) (int n))))"
     "(check (: (int (~ 4999999999900000000000)) (k _)))"},
    {"rationals",
     "(declare k (! q mpq (! r (^ (mp_div (mpz_to_mpq 3) (mp_add 1/2 1/4)) q) (rat q)))) (check (: "
     "(rat 8/2) (k _)))"},
    {"division_by_zero", "(declare k (! n mpz (! r (^ (mp_div 1 n) 0) term))) (check (k 0))",
     "fails"},
    {"mixed_numbers", "(program p ((n mpz)) mpz (mp_add n 1/2))", "mismatch"},
    {"branch_types", "(program p ((n mpz)) term (mp_ifneg n a 1))", "mismatch"},
    {"pattern_arity", "(program p ((t term)) term (match t ((pair x) x)))",
     "a variable for each argument"},
    {"function_calls_program", "(function f ((t term)) term (swap t))", "not a `program`"},
    {"marks_start_clear",
     "(program mark ((t term)) term (ifmarked3 t (fail term) (do (markvar3 t) (ifmarked3 t "
     "(ifmarked t b a) b))))"
     "(declare k (! x term (! y term (! r (^ (mark x) a) term)))) (check (pair (k a a) (k a b))) "
     "(check (k a a))"},
    {"mark_on_no_symbol",
     "(declare k (! x term (! r (^ (markvar x) x) term))) (check (k (twice a)))", "fails"},
    {"compare_follows_binders",
     "(program least ((x term) (y term)) term (compare x y x y))"
     "(declare k (! x term (! y term (! m term (! r (^ (least x y) m) term)))))"
     "(check (% u term (% v term (pair (k u v u) (k v u u)))))"},
    {"functions_remember",
     "(function fib ((n mpz)) mpz (mp_ifneg (mp_add n (~ 2)) n (mp_add (fib (mp_add n (~ 1))) (fib "
     "(mp_add n (~ 2))))))"
     "(declare k (! m mpz (! r (^ (fib 90) m) (int m)))) (check (: (int 2880067194370816120) (k "
     "_)))"},
    {"deep_recursion",
     "(program count ((n mpz)) mpz (mp_ifzero n 0 (mp_add 1 (count (mp_add n (~ 1))))))"
     "(declare k (! r (^ (count 100000) 100000) term)) (check (k))"},
    {"out_of_fuel",
     "(program loop ((t term)) term (loop t)) (declare k (! r (^ (loop a) a) term)) (check (k))",
     "out of fuel"},
    {"run", "(run (swap (pair a b)))"},
    {"two_proofs",
     "unsat (declare x term) (check (any false))\nunsat\n((declare x term) (check (any false)))"},
    {"no_redeclaring_the_signature",
     "unsat (check (any false)) unsat (declare a term) (check (any false))", "declared already"},
    {"sat", "sat", "says `sat`"},
    {"no_proof", "unsat (declare x term)", "no proof follows"},
    {"nothing", "; just this", "there is no proof"},
    {"solver_error", "(error \"oh\")", "reports an error"},
};

class Lfsc : public testing::TestWithParam<Case>, public Workspace {};

TEST_P(Lfsc, Checks) {
  options.fuel = 200'000;
  options.library = "signature";
  ASSERT_TRUE(check("signature.plf", kSignature).snapshot);
  options.inputs.base = std::exchange(options.library, "main");
  for (int run = 0; run < 2; ++run) expect_outcome(check("a.plf", GetParam().text), GetParam());
}

INSTANTIATE_TEST_SUITE_P(Language, Lfsc, testing::ValuesIn(kLfscCases),
                         testing::PrintToStringParamName());

TEST(LfscReuse, FollowsTheCodeOfEveryCallee) {
  Workspace workspace;
  const auto check_with = [&](const std::string& result, const std::string& proof) {
    return workspace.check(
        "a.plf",
        "(declare t type) (declare a t) (declare b t) (program inner ((x t)) t " + result +
            ") (program outer ((x t)) t (inner x)) (declare k (! x t (! r (^ (outer x) a) t)))" +
            proof);
  };
  for (const std::string proof : {"(check (k b))", "(check (@ unused (k b) a))"}) {
    EXPECT_TRUE(check_with("a", proof).snapshot);
    EXPECT_EQ(check_with("; a comment\n a", proof).checked, 0);
    EXPECT_FALSE(check_with("x", proof).snapshot);
  }
}

}  // namespace
}  // namespace lfdb::test
