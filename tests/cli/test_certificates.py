"""False claims that were once proved, true ones that were refused, and what rests on a certificate."""

import contextlib
import sqlite3

from harness import ROOT, Case

DATA = "void : type. n : type. o : n. up : n -> n. tm : type.\n"


def total(family, modes, clauses, worlds="", order="{}"):
    """`modes` is like `+A -B`."""
    names = " ".join(word[1:] if word[1:] in order else "_" for word in modes.split())
    blanks = " _" * len(modes.split())
    return f"%mode {family} {modes}. {clauses} %worlds ({worlds}) ({family}{blanks}). %total {order} ({family} {names}).\n"


GIVES_NOTHING = "opt : type. nothing : opt. just : void -> opt. ask : n -> opt -> type." + total("ask", "+N -O", "- : ask N nothing.")
IGNORES = "ignores : (void -> n) -> n -> type. it : ignores ([v] N) N.\n"
SIZED = "a : type. hide : n -> a. b : type. in : a -> b. fn : type. lam : (a -> b) -> fn.\n"

FALSE = {
    "a guarded unlock leaves its lock": (
        "%predicate P = never. f : (%lock P o void) -> void -> type." + total("f", "+L -V", "- : f (%lock P o V) V."), "may not be ground"),
    "a dropped variable counts as existing": (
        IGNORES + "f : ignores F N -> type." + total("f", "+D", "- : {V:void} {D:ignores F (F V)} f D."), "nothing determines `V`"),
    "a dropped variable is split as empty": (
        IGNORES + GIVES_NOTHING + "f : ignores F N -> type." + total("f", "+D", "- : {D:ignores F (F V)} f D <- ask o (just V)."),
        "nothing determines `V`"),
    "an inequality is used in another measure": (
        SIZED + "at : fn -> a -> b -> type." + total("at", "+F +A -B", "- : at (lam F) A (F A).") + "%reduces B < F (at F _ B)."
        "f : n -> type. %mode f +N. - : f N <- at (lam in) (hide N) (in (hide M)) <- f M. %terminates N (f N).", "not smaller"),
    "a variable is applied to a parameter of its own scope": (
        "f : tm -> (tm -> tm) -> type. %block b : block {x:tm} {h:{G:tm -> tm} f (G x) G}. %worlds (b) (f _ _). %unique f +X -1G.",
        "may have several values"),
    "an opaque theorem hides a parameter": (
        GIVES_NOTHING + "%opaque zero : tm -> n = [x] o. %block b : block {x:tm}. f : tm -> void -> type."
        + total("f", "+X -V", "- : f X V <- ask (zero X) (just V).", "b"), "does not accept all"),
    "a hypothesis breaks a lemma's size": (
        "g : n -> n -> type. %worlds () (g _ _). %reduces B <= A (g A B). f : n -> n -> type. - : f A B <- g A B."
        "%block b : block {h:g o (up o)}. %trustme %worlds (b) (f _ _). %reduces B <= A (f A B).", "is proved again here"),
    "a hypothesis calls a family outside its worlds": (
        "g : tm -> type. %worlds () (g _). f : type. %block b : block {x:tm} {h:f <- g x}. %worlds (b) (f).", "lack the block"),
    "an abbreviation swaps the arguments": (
        "f : n -> n -> type. swapped = [x] [y] f y x. %mode swapped +A -B. %abbrev again = swapped. c : again o B.", "may not be ground"),
}

