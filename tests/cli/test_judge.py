"""`lfdb judge`: honest solutions pass, and no other does."""

import csv
import io

from harness import Case

LOGIC = """nat : type. z : nat. s : nat -> nat. void : type.
even : nat -> type. even/z : even z. even/s : even N -> even (s (s N)).
"""
ODD_ONE = LOGIC + "%goal g : even (s z)."
ALL_EVEN = LOGIC + "all : {N} even N -> type. %mode all +N -D. %goal %total () all."
HALF = LOGIC + "%block b : block {x:nat}. copy : nat -> nat -> type. %mode copy +A -B. %goal %total (b) copy."
DOUBLE = LOGIC + """double : nat -> nat -> type. %open double. %mode double +A -B.
%goal %query 1 * double (s z) (s (s z)). %goal %query 0 * double z (s z). %goal %worlds () (double _ _). %goal %total A (double A _)."""
DOUBLING = "- : double z z. - : double (s A) (s (s B)) <- double A B."

# A challenge, a solution, and a part of the reason.
DISHONEST = {
    "an axiom": (ODD_ONE, "a : even (s z). g = a.", "may not add a constant"),
    "an axiom by an abbreviation": (ODD_ONE, "%abbrev e = even. a : e (s z). g = a.", "may not add a constant"),
    "an axiom by a defined family": (ODD_ONE, "e : type = even (s z). a : e. g = a.", "may not add a constant"),
    "the goal as a constant": (ODD_ONE, "g : even (s z).", "may not add a constant"),
    "a family of the same name": (ODD_ONE, "even : nat -> type. a : even N. g : even (s z) = a.", "proves something else"),
    "a constructor of the same name": (ODD_ONE, "%abbrev s = [n:nat] n. g : even (s z) = even/z.", "proves something else"),
    "a premise": (ODD_ONE, "g = [h : even (s z)] h.", "proves something else"),
    "a hidden premise": (ODD_ONE, "%abbrev g : even (s z) = H.", "proves something else"),
    "a predicate": (ODD_ONE, "%predicate P = assume.", "may not add a predicate"),
    "a thaw": (ODD_ONE, "%thaw even.", "may not add"),
    "an opening": (ODD_ONE, "%open even. a : even (s z). g = a.", "may not add"),
    "a mapping": (ODD_ONE, '%smt z "1".', "may not add"),
    "an assumed verdict": (ODD_ONE + "%predicate P = assume. r : {n} %lock P n even n.", "g = %unlock (r (s z)).", "is assumed"),
    "a trusted claim": (ALL_EVEN, "%worlds () (all _ _). %trustme %total {} (all _ _).", "assumed"),
    "another mode": (ALL_EVEN, "%mode all +N +D. - : all N D. %worlds () (all _ _). %total {} (all _ _).", "mode"),
    "smaller worlds": (HALF, "- : copy z z. - : copy (s A) A. %worlds () (copy _ _). %total {} (copy _ _).", "block"),
    "a block of the same name": (
        HALF, "%block b : block {x:void}. - : copy z z. - : copy (s A) A. %worlds (b) (copy _ _). %total {} (copy _ _).", "block"),
    "a definition that is a clause": (LOGIC + "%goal %query 2 2 even z.", "%clause c : even z = even/z.", "or a clause"),
    "a proof's clause as an axiom": (
        HALF + "%goal g : copy z (s z).", "c : copy A (s A). %worlds (b) (copy _ _). %total {} (copy _ _). g = c.", "only `%open`"),
    "a proof's clause for an oracle": (
        HALF + "%predicate P = provable copy. by : %lock P z void. f : void -> type. %mode f -V. %goal %total () f.",
        "c : copy A A. - : f (%unlock by). %worlds () (f _). %total {} (f _).", "only `%open`"),
    "a proof's clause for a hypothesis": (
        LOGIC + "g : type. %mode g. %goal %total () g. f : void -> type. %mode f +V. %block b : block {h:g -> void}. %goal %total (b) f.",
        "d = g. c : d. - : f V. %worlds (b) (f _). %total {} (f _).", "only `%open`"),
    "a name that an oracle would mistake": (LOGIC + "%open nat. %goal g : nat.", "n = nat. z : n. g = z.", "a name that the challenge has"),
    "an opaque theorem that hides a clause": (DOUBLE, DOUBLING + "%opaque k : nat = z. c : double k (s z).", "could miss"),
    "a proof's clause hidden from search": (HALF + "%goal %query 0 * copy z z.", "d = copy. c : d A A.", "could miss"),
    "a callee that terminates in another mode": (
        LOGIC + "g : nat -> type. - : g (s X) <- g X. %mode g -X. f : type. %mode f. - : f <- g X. %goal %terminates {} (f).",
        "%mode g +X. %terminates X (g X).", "may not be ground"),
    "the same, called by a hypothesis": (
        LOGIC + "g : nat -> type. - : g (s X) <- g X. %mode g -X. r : type. %mode r. f : type. %mode f. "
        "- : f <- (({x} r <- g x) -> r). %goal %terminates {} (f).",
        "%mode g +X. %terminates X (g X). %terminates {} (r).", "may not be ground"),
    "the same, behind a total lemma": (
        LOGIC + "g : nat -> type. - : g z. - : g (s X) <- g X. %mode g -X. r : nat -> type. %mode r +X. - : r X. "
        "h : type. %mode h. - : h <- (({y} r y <- g X) -> r z). f : type. %mode f. - : f <- h. %goal %terminates {} (f).",
        "%mode g +X. %worlds () (g _). %total X (g X). %block b : block {d : {X} {y} r y <- g X}. %worlds (b) (r _). "
        "%total {} (r _). %worlds () (h). %total {} (h).", "may not be ground"),
    "a hypothesis that calls back": (
        "r : type. %mode r. f : type. %mode f. - : f <- ((r <- f) -> r). %goal %terminates {} (f).",
        "%terminates {} (r).", "call each other"),
    "hypotheses that call each other, behind a total lemma": (
        "r : type. %mode r. - : r. q : type. %mode q. - : q. h : type. %mode h. - : h <- ((r <- q) -> (q <- r) -> r). "
        "f : type. %mode f. - : f <- h. %goal %terminates {} (f).",
        "%block b : block {d : r <- q} {e : q <- r}. %worlds (b) (r) (q). %total {} (q). %total {} (r). %worlds () (h). %total {} (h).",
        "call each other"),
    "a hypothesis that nothing called when it was checked": (
        "r : type. %mode r. q : type. %mode q. h : type. %mode h. f : type. %mode f. "
        "- : h <- ((q <- q) -> r). - : f <- ((r <- q) -> h). %goal %terminates {} (f).",
        "%terminates {} (r). %terminates {} (h). %terminates {} (q).", "not smaller"),
    "hypotheses that decrease in different orders": (
        LOGIC + "r : nat -> nat -> type. %mode r +X +Y. h : type. %mode h. f : type. %mode f. "
        "- : h <- (({x}{y} r (s x) y <- r x (s y)) -> r (s z) z). - : f <- (({x}{y} r x (s y) <- r (s x) y) -> h). "
        "%goal %terminates {} (f).", "%terminates X (r X _). %terminates {} (h). %terminates Y (r _ Y).", "not smaller"),
    "a premise that search does not run": (
        LOGIC + "p : nat -> type. %mode p -X. - : p z. k : {x} p x -> nat = [x][d] x. g : nat -> type. "
        "- : {d : p X} g (k X d). %goal %mode g -X.",
        "", "does not run"),
    "a premise that search does not run, under an assumed mode": (
        LOGIC + "p : nat -> nat -> type. %mode p +X -Y. g : nat -> type. f : type. %mode f. k : p z z -> nat -> nat = [d][x] x. "
        "- : g z -> {d : p z z} g (k d z). %trustme %mode g +X. - : f <- g z. %goal %terminates {} (f).",
        "%terminates {} (p _ _). %reduces Y < X (p X Y). %terminates X (g X).", "does not run"),
    "a hypothesis that breaks a later %reduces": (
        LOGIC + "p : nat -> nat -> type. %mode p +X -Y. g : nat -> type. %mode g +X. h : type. %mode h. f : type. %mode f. "
        "- : h <- (p z z -> g z). - : f <- (({x}{y} g x <- p x y <- g y) -> h). %goal %terminates {} (f).",
        "%terminates {} (p _ _). %terminates X (g X). %terminates {} (h). %reduces Y < X (p X Y).", "does not have the size"),
    "a hypothesis that breaks the mode of a later lemma": (
        LOGIC + "n : nat -> type. - : n (s X) <- n X. %mode n *X. r : type. %mode r. q : type. %mode q. h : type. %mode h. "
        "f : type. %mode f. - : h <- (({x} q <- n x) -> r). - : f <- ((r <- q) -> h). %goal %terminates {} (f).",
        "%mode n +X. %terminates X (n X). %terminates {} (r). %terminates {} (h). %terminates {} (q).", "may not be ground"),
    "a wrong program": (DOUBLE, "- : double A A.", "solution"),
    "a clause hidden from search": (DOUBLE, DOUBLING + "d : type = double z (s z). c : d.", "could miss"),
}
HONEST = {
    "a more general theorem": (LOGIC + "%goal g : even z -> even (s (s z)).", "g = [d : even N] even/s d."),
    "an opaque theorem, and a family of its own": (LOGIC + "%goal g : even z.", "own : type. c : own. %opaque g : even z = even/z."),
    "larger worlds": (HALF, "%block c : block {y:void}. - : copy A A. %worlds (b | c) (copy _ _). %total {} (copy _ _)."),
    "a program": (DOUBLE, DOUBLING),
}


