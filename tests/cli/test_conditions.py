"""Side conditions that need no program, and the test of those that do."""

import re
import shutil

from harness import NAT, ROOT, Case, numeral

EVEN = NAT.replace("%predicate P.", """even : nat -> type. even/z : even z. even/s : even (s (s N)) <- even N.
%predicate P = provable even.""")
PLUS = """nat : type. z : nat. s : nat -> nat. plus : nat -> nat -> nat -> type.
plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P. %predicate Sum = provable plus.
sum : nat -> nat -> nat -> type. by : {a} {b} {c} %lock Sum ([u : nat -> nat -> nat -> nat] u a b c) sum a b c.
"""


class Provable(Case):
    def test_it_holds_fails_or_is_undecided(self):
        for text, status in ((f"t = %unlock (rule {numeral(4)}).", 0), (f"t = %unlock (rule {numeral(3)}).", 1),
                             ("t = [n] %unlock (rule n).", 1), ("t = [n] %lock P n %unlock (rule n).", 0),
                             (f"loop : even N <- even N. t = %unlock (rule {numeral(3)}).", 3)):
            with self.subTest(text):
                self.check(EVEN + text, "--fuel", 1000, status=status)

    def test_a_failure_names_its_subgoal_and_the_locked_clause(self):
        self.assertIn("no clause proves `even (s z)`\n", self.error(EVEN + f"t = %unlock (rule {numeral(5)})."))
        self.assertIn("no clause proves `even (s z)`; search passed over `lucky`, since it has a lock",
                      self.error(EVEN + f"%predicate Q. lucky : %lock Q z even (s z). t = %unlock (rule {numeral(3)})."))

    def test_the_hint_about_guards_is_for_what_an_instance_could_meet(self):
        for triple, has_hint in (("n z z", True), ("(s n) z z", False)):
            self.assertEqual("lock what needs it" in self.error(PLUS + f"t = [n] %unlock (by {triple})."), has_hint, triple)

    def test_a_proof_hides_no_hypothesis(self):
        [error] = self.check(EVEN + "t = [n] [h : even n] %unlock (rule n).", status=1)["diagnostics"]
        self.assertIn("lock what needs it", error["message"])
        self.check("""o : type. box : o -> o. pf : o -> type.
            %predicate Closed = closed o. nec : {d : pf A} %lock Closed d pf (box A).
            %predicate Auto = provable pf. auto : {a} %lock Auto a pf a.
            t : pf A -> pf (box A) = [h] %unlock (nec (%unlock (auto A))).""", status=1)

    def test_no_claim_is_proved_over_a_verdict_that_may_hide_a_hypothesis(self):
        clauses = """nat : type. z : nat. even : nat -> type. void : type. %predicate E = provable even. by : %lock E z void.
            drop : (even z -> void) -> void -> type. - : drop ([h] V) V.
            absurd : void -> type. - : absurd V <- drop ([h] %unlock by) V.
            """
        claims = """%mode drop +F -V. %worlds () (drop _ _). %total {} (drop _ _).
            %mode absurd -V. %worlds () (absurd _). %total {} (absurd _)."""
        self.check(clauses + claims, status=1)
        self.oracle('if not q["context"]: reply["verdict"] = "fails"')
        self.write("lfdb.ini", (self.folder / "lfdb.ini").read_text().replace("[P]", "[E]") + "context = full\n")
        [warning] = self.check(clauses + claims)["diagnostics"]
        self.assertIn("`E` has `context = full`", warning["message"])
        self.lfdb("audit", "absurd", "--deny", "all", status=1)
        self.check(clauses, "--library", "base")
        (self.folder / "lfdb.ini").unlink()
        [warning] = self.check(claims, "--base", "base")["diagnostics"]
        self.assertIn("no claim is checked here", warning["message"])
        self.lfdb("audit", "absurd", "--deny", "all", status=1)

    def test_a_search_that_misses_a_proof_is_no_misbehaviour(self):
        self.check("""n : type. z : n. s : n -> n. q : n -> n -> type. q1 : q z z. q2 : q X (s z). %deterministic q.
            r : n -> type. r1 : r (s z). p : n -> type. p1 : p X <- q X Y <- r Y.
            %predicate P = provable p. g : {x:n} %lock P x n. t = [x] %unlock (g x).""")
        self.assertGreater(self.json("test-oracle", "P")["undecided"], 0)

    def test_tuples_spread_and_witnesses_are_found(self):
        self.check(PLUS + "t = %unlock (by (s z) (s z) (s (s z))).\n"
                   "is : ((nat -> nat -> nat -> nat) -> nat) -> type. some : %lock Sum {w} is w.\n"
                   "of : nat -> type. it : {n} of n. half : of N -> type. half/it : half (it N) <- plus N N (s (s z)).\n"
                   "%predicate Half = provable half. is-half : of N -> type. one : {n} %lock Half {h : of n} is-half h.\n"
                   "u = %unlock (one (s z)).")
        self.assertEqual(self.json("show", "u")["type"], "is-half (it (s z))")
        self.lfdb("verify")
        self.check(PLUS + "t = %unlock (by (s z) (s z) (s z)).", status=1)
        self.check(PLUS.replace("plus z N N", "plus z z z") + "is : ((nat -> nat -> nat -> nat) -> nat) -> type.\n"
                   "some : %lock Sum {w} is w. t = %unlock some.")
        self.assertEqual(self.json("show", "t")["type"], "is ([x] x z z z)")

    def test_a_subject_of_another_type_and_a_family_without_arguments(self):
        [error] = self.check(EVEN + "b : type. c : b. r : %lock P c b. t = %unlock r.", status=3)["diagnostics"]
        self.assertIn("neither the last argument of `even`", error["message"])
        self.assertIn("takes an argument", self.check("a : type. %predicate P = provable a.", status=1)["diagnostics"][0]["message"])

    def test_an_audit_follows_the_proof_also_when_the_verdict_is_reused(self):
        self.check(EVEN, "--library", "base")
        for name in ("t", "again"):
            report = self.check(f"cheat : even (s z). {name} = %unlock (rule (s z)).", "--base", "base")
            audit = self.json("audit", name, "--deny", "all", status=1)
            self.assertEqual(([p["name"] for p in audit["postulates"]], audit["verdicts"][0]["certified"]), (["cheat"], True))
            self.assertEqual(report["oracle_calls"], name == "t")
        self.lfdb("verify")
        self.lfdb("merge", "lfdb.db", "--db", "merged.db")
        self.lfdb("verify", "--db", "merged.db")

    def test_a_verdict_without_its_proof_is_believed_by_nothing(self):
        text = EVEN + "t = %unlock (rule (s z))."
        self.check(text, status=1)
        self.sql("UPDATE verdict SET outcome = 'holds'")
        self.assertIn("its proof is missing", self.check(text, status=3)["diagnostics"][0]["message"])

        shutil.move(self.folder / "lfdb.db", self.folder / "failed.db")
        self.check(text, "--oracle", "P=closed nat")
        self.sql("UPDATE oracle SET name = 'provable'")
        for words, status in ((["verify"], 1), (["audit", "t"], 2), (["merge", "lfdb.db", "--db", "merged.db"], 1)):
            self.assertIn("its proof is missing", self.lfdb(*words, status=status))