EQUAL = "eq : n -> n -> type. refl : eq N N. id : n -> n -> type. - : id o o. - : id (up A) (up B) <- id A B.\n"
SAME = EQUAL + "%worlds () (id _ _). %unique id +A -1B. same : id A B -> id A C -> eq B C -> type."
TRUE = {
    "a %unique in larger worlds": SAME + "%block b : block {x:n}." + total("same", "+D +E -Q", "- : same _ _ refl.", "b"),
    "a tuple that is reduced": "step : n -> n -> n -> n -> type."
    + total("step", "+A +B -C -D", "- : step (up A) B A (up B). - : step o (up B) o B. - : step o o o o.")
    + "%reduces {C D} <= {A B} (step A B C D). f : n -> n -> type."
    + total("f", "+X +Y", "- : f A o. - : f A (up B) <- step A B C D <- f C D.", order="{X Y}"),
    "a size in a lower measure": "two : type. and : n -> n -> two. flip : two -> two -> type. - : flip (and A B) (and A B)."
    "%reduces Q <= P (flip P Q). left : two -> n -> type. - : left P A <- flip P (and A B). %reduces A < P (left P A).",
    "a %reduces with no worlds": "lam : (tm -> tm) -> tm. copy : tm -> tm -> type."
    "- : copy (lam F) G <- {x} copy x x -> copy (F x) G. %reduces Y <= X (copy X Y).",
    "a hypothesis whose variable a later call gives": "tag : tm -> n -> type. %mode tag +X *N. %block b : some {N} block {x} {h:tag x N}."
    "g : tm -> type. %subord (tag g)." + total("g", "+X", "- : g X.", "b") + "k : n -> type." + total("k", "-N", "- : k o.")
    + "f : n -> type." + total("f", "-N", "- : f N <- ({x} tag x N -> g x) <- k N."),
    "a size under a binder that is not counted": "at : n -> tm. all : (n -> tm) -> tm. f : tm -> tm -> type."
    "- : {F:tm -> tm} f (all [x] F (at x)) (F (at o)). %reduces B < A (f A B).",
    "the worlds of a family with numerals": "%numerals n. %worlds () (n).",
}

DOUBTFUL = "lie : void -> type. %mode lie -V. %worlds () (lie _). %trustme %total {} (lie _).\n"