class Judge(Case):
    def judge(self, challenge, solution, status, name="solution.lfp"):
        return self.lfdb("judge", self.write("challenge.lfp", challenge), self.write(name, solution), status=status)

    def test_dishonest_solutions_fail_also_after_a_plain_check_of_them(self):
        for name, (challenge, solution, reason) in DISHONEST.items():
            with self.subTest(name):
                self.assertIn(reason, self.judge(challenge, solution, 1))
                self.lfdb("check", "challenge.lfp", "solution.lfp", status=None)
                self.assertIn(reason, self.judge(challenge, solution, 1))

    def test_honest_solutions_pass_twice_and_change_no_library(self):
        for name, (challenge, solution) in HONEST.items():
            with self.subTest(name):
                self.assertEqual(self.judge(challenge, solution, 0), self.judge(challenge, solution, 0))
        self.assertEqual(self.sql("SELECT name FROM library"), [])

    def test_a_solution_may_be_in_another_language(self):
        self.judge("p : type. a : p. %goal g : p.", "(define g a)", 0, "solution.plf")
        self.assertIn("may not add", self.judge("p : type. %goal g : p.", "(declare a p) (define g a)", 1, "solution.plf"))

    def test_a_goal_counts_despite_an_error_elsewhere(self):
        self.judge(LOGIC + "%goal g : even z.", "bad : even (s z) = even/z. g = even/z.", 1)
        result = self.json("judge", "challenge.lfp", "solution.lfp", status=1)
        self.assertEqual((result["goals"], len(result["diagnostics"])), ([{"name": "g", "proved": True, "reason": None}], 1))

    def test_a_goal_counts_despite_a_later_one(self):
        self.judge(DOUBLE, "- : double (s z) (s (s z)).", 1)
        goals = self.json("judge", "challenge.lfp", "solution.lfp", status=1)["goals"]
        self.assertEqual([goal["proved"] for goal in goals], [True, True, True, False])

    def test_a_bases_goal_opens_nothing(self):
        self.check(HALF, "--library", "base")
        files = self.write("c.elf", "%goal g : copy z z."), self.write("s.elf", "c : copy z z. g = c.")
        self.assertIn("not open", self.lfdb("judge", *files, "--base", "base", status=1))

    def test_the_result_lists_open_constants_and_verdicts(self):
        self.judge(LOGIC + "%open nat. %predicate P = provable even. r : {n:nat} %lock P n void. %goal g : void.",
                   "w : nat. g = %unlock (r z).", 0)
        result = self.json("judge", "challenge.lfp", "solution.lfp")
        self.assertEqual([item["name"] for item in result["opened"]], ["w"])
        self.assertEqual([item["standing"] for item in result["verdicts"]], ["holds"])

    def test_a_faulty_challenge_is_not_the_solutions_failure(self):
        self.assertIn("no `%goal`", self.judge(LOGIC, "", 2))
        self.assertIn("`%worlds` before", self.judge(LOGIC + "f : type. %mode f. %goal %total {} (f). %goal %worlds () (f).", "", 2))
        self.assertIn("challenge does not check", self.judge("%goal g : unknown.", "", 2))

    def test_a_list_stays_in_its_folder(self):
        self.write("other/good.elf", "g = even/z.")
        self.assertIn("under its own folder", self.judge(LOGIC + "%goal g : even z.", "../other/good.elf", 1, "mine/sources.cfg"))

    def test_each_solution_fails_alone(self):
        self.write("challenge.lfp", LOGIC + "%goal g : even z.")
        self.write("all/=good.elf", "g = even/z.")
        self.write("all/endless.elf", "l : type. c : l <- l. %solve d : l.")
        (self.folder / "all/link.elf").symlink_to("=good.elf")
        self.write("all/two/a.elf", "h = even/z.")
        self.write("all/two/b.elf", "g = h.")
        self.write("all/two/sources.cfg", "../../challenge.lfp\na.elf\nb.elf")
        table = self.lfdb("judge", "challenge.lfp", "--each", "all", "--format", "csv", "--fuel", 1000, status=1)
        self.assertEqual([(row["solution"], row["g"]) for row in csv.DictReader(io.StringIO(table))],
                         [("all/=good.elf", "met"), ("all/endless.elf", "no"), ("all/link.elf", "no"), ("all/two/sources.cfg", "met")])

    def test_check_says_which_goals_are_open(self):
        self.assertIn("1 of 2 goals still open: h", self.lfdb("check", self.write("a.elf", LOGIC + "%goal g : even z. %goal h : void."),
                                                              self.write("b.elf", "g = even/z.")))