class Guards(Case):
    def note(self, text):
        [error] = self.check(NAT + text, "--oracle", "P=never", status=1)["diagnostics"]
        return error["message"].partition("note: ")[2]

    def test_a_refusal_says_why_no_guard_applied(self):
        self.assertRegex(self.note("r : nat -> %lock P z nat. t = %lock P z [late : nat] %unlock (r late)."),
                         "lock on `z` does not guard this: what is unlocked mentions `late`")
        self.assertRegex(self.note("t = [n : nat] %lock P n %unlock (rule (s n))."), "lock on `n` does not guard this: it is another")
        self.assertEqual(self.note("%predicate Q. t = %lock Q z %unlock (rule z)."), "")


class Numerals(Case):
    INT = 'int : type. %smt int "Int". %numerals int. is : int -> type. refl : {n} is n.\n'

    def test_a_constant_named_by_digits_is_a_shadow(self):
        self.check(self.INT, "--library", "base")
        for declaration in ("1 : int = 2.", "%abbrev 1 : int = 2."):
            self.check(declaration + " t : is 1 = refl 2.", "--base", "base")
            self.assertEqual([shadow["name"] for shadow in self.json("audit", "t", "--deny", "all", status=1)["shadows"]], ["1"])

    def test_no_binder_captures_a_numeral_in_print(self):
        self.check(self.INT + "u : {1:int} is 1 -> is 01.")
        self.check(self.json("export")["text"], "--db", "again.db")
        self.assertEqual(self.json("list")[-1]["hash"], self.json("list", "--db", "again.db")[-1]["hash"])

    def test_a_numeral_is_its_number(self):
        self.check(self.INT + f"a : is 007 = refl 7. big : is {'9' * 40} = refl _. f = [1] refl 1. %solve found : is 3.")
        self.assertEqual([self.json("show", name)["type"] for name in ("a", "big", "f")], ["is 7", f"is {'9' * 40}", "{x1:int} is x1"])
        self.check(self.json("export")["text"], "--db", "again.db")
        self.assertEqual(self.json("list")[-1]["hash"], self.json("list", "--db", "again.db")[-1]["hash"])
        for text, message in (("a : is 1 = refl 2.", "type mismatch"), ('%smt 1 "2".', "is a numeral"), ("%numerals is.", "primitive type"),
                              ("a : is -1.", "undeclared"), ("%mode is +N. %worlds () (is _). b : int.", "frozen")):
            self.assertIn(message, self.check(self.INT + text, status=1)["diagnostics"][0]["message"])

    def test_a_declared_name_wins_and_the_numeral_is_then_marked(self):
        self.check(self.INT + "a = refl 3. 3 : int. b = refl 3.")
        self.assertEqual([self.json("show", name)["type"] for name in "ab"], ["is %3%", "is 3"])
        self.check(self.json("export")["text"] + "c : is 3 = a.", "--db", "again.db")

    def test_a_later_directive_changes_what_is_reused(self):
        self.check(self.INT + "a = refl 3.")
        self.check(self.INT + "other : type. %numerals other. a = refl 3.", status=1)

    def test_no_list_of_numerals_covers_them_all(self):
        [error] = self.check(self.INT + "p : int -> type. %mode p +N. - : p 0. - : p 1. %worlds () (p _). %total {} (p _).",
                             status=1)["diagnostics"]
        self.assertIn("no clause for", error["message"])