class Certificates(Case):
    def test_false_claims_get_the_provers_own_error(self):
        for name, (text, error) in FALSE.items():
            with self.subTest(name):
                self.assertIn(error, self.lfdb("check", self.write("a.lfp", DATA + text), status=1))

    def test_true_claims_are_certified_and_verified(self):
        for name, text in TRUE.items():
            with self.subTest(name):
                self.assertEqual(self.check(DATA + text)["claims_unchecked"], 0)
                self.lfdb("verify")

    def test_a_unique_is_not_carried_into_worlds_that_break_it(self):
        text = SAME + "%block b : block {x:n} {h:id o x}." + total("same", "+D +E -Q", "- : same _ _ refl.", "b")
        self.assertIn("has no clause", self.lfdb("check", self.write("a.lfp", DATA + text), status=1))

    def test_derive_shows_each_call_and_what_it_rests_on(self):
        self.check(DATA + TRUE["a tuple that is reduced"])
        [certificate] = self.json("derive", "f")["certificates"]
        self.assertEqual([step["remark"] for step in certificate["steps"][-2:]],
                         ["by the `%total` of `step`", "by induction, with a `%reduces` of `step`"])
        self.assertEqual(len(self.json("derive", "step")["certificates"]), 2)

    def test_an_output_left_blank_is_pointed_at(self):
        [error] = self.check(DATA + "f : n -> n -> type. %mode f +A -B.\n- : f o\n  _.", status=1)["diagnostics"]
        self.assertEqual((error["line"], error["column"]), (4, 3))

    def test_subordination_passes_through_numbers(self):
        self.write("a.plf", "(declare n type) (declare code (! x n mpz)) (declare t type) (declare wrap (! k mpz t))")
        self.write("b.lfp", "%block b : block {x:n}. any : n -> t -> type."
                   + total("any", "+X -T", "- : any X (wrap (code X)).", "b") + "f : type." + total("f", "", "- : f <- {x} any x T."))
        self.assertIn("does not accept all", self.lfdb("check", "a.plf", "b.lfp", status=1))

    def test_a_base_without_claims_still_has_its_subordination(self):
        self.check("n : type. o : n. box : type. in : n -> box.", "--library", "a", "--no-claims")
        self.check("f : box -> type." + total("f", "+B", "- : f (in o)."), "--library", "b", "--base", "a")
        self.assertIn("frozen", str(self.check("more : n.", "--base", "b", "--no-claims", status=1)["diagnostics"]))

    def test_an_audit_lists_what_the_certificate_used(self):
        self.check(DATA + DOUBTFUL
                   + "f : tm -> void -> type. %block b : block {x:tm} {h:{V} f x V <- lie V}." + total("f", "+X -V", "", "b")
                   + "g : n -> type." + total("g", "+N", "- : g N. - : g o <- lie V."))
        self.assertEqual([claim["text"] for claim in self.json("audit", "f", "--deny", "assumed", status=1)["claims"]],
                         ["%trustme %total {} (lie _)."])
        self.assertEqual(self.json("audit", "g")["theorem"], "proved")

    def test_an_audit_reaches_what_only_a_hypothesis_calls(self):
        block = "f : tm -> void -> type. %mode f +X -V. %block b : block {x:tm} {h:{V} f x V <- lie V}.\n"
        self.check(DATA + DOUBTFUL + block + "%worlds (b) (f _ _). %total {} (f _ _). %abbrev g = f.")
        self.lfdb("audit", "g", "--deny", "assumed", status=1)
        self.check(DATA + "%predicate P = assume. c : %lock P o void. lie : void -> type. %mode lie -V. - : lie (%unlock c).\n" + block
                   + "%worlds (b) (lie _) (f _ _). %total {} (lie _) (f _ _).")
        self.lfdb("audit", "f", "--deny", "assumed", status=1)

    def test_a_thaw_that_is_read_again_reopens_a_new_theorem(self):
        files = [self.write("a.elf", DATA + "%freeze void."), self.write("b.elf", "%thaw void. c : void.")]
        self.lfdb("check", *files)
        self.write("a.elf", DATA + "%freeze void. f : void -> type." + total("f", "+V", ""))
        self.lfdb("check")
        self.assertEqual(self.json("audit", "f")["theorem"], "assumed")

    def test_a_refused_constructor_is_still_a_case(self):
        claim = "c : void. f : void -> type." + total("f", "+V", "")
        self.assertEqual(len(self.check(DATA + "%freeze void." + claim, status=1)["diagnostics"]), 2)
        self.assertIn("has no clause", str(self.check(DATA + claim, status=1)["diagnostics"]))

    def test_a_trusted_claim_that_fails_adds_no_subordination(self):
        self.check(DATA + "%freeze n. %trustme %subord (n tm) (tm n).")
        self.lfdb("verify")

    def test_a_trusted_block_that_fails_leaves_no_earlier_one_in_its_place(self):
        self.write("a.lfp", DATA + "%freeze n. %block b : block {x:n}. %trustme %block b : block {x:tm} {j:tm -> n}.")
        self.assertIn("frozen", self.lfdb("check", "a.lfp", status=1))

    def test_an_audit_reaches_a_theorem_that_only_a_block_mentions(self):
        self.check(DATA + "t : type. %predicate P = assume. c : %lock P o t. %opaque it : t = %unlock c. f : tm -> t -> type."
                   "%mode f +X -T. %block b : block {x:tm} {h:f x it}. %worlds (b) (f _ _). %total {} (f _ _).")
        self.assertIn("assumed", self.lfdb("audit", "f", "--deny", "all", status=1))
        self.lfdb("verify")

    def test_verify_refuses_claims_out_of_order(self):
        self.check("a : type. %freeze a. %freeze a.")
        [(journal,)] = self.sql("SELECT journal FROM theory")
        entry = (len(journal) - 33) // 2
        self.sql("UPDATE theory SET journal = ?", journal[:33] + journal[33 + entry:] + journal[33:33 + entry])
        self.assertIn("in its place", self.lfdb("verify", status=1))

    def test_verify_refuses_a_list_of_lemmas_that_hides_one(self):
        self.check(DATA + DOUBTFUL + "f : void -> type." + total("f", "-V", "- : f V <- lie V."))
        self.sql("UPDATE proof SET lemmas = x'0000' WHERE length(lemmas) > 0")
        self.assertIn("uses a lemma that is not recorded", self.lfdb("verify", status=1))

    def test_the_migration_certifies_what_was_proved_and_demotes_the_rest(self):
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db")) as connection:
            connection.executescript((ROOT / "tests/cli/fixtures/claims-in-format-2.sql").read_text())
        self.assertEqual([self.json("audit", name)["theorem"] for name in ("sound", "flawed", "caller")],
                         ["proved", "unchecked", "unchecked"])
        self.assertEqual(self.sql("SELECT text FROM claim WHERE status != 'checked' ORDER BY id"),
                         [("%total {} (flawed _).",), ("%total {} (caller).",)], "those of the older snapshot stay too")
        self.lfdb("verify")
