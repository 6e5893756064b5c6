#include "support/workspace.h"

namespace lfdb::test {
namespace {

constexpr const char* kArithmetic = R"(
  nat : type. %name nat N. z : nat. s : nat -> nat. void : type.
  eq : nat -> nat -> type. refl : eq N N.
  plus : nat -> nat -> nat -> type. %mode plus +A +B -C.
  plus/z : plus z B B. plus/s : plus (s A) B (s C) <- plus A B C.
  %worlds () (plus _ _ _). %total A (plus A _ _).
  tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm.
)";

const std::vector<Case> kClaimCases = {
    {"free_output", "f : nat -> nat -> type. %mode f +X -Y. - : f z Out.",
     "`Out` may not be ground in an output"},
    {"free_input", "f : nat -> nat -> type. %mode f +X -Y. - : f X Y <- plus Early X Y.",
     "premise: plus Early X Y"},
    {"mode_after_clauses", "f : nat -> type. - : f X. %mode f -X.", "may not be ground"},
    {"second_mode",
     "p : nat -> nat -> type. %mode p +X -Y. %mode p -X +Y. - : p X X. q : nat -> nat -> type. "
     "%mode q +X -Y. - : q X Y <- p Y X."},
    {"mode_of_a_defined_family",
     "d = [x] [y] eq x y. %mode d +X -Y. %clause c : d X X = refl. loose : d z Y.",
     "`Y` may not be ground"},
    {"totality_of_a_defined_family",
     "g : void -> type. %mode g +V. %worlds () (g _). d = [v] g v. %mode d -V. %total {} (d _).",
     "is a defined family"},
    {"totality_of_an_abbreviation", "%abbrev add = plus. %total A (add A _ _)."},
    {"missing_case_with_its_lock",
     "%predicate P = never. e : type. c : {n:nat} %lock P n e. d : e. f : e -> type. %mode f +E. - "
     ": f d. %worlds () (f _). %total {} (f _).",
     "- : %lock P N f (%unlock (c N))."},
    {"that_case_pasted_in",
     "%predicate P = never. e : type. c : {n:nat} %lock P n e. f : e -> type. %mode f +E. - : "
     "%lock P N f (%unlock (c N)). %worlds () (f _). %total {} (f _)."},
    {"shadowed_case",
     "e : type. c : e. c : e. f : e -> type. %mode f +E. - : f c. %worlds () (f _). %total {} (f "
     "_).",
     "this `c` is shadowed"},
    {"hypothesis_that_is_no_clause",
     "e : type. f : e -> void -> type. %mode f +E -V. %block b : block {x:e} {h:{v} f x v}. "
     "%worlds (b) (f _ _). %total {} (f _ _).",
     "a hypothesis of `b` covers nothing"},
    {"clause_of_a_frozen_family", "%freeze eq. %clause c : eq z z = refl."},
    {"clause_of_a_total_family", "%clause c : plus A B C -> plus A B C = [d] d.", "frozen"},
    {"reduction_without_modes", "%reduces X = Y (eq X Y)."},
    {"full_mode", "r : eq X Y -> type. %mode +{X:nat} -{Y:nat} -{E:eq X Y} (r E). - : r refl."},
    {"input_needs_output", "r : {X} eq X X -> type. %mode r -X +E.", "mentions `X`"},
    {"theorem",
     "%theorem t : forall {X:nat} exists {E:eq X X} true. - : t X refl. %worlds () (t _ _). %total "
     "{} (t _ _)."},
    {"hypothesis_outside_worlds",
     "f : tm -> type. %mode f +M. - : f (lam M) <- {x} f (M x). %block b : block {x:tm} {u:f x}. "
     "%worlds (b) (f _).",
     "nearest block: b : block"},
    {"irrelevant_block",
     "f : tm -> type. %mode f +M. - : f (lam M) <- plus z z N <- {x} f (M x). %block b : block "
     "{x:tm}. %worlds (b) (f _)."},
    {"relevant_block",
     "f : nat -> type. %mode f +M. - : f X <- plus X X Y. %block b : block {x:nat}. %worlds (b) (f "
     "_).",
     "lack the block `b`"},
    {"unused_variable_of_a_block",
     "f : tm -> void -> type. %mode f +M -V. - : f (app M N) V <- f M V. - : f (lam M) V <- {x} f "
     "(M x) V. %block b : some {v:void} block {x:tm}. %worlds (b) (f _ _). %total M (f M _).",
     "in the block `b`"},
    {"parameter_with_a_premise",
     "c : ((tm -> tm) -> tm) -> tm. f : tm -> type. - : f (c M) <- {g:tm -> tm} f (M g). %block b "
     ": block {g:tm -> tm}. %worlds (b) (f _).",
     "`tm` has no `%worlds`"},
    {"union",
     "f : tm -> type. - : f (lam M) <- {x} f (M x). %block a : block {x:tm}. %block b : block "
     "{n:nat}. %block c = (a | b). %worlds (c) (f _)."},
    {"frozen_constructor", "more : nat.", "frozen by the `%worlds` of `plus`"},
    {"frozen_through_a_definition", "n = nat. more : n.", "frozen"},
    {"frozen_subordination", "%subord (tm nat).", "would become subordinate"},
    {"thaw", "%thaw nat. more : nat."},
    {"loop", "f : nat -> type. %mode f +X. - : f (s X) <- f (s X). %terminates X (f X).",
     "not shown: s X < s X"},
    {"lexicographic",
     "a : nat -> nat -> type. %mode a +X +Y. - : a (s X) (s Y) <- a (s X) Y <- a X (s (s Y)). "
     "%terminates {X Y} (a X Y)."},
    {"simultaneous",
     "a : nat -> nat -> type. %mode a +X +Y. - : a (s X) Y <- a X (s Y). %terminates [X Y] (a X "
     "Y).",
     "not smaller"},
    {"mutual",
     "e : nat -> type. o : nat -> type. %mode e +X. %mode o +X. - : e (s X) <- o X. - : o X <- e "
     "X. %terminates (X Y) (e X) (o Y)."},
    {"mutual_loop",
     "e : nat -> type. o : nat -> type. %mode e +X. %mode o +X. - : e X <- o X. - : o X <- e X. "
     "%terminates (X Y) (e X) (o Y).",
     "not smaller"},
    {"substitution_is_no_subterm",
     "f : tm -> type. %mode f +M. - : f (app (lam M) N) <- f (M N). %terminates M (f M).",
     "not smaller"},
    {"every_reduction_counts",
     "h : nat -> nat -> nat -> type. %mode h +X -Y -Z. - : h (s X) X X. %reduces Y < X (h X Y _). "
     "%reduces Z < X (h X _ Z). %terminates {} (h _ _ _). f : nat -> type. %mode f +X. - : f X <- "
     "h X Y Z <- f Y <- f Z. %terminates X (f X)."},
    {"false_reduction", "%reduces C <= A (plus A _ C).", "not shown"},
    {"missing_case",
     "f : plus A B C -> type. %mode f +D. - : f plus/z. %worlds () (f _). %total {} (f _).",
     "- : f (plus/s "},
    {"missing_parameter",
     "f : tm -> type. %mode f +M. - : f (app M N). - : f (lam M). %block b : block {x:tm}. %worlds "
     "(b) (f _). %covers f +M.",
     "in the block `b`"},
    {"empty_input",
     "f : eq z (s X) -> void -> type. %mode f +E -V. %worlds () (f _ _). %total {} (f _ _)."},
    {"opaque_is_no_constructor",
     "%opaque o : nat = z. f : eq o z -> void -> type. %mode f +E -V. %worlds () (f _ _). %total "
     "{} (f _ _).",
     "no clause"},
    {"definition_that_is_not_strict",
     "k = [x:nat] z. f : eq (k z) (k (s z)) -> void -> type. %mode f +E -V. %worlds () (f _ _). "
     "%total {} (f _ _).",
     "no clause"},
    {"output_taken_apart",
     "f : nat -> type. %mode f +X. - : f X <- plus X X (s Y). %worlds () (f _). %total {} (f _).",
     "may also return"},
    {"output_not_free",
     "f : nat -> type. %mode f +X. - : f X <- plus X X X. %worlds () (f _). %total {} (f _).",
     "may also return"},
    {"output_in_an_unused_hypothesis",
     "tag : nat -> type. %mode tag +N. g : nat -> type. %mode g -N. %subord (tag g). - : g z. "
     "%block b : some {n} block {t:tag n}. %worlds (b) (g _). %total {} (g _). f : type. %mode f. "
     "- : f <- {t:tag N} g N. %worlds () (f). %total {} (f)."},
    {"output_in_a_used_hypothesis",
     "tag : nat -> type. g : tag M -> nat -> type. %mode g +T -N. - : g (T : tag M) (s M). %block "
     "b : some {n} block {t:tag n}. %worlds (b) (g _ _). %total {} (g _ _). f : type. %mode f. - : "
     "f <- {t:tag N} g t N. %worlds () (f). %total {} (f).",
     "`N`"},
    {"callee_not_total",
     "g : type. %mode g. %worlds () (g). %terminates {} (g). f : type. %mode f. - : f <- g. "
     "%worlds () (f). %total {} (f).",
     "`g` has no `%total`"},
    {"no_cascade",
     "g : nat -> type. %mode g +X. %worlds () (g _). %total {} (g _). f : type. %mode f. - : f <- "
     "g z. %worlds () (f). %total {} (f).",
     "`g` has no clause"},
    {"unique_inputs",
     "%unique plus +A +B -1C. f : plus A B C -> plus A B D -> eq C D -> type. %mode f +P +Q -E. - "
     ": f P Q refl. %worlds () (f _ _ _). %total {} (f _ _ _)."},
    {"unique_does_not_narrow_through_outputs",
     "%unique plus +A +B -1C. f : plus A B C -> {D} plus A B D -> type. %mode f +P +D -Q. - : f P "
     "_ P. %worlds () (f _ _ _). %total {} (f _ _ _).",
     "no clause"},
    {"narrowing_that_happens_to_be_true",
     "len : nat -> nat -> type. - : len z z. - : len (s X) N <- len X M <- eq (s M) N. %worlds () "
     "(len _ _) (eq _ _). %unique eq +A -1B. %unique len +X -1N. f : len (s X) N -> len (s X) (s "
     "M) -> type. %mode f +D -E. - : f D D. %worlds () (f _ _). %total {} (f _ _)."},
    {"overlap",
     "f : nat -> nat -> type. %mode f +X -Y. a : f X z. b : f z (s z). %worlds () (f _ _). %unique "
     "f +X -1Y.",
     "`a` and `b` may accept"},
    {"same_lock",
     "%predicate P = never. ok : nat -> type. by : {n} %lock P n ok n. f : ok X -> type. %mode f "
     "+D. - : {n} %lock P n f (%unlock (by n)). %worlds () (f _). %total {} (f _)."},
    {"locked_case_is_a_case",
     "%predicate P = never. ok : nat -> type. by : {n} %lock P n ok n. f : ok X -> void -> type. "
     "%mode f +D -V. %worlds () (f _ _). %total {} (f _ _).",
     "no clause"},
    {"another_lock",
     "%predicate P = assume. f : nat -> type. %mode f +X. - : {n} %lock P n f n. %worlds () (f _). "
     "%total {} (f _).",
     "no clause"},
};

class Claims : public testing::TestWithParam<Case>, public Workspace {};

TEST_P(Claims, AreDecidedAlikeWhenNewAndWhenStored) {
  for (const char* comment : {"", "\n% edited"})
    expect_outcome(check("a.lfp", std::string(kArithmetic) + GetParam().text + comment),
                   GetParam());
}

INSTANTIATE_TEST_SUITE_P(Metatheory, Claims, testing::ValuesIn(kClaimCases),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace lfdb::test