class Behaviour(Case):
    def misbehaviour(self, fails_if, text, *words):
        self.oracle(f'if {fails_if}: reply["verdict"] = "fails"')
        self.check(NAT + "p : nat -> nat -> nat. " + text)
        stored = (self.folder / "lfdb.db").read_bytes()
        result = self.json("test-oracle", "P", *words, status=1)
        self.assertEqual(self.json("test-oracle", "P", *words, status=1), result)
        self.assertEqual((self.folder / "lfdb.db").read_bytes(), stored)
        return tuple(result["counterexample"][key] for key in ("holds", "fails", "relation"))

    def test_each_kind_of_fault_is_found_with_its_smallest_pair(self):
        two = "big = [a] [b] %unlock (rule (p (s (s a)) (p b b))). t = [a] [b] %unlock (rule (p a b))."
        pair = "x : nat, x1 : nat ⊢ p x x1 : nat"
        self.assertEqual(self.misbehaviour('q["subject"] == "p x x"', two), (pair, "x : nat ⊢ p x x : nat", "an instance"))
        self.assertEqual(self.misbehaviour('q["subject"] == "p x1 x" and len(q["context"]) == 2', two, "--seed", 3),
                         (pair, "x : nat, x1 : nat ⊢ p x1 x : nat", "a permutation"))
        self.assertEqual(self.misbehaviour('q["subject"] == "z" and q["context"]', "t = %unlock (rule z)."),
                         ("z : nat", "x : nat ⊢ z : nat", "a weakening"))

    def test_a_function_variable_is_instantiated(self):
        fault = self.misbehaviour('q["subject"] == "s z"', "t = [f : nat -> nat] %unlock (rule (s (f z))).")
        self.assertEqual(fault[1:], ("s z : nat", "an instance"))

    def test_an_opaque_theorem_gives_way_to_its_body(self):
        fault = self.misbehaviour('q["subject"] == "s z"', "%opaque o : nat = z. t = %unlock (rule (s o)).")
        self.assertEqual(fault[:2], ("s o : nat", "s z : nat"))

    def test_a_function_drops_its_argument(self):
        fault = self.misbehaviour('"nat" not in [entry["type"] for entry in q["context"]]',
                                  "t = [f : nat -> nat] [n] %unlock (rule (f n)).")
        self.assertEqual(fault[2], "an instance")

    def test_every_built_in_is_well_behaved(self):
        self.write("own/sources.cfg", "a.lfp")
        self.write("own/a.lfp", NAT.replace("%predicate P.", "any : nat -> type. - : any N. %predicate P = provable any.")
                   + "%opaque o : nat = z. t = [f : nat -> nat] [n] %unlock (rule (s (f (s n)))). u = %unlock (rule o)."
                   "%predicate A = assume. a : {n:nat} %lock A n nat. v = [n] %unlock (a n)."
                   "%predicate S = search. w : {n} %lock S {d : any n} nat. x = [n] %unlock (w n)."
                   "tm : type. name : type. var : name -> tm. lam : (name -> tm) -> tm. app : tm -> tm -> tm."
                   "%predicate N = normalizing app lam var. ends : {m} %lock N ([u : (tm -> tm) -> tm -> tm] u ([x] x) m) nat. "
                   "y = [c] %unlock (ends (var c)). %use inequality/rationals. p = 2>=1. q = 2>1.")
        tested = {"never"}  # it holds of nothing
        studies = [ROOT / "examples" / name for name in ("fitch", "call-by-value", "affine", "s4", "square-root", "linear")]
        for folder in [self.folder / "own", *studies]:
            self.lfdb("check", folder / "sources.cfg")
            for predicate, oracle in {(verdict["predicate"], verdict["oracle"]) for verdict in self.json("audit")["verdicts"]}:
                self.assertGreater(self.json("test-oracle", predicate, "--count", 100)["variants"], 0)
                tested.add(oracle.split()[0])
        listed = re.search("there are (.*)", self.lfdb("check", "own/a.lfp", "--oracle", "P=unheard-of", status=2))[1]
        self.assertEqual(tested, set(listed.split(", ")))

    def test_it_is_bounded_and_says_when_it_cannot_test(self):
        self.oracle()
        self.check(NAT + "%predicate Unused = assume. t = [n] %unlock (rule n).")
        self.asked()
        self.assertEqual((self.json("test-oracle", "P", "--count", 20)["variants"], len(self.asked())), (20, 21))
        self.assertIn("nothing to vary", self.lfdb("test-oracle", "Unused", status=2))
        self.assertIn("no predicate", self.lfdb("test-oracle", "Q", status=2))
        self.oracle("sys.exit(1)")
        self.lfdb("test-oracle", "P", status=3)