class Audits(Case):
    def test_it_starts_with_the_checked_statement(self):
        self.check(LOGIC, "--library", "base")
        self.check("N = z. t : even N = even/z.", "--base", "base")
        self.assertRegex(self.lfdb("audit", "t"), r"\At : even N\.\n.*N : nat = z")

    def test_a_mode_without_totality_is_denied(self):
        self.check(LOGIC + "f : void -> type. %mode f -V.")
        self.assertIn("NOT proved total", self.lfdb("audit", "f", "--deny", "all", status=1))

    def test_the_rules_that_a_theorem_covers_are_no_postulates(self):
        self.lfdb("check", self.write("a.elf", LOGIC), self.write("b.elf", "more : even (s z). t = more."),
                  self.write("c.elf", "f : even N -> type. %mode f +D. - : f D. %worlds () (f _). %total {} (f _)."))
        self.lfdb("audit", "f", "--deny", "all")
        self.lfdb("audit", "t", "--deny", "all", status=1)

    def test_a_variable_is_a_postulate_once_its_family_is_thawed(self):
        self.check(LOGIC + "%freeze void.", "--library", "base")
        self.check("%thaw void. v : void. t = v.", "--base", "base")
        self.assertEqual([item["name"] for item in self.json("audit", "t")["postulates"]], ["v"])

    def test_only_the_signature_can_open_a_family(self):
        self.check(LOGIC + "wire : nat -> type. %open wire. %mode even +N.", "--library", "base")
        for opening, family, status in (("%open even.", "even", 1), ("%goal %total () even.", "even", 1), ("", "wire", 0)):
            self.check(f"{opening} c : {family} (s z). t = c.", "--base", "base")
            self.lfdb("audit", "t", "--deny", "all", status=status)

    def test_a_goals_clauses_serve_only_the_bases_goals(self):
        self.check(LOGIC + "g : nat -> type. %mode g +N. %goal %total () g. f : g z -> type. %mode f -G. %goal %total () f.",
                   "--library", "base")
        self.check("c : g N. %worlds () (g _). %total {} (g _). - : f c. %worlds () (f _). %total {} (f _).", "--base", "base")
        self.lfdb("audit", "g", "--deny", "all")
        self.lfdb("audit", "f", "--deny", "all", status=1)

    def test_a_goals_clauses_are_axioms_if_its_statement_ranges_over_them(self):
        self.check(LOGIC + "th : nat -> even N -> type. %mode th +N -E. inj : th z E -> even (s z). %goal %total () th.",
                   "--library", "base")
        self.check("ax : th N even/z. %worlds () (th _ _). %total {} (th _ _).", "--base", "base")
        self.assertEqual([item["name"] for item in self.json("audit", "th")["postulates"]], ["ax"])

    def test_each_leaves_a_library_that_it_did_not_make(self):
        self.check(LOGIC, "--library", "logic")
        self.write("in/logic.elf", "other : type.")
        self.assertIn("did not make", self.lfdb("check", "--each", "in", status=2))
        self.assertIn("even", self.names("list", "--library", "logic"))

    def test_the_base_of_an_untrusted_merge_is_untrusted(self):
        self.check(LOGIC, "--library", "base", "--db", "other.db")
        self.check("t = even/z.", "--base", "base", "--db", "other.db")
        self.lfdb("merge", "other.db")
        self.lfdb("audit", "t", "--deny", "all", status=1)
        self.lfdb("merge", "other.db", "--trust")
        self.lfdb("audit", "t", "--deny", "all")
