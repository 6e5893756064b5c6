"""Goals, inlay hints, split and fill, through the language server."""

from test_server import Served, place

CALCULUS = """tp : type. %name tp T. unit : tp. arrow : tp -> tp -> tp.
exp : type. %name exp E x. star : exp. lam : tp -> (exp -> exp) -> exp. app : exp -> exp -> exp.
of : exp -> tp -> type. %name of D.
of/star : of star unit.
of/lam : of (lam T1 E) (arrow T1 T2) <- ({x} of x T1 -> of (E x) T2).
of/app : of (app E1 E2) T <- of E1 (arrow T2 T) <- of E2 T2.
step : exp -> exp -> type. %name step S.
step/app : step (app E1 E2) (app E3 E2) <- step E1 E3.
step/beta : step (app (lam T E) V) (E V).
"""
LANGUAGE = CALCULUS + """pres : of E T -> step E F -> of F T -> type. %mode pres +D +S -R.
subst : ({x} of x T1 -> of (E x) T2) -> of V T1 -> of (E V) T2 -> type. %mode subst +D +DV -R.
nat : type. %name nat N. z : nat. s : nat -> nat.
plus : nat -> nat -> nat -> type. %mode plus +M +N -P. plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
"""
LITERAL = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}


class Proving(Served):
    def setUp(self):
        super().setUp()
        self.write("a.elf", LANGUAGE)
        self.client = self.editor("a.elf", capabilities=LITERAL)

    def put(self, marked):
        """Appends text to the language, and returns the place of its `|`."""
        self.text = LANGUAGE + marked.replace("|", "")
        self.client.change("a.elf", self.text)
        return place(LANGUAGE + marked, "|")

    def shown(self, marked):
        return self.client.at("hover", "a.elf", *self.put(marked))["contents"]["value"]

    def errors(self, marked):
        self.put(marked if "|" in marked else marked + "|")
        return self.client.diagnostics("a.elf")

    def edits(self, marked, verb):
        position = dict(zip(("line", "character"), self.put(marked)))
        request = {**self.client.document("a.elf"), "range": {"start": position, "end": position}, "context": {"diagnostics": []}}
        actions = self.client.ask("textDocument/codeAction", request)
        return [edit["newText"] for action in actions if action["title"].startswith(verb) for [edit] in action["edit"]["changes"].values()]


class Goals(Proving):
    def test_a_hole_shows_its_type_and_every_variable(self):
        self.assertEqual(self.shown("- : pres (of/app D2 D1) (step/app S) |_ <- pres D1 S R.").split("\n\n")[:2],
                         ["_ : of (app E1 E2) T1", "D2 : of E2 T\nD1 : of E (arrow T T1)\nS : step E E1\nR : of E1 (arrow T T1)"])

    def test_bound_variables_are_listed_where_they_are_in_scope(self):
        shown = self.shown("c : of (lam unit [y] y) (arrow unit unit) = of/lam [y] [dy] |_.")
        self.assertEqual(shown, "_ : of y unit\n\ny : exp\ndy : of y unit")

    def test_an_open_output_is_reported_at_its_hole_with_the_names_of_the_hover(self):
        for clause in ("- : pres (of/app _ D1) (step/app S) |_ <- pres D1 S R.",
                       "- : pres (of/app D2 D1) (step/app S) (of/app |_ R) <- pres D1 S R.",
                       "- : pres D1 (S : step _ F) R -> pres (of/app (E : of _ _) D1) (step/app S) (of/app |_ _)."):
            with self.subTest(clause):
                goal = self.shown(clause).split("\n")[0].removeprefix("_ : ")
                [error] = self.errors(clause)
                self.assertEqual(tuple(error["range"]["start"][key] for key in ("line", "character")), place(LANGUAGE + clause, "|"))
                self.assertIn(f"open goal\ngoal: {goal}", error["message"])

    def test_a_fault_of_a_written_variable_comes_before_an_open_goal(self):
        [error] = self.errors("two : nat -> nat -> type. %mode two -A -B. - : two K _.")
        self.assertIn("`K` may not be ground", error["message"])

    def test_an_error_and_a_hover_name_an_unknown_alike(self):
        clause = "- : pres (of/app D2 |D1) (step/app S) D1."
        found = self.shown(clause).split("\n")[0].removeprefix("D1 : ")
        [error] = self.errors(clause)
        self.assertIn(found, error["message"])
        self.assertNotIn("?", error["message"])

    def test_hints_give_the_types_that_the_text_omits(self):
        line, _ = self.put("|- : subst ([x] [d : of x T] d) (D : of V T) D.")
        hints = self.client.ask("textDocument/inlayHint", {**self.client.document("a.elf"),
                                                           "range": {"start": {"line": line, "character": 0},
                                                                     "end": {"line": line, "character": 99}}})
        self.assertEqual([(hint["position"]["character"], hint["label"]) for hint in hints], [(13, ": exp"), (26, ": tp"), (40, ": exp")])