class PlainConditions(Case):
    TERMS = "t : type. a : t. b : t. f : t -> t. g : t -> t -> t. lam : (t -> t) -> t. %opaque hidden : t -> t = [x] x. alias = a. "

    def statuses(self, condition, cases):
        for subject, status in cases.items():
            with self.subTest(subject):
                self.check(f"{self.TERMS}%predicate P = {condition}. %predicate Q = assume. keep : {{x : t}} %lock Q x t. "
                           f"c : {{X : t}} {{Y : t}} {{F : t -> t}} %lock P ({subject}) t. d = [X] [Y] [F] %unlock (c X Y F).",
                           status=status)
                self.lfdb("test-oracle", "P", "--count", 30, status=0 if status == 0 else None)

    def test_linear(self):
        self.statuses("linear", {
            "[x : t] x": 0, "[x] g x X": 0, "[x] lam [y] g y x": 0, "[x] %unlock (keep x)": 0, "[x] g x (F a)": 0, "[h : t -> t] h a": 0,
            "[x : t] a": 1, "[x] g x x": 1, "[h : t -> t] h (h a)": 1, "[x] g (g x x) (F x)": 1, "a": 1,
            "F": 3, "[x] g x (F x)": 3, "[x] hidden x": 3, "[x : t] [h : t -> t] h x": 3})

    def test_distinct(self):
        self.statuses("distinct", {
            "[u] u a b": 0, "[u] u a b (f X)": 0, "[u] u (g X a) (g Y b)": 0, "[u] u X (f X)": 0, "[u] u (F a) (g a (F a))": 0,
            "[u] u (lam [x] x) (lam [x] a)": 0, "[u] u ([x : t] [y : t] x) ([x : t] [y : t] y)": 0,
            "[u] u a alias": 1, "[u] u X b X": 1,
            "[u] u a X": 3, "[u] u X Y": 3, "[u] u (F a) (F b)": 3, "[u] u X (F X)": 3, "[u] u a (hidden b)": 3, "[u] u X (hidden X)": 3,
            "[u] u (lam [x] x) (lam F)": 3, "[u] u (f X) (f Y)": 3, "a": 3})

    def test_a_tuple_needs_no_annotation(self):
        self.check(PLUS.replace("[u : nat -> nat -> nat -> nat]", "[u]") + "t = %unlock (by (s z) z (s z)).")
        self.assertEqual(self.json("show", "by")["implicit"], 0)
        self.check(self.TERMS + "of : t -> type. %predicate P = assume. c : {x} {d : of x} %lock P ([u] u x d ([y] f y)) t. "
                   "e : {d : of X} %lock P ([u] u X d f) t = [d] %lock P ([u] u X d f) %unlock (c X d).")
        self.assertEqual((self.json("show", "c")["implicit"], self.json("audit")["verdicts"]), (0, []))