class Split(Proving):
    def cases(self, marked):
        [text] = self.edits(marked, "Split")
        return text.split("\n") if text else []

    def test_each_case_is_a_clause_with_the_rest_as_it_was(self):
        self.assertEqual(self.cases("- : pres D |S _.  % kept"), ["- : pres D (step/app S1) _.", "- : pres D step/beta _."])
        self.assertEqual(self.cases("c : plus |M z P <- plus M z P."),
                         ["c/z : plus z z P <- plus z z P.", "c/s : plus (s M1) z P <- plus (s M1) z P."])

    def test_impossible_cases_are_left_out(self):
        self.assertEqual(self.cases("- : pres |D step/beta _."), ["- : pres (of/app D1 D2) step/beta _."])
        self.assertEqual(self.cases("- : pres of/star |S _."), [])

    def test_other_variables_follow(self):
        self.assertEqual(self.cases("p : {m} {n} {k} plus m n k -> type. - : p A B C |D."),
                         ["- : p z B B plus/z.", "- : p (s N) B (s N1) (plus/s D1)."])

    def test_a_function_has_a_case_for_its_variable_and_mentions_only_what_it_may(self):
        self.assertEqual(self.cases("- : subst |D V _."), [
            "- : subst ([x] [d] d) V _.", "- : subst ([x] [d] of/star) V _.", "- : subst ([x] [d] of/lam (D1 x d)) V _.",
            "- : subst ([x] [d] of/app (D1 x d) (D2 x d)) V _."])
        self.assertIn("- : q ([y] [dy] (app (F1 y) (F2 y))).", self.cases("q : ({x} of x unit -> exp) -> type. - : q ([y] [dy] |F y dy)."))

    def test_words_stay_apart(self):
        self.assertEqual(self.cases("- : plus(|X)z z."), ["- : plus(z)z z.", "- : plus(s X1)z z."])

    def test_only_earlier_constructors_count(self):
        self.assertEqual(self.cases("p : nat -> type. - : p |N. w : nat."), ["- : p z.", "- : p (s N1)."])

    def test_nothing_is_offered_where_the_cases_cannot_be_written(self):
        for marked in ("%use equality/integers. p : integer -> type. - : p |N.", "a : type. - : a. p : a -> type. - : p |A.",
                       "%predicate P. a : type. k : %lock P z a. p : a -> type. - : p |A.", "- : pres |D z _.", "- : plus |z z z.",
                       "p : nat -> type. - : p |X <- ({z : nat} p X).", "s : tp. p : nat -> type. - : p |X.",
                       "v : type. p : v -> type. - : p |X.",
                       "f : (nat -> nat) -> type. p : plus (F z) M N -> f F -> type. - : p |D E."):
            self.assertEqual(self.edits(marked, "Split"), [], marked)


class Fill(Proving):
    def test_the_first_fill_uses_the_premises_and_is_accepted(self):
        for marked, filled in (
                ("- : pres (of/app D2 D1) (step/app S) |_ <- pres D1 S R.", "(of/app D2 R)"),
                ("- : subst ([x] [d] d) V |_.", "V"),
                ("- : pres (of/app D2 (of/lam D1)) step/beta |_.", "(D1 E1 D2)"),
                ("- : subst ([x] [d] of/lam (D x d)) V |_ <- ({y} {dy} subst ([x] [d] D x d y dy) V (R y dy)).", "(of/lam R)"),
                ("- : subst ([x] [d] of/lam (D x d)) V (of/lam [y] [dy] |_) <- ({y} {dy} subst ([x] [d] D x d y dy) V (R y dy)).",
                 "(R y dy)"),
                ("no : type. absurd : no -> of E T -> type. %mode +{E} +{T} +{N : no} -{D : of E T} absurd N D. "
                 "p : no -> of star (arrow unit unit) -> type. %mode p +N -D. - : p N |_ <- absurd N D.", "D"),
                ("c : plus (s z) z (s z) = |_.", "(plus/s plus/z)")):
            with self.subTest(marked):
                self.assertEqual(self.edits(marked, "Fill")[:1], [filled])
                self.assertEqual(self.errors(marked.replace("|_", filled)), [])

    def test_no_fill_narrows_an_input(self):
        self.assertEqual(self.edits("right : {n} plus n z n -> type. %mode right +N -D. - : right _ |_.", "Fill"), [])

    def test_no_fill_is_ill_moded(self):
        for claim, late in (("%mode p -A -B.", ""), ("", "%mode p -A -B.")):
            self.assertEqual(self.edits(f"a : type. p : a -> a -> type. {claim} - : p A |_. {late}", "Fill"), [])
        self.assertEqual(self.edits("a : type. q : a -> a -> type. %mode q +A -B. p : a -> type. %mode p +A. - : p A <- q |_ B <- q B C.",
                                    "Fill"), ["A"])

    def test_one_of_several_goals_can_be_filled(self):
        self.assertEqual(self.edits("- : pres (of/app D2 D1) (step/app S) (of/app _ |_) <- pres D1 S R.", "Fill"), ["R"])

    def test_a_search_without_an_answer_ends(self):
        self.assertEqual(self.edits("e : nat -> nat -> type. sym : e A B -> e B A. trans : e A B -> e B C -> e A C. c : e z (s z) = |_.",
                                    "Fill"), [])
