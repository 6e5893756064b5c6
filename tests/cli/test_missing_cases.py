"""Missing cases, as an error lists them and as the editor inserts them."""

from harness import NAT
from test_server import Served, applied

HUES = "hue : type. red : hue. green : hue. blue : hue.\nseen : hue -> type. any : seen H.\n"
TERMS = NAT + """
tp : type. o : tp. arr : tp -> tp -> tp.
tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm.
of : tm -> tp -> type.
of/app : of M (arr A B) -> of N A -> of (app M N) B.
of/lam : ({x} of x A -> of (M x) B) -> of (lam M) (arr A B).
"""


def theorem(kind, modes, clauses="", order="{}", pattern=None, blocks="", worlds=""):
    blanks = " ".join("_" for _ in modes.split())
    return (f"\nf : {kind} -> type.\n%mode f {modes}.\n{clauses}\n{blocks}\n"
            f"%worlds ({worlds}) (f {blanks}).\n%total {order} (f {pattern or blanks}).\n")


class Listed(Served):
    def cases(self, text):
        return self.error(text).splitlines()[1:]

    def assert_each_is_needed(self, text, cases):
        """Pasted in, they cover all; and none covers another."""
        self.check(text.replace("%worlds", "\n".join(cases) + "\n%worlds"))
        for case in cases:
            others = "\n".join(other for other in cases if other != case)
            self.assertEqual(len(self.cases(text.replace("%worlds", others + "\n%worlds"))), 1)

    def test_an_implicit_index_is_shown_wherever_it_is(self):
        for declarations, kind, clause in (
                ("", "seen H", "f (any : seen red)"),
                ("box : type. put : seen H -> box.", "box", "f (put (any : seen red))"),
                ("ok : seen H -> type. yes : ok S.", "ok S", "f (yes : ok (S : seen red))"),
                ("", "(nat -> seen H)", "f (D : nat -> seen red)"),
                ("box : type. & : seen H -> nat -> box. %infix left 5 &.", "box", "f ((D : seen red) & N)")):
            with self.subTest(clause):
                text = NAT + HUES + declarations + theorem(kind, "+D", f"- : {clause}.")
                cases = self.cases(text)
                self.assertEqual([("green" in case, "blue" in case) for case in cases], [(True, False), (False, True)])
                self.assert_each_is_needed(text, cases)

    def test_a_case_that_looks_like_a_clause_shows_its_types(self):
        text = HUES + theorem("seen H -> seen K", "+A +B", "- : f (A : seen H) (B : seen H).")
        [case] = self.cases(text)
        self.assertRegex(case, r"f \(A : seen (\w+)\) \(B : seen (?!\1\))")
        self.assert_each_is_needed(text, [case])

    def test_what_a_premise_may_return_is_told_apart(self):
        message = self.error(HUES + "g : seen H -> type. %mode g -D. - : g (any : seen red). %worlds () (g _). %total {} (g _).\n"
                             + theorem("hue", "+H", "- : f H <- g (D : seen red)."))
        self.assertRegex(message, r"<- g \(\w+ : seen green\)\.\n *<- g \(\w+ : seen blue\)\.")

    def test_a_list_that_is_cut_says_so(self):
        for count, last in ((21, r"- : f k20\."), (22, "% and 1 more"), (60, "% and 39 more"), (3000, r"% and at least \d{4} more")):
            keys = "key : type. " + "".join(f"k{n} : key. " for n in range(count))
            self.assertRegex(self.cases(keys + theorem("key", "+K", "- : f k0."))[-1], f"^{last}$")

    def test_without_clauses_the_argument_of_the_induction_is_split(self):
        for order, pattern, first in (("N", "_ N _", "f M z P"), ("{N M}", "M N _", "f M z P"), ("[M N]", "M N _", "f z N P"),
                                      ("{}", None, "f z N P")):
            cases = self.cases(NAT + theorem("nat -> nat -> nat", "+M +N -P", "", order, pattern))
            self.assertEqual((len(cases), cases[0]), (2, f"- : {first}."))


class Inserted(Served):
    def fixed(self, text):
        self.write("a.elf", text)
        editor = self.editor("a.elf")
        [error] = editor.diagnostics("a.elf")
        fixes = editor.ask("textDocument/codeAction", {**editor.document("a.elf"), "range": error["range"],
                                                       "context": {"diagnostics": [error]}})
        [fix] = [fix for fix in fixes if fix["title"].startswith("Insert")]
        self.title = fix["title"]
        return applied(text, *fix["edit"]["changes"].values())

    def test_an_output_is_left_open(self):
        self.assertIn("- : f z _.\n- : f (s X) _.\n%worlds", self.fixed(NAT + theorem("nat -> nat", "+N -M", "", "N", "N _")))

    def test_the_title_says_that_the_list_is_cut(self):
        text = self.fixed("key : type. " + "".join(f"k{n} : key. " for n in range(30)) + theorem("key", "+K"))
        self.assertEqual((self.title, text.count("- : f")), ("Insert the first 20 missing cases of `f`", 20))

    def test_a_substitution_lemma_gets_a_clause_for_each_case(self):
        text = self.fixed(TERMS + theorem("({x} of x A -> of (M x) B) -> of N A -> of (M N) B", "+D +E -F", "", "D", "D _ _",
                                          "%block b : some {T:tp} block {x:tm} {d:of x T}.", "b"))
        self.assertEqual(text.count("\n- : f (["), 4, text)
        self.check(text.replace("+E -F", "+E *F").replace("%total D (f D _ _)", "%covers f +D +E *F"))

    def test_a_parameter_gets_a_hypothesis_in_its_block(self):
        on_terms = "- : f (app M N) z. - : f (lam M) z."
        for kind, modes, clauses, block, expected in (
                ("tm", "+M", on_terms.replace(" z", ""), "block {v:tm}", "block {v:tm} {_ : f v}"),
                ("tm -> nat", "+M -N", on_terms, "block {v:tm} %{ {w} }% {w:tm}",
                 "some {N:nat} {N':nat} block {v:tm} %{ {w} }% {w:tm} {_ : f v N} {_ : f w N'}"),
                ("of M A -> nat", "+D +N", "- : f (of/app D E) N. - : f (of/lam D) N.", "some {N:tp} block {y:tm} {u:of y N}",
                 "some {N:tp} block {y:tm} {u:of y N} {_ : {N':nat} f u N'}")):
            with self.subTest(block):
                text = self.fixed(TERMS + theorem(kind, modes, clauses, blocks=f"%block b : {block}.", worlds="b"))
                self.assertIn(f"%block b : {expected}.", text)
                self.check(text)

    def test_an_output_may_depend_on_the_parameter(self):
        text = self.fixed(TERMS + "same : tm -> tm -> type. refl : same M M.\n" + theorem(
            "{M:tm} same M M", "+M -E", "- : f (app M N) refl. - : f (lam M) refl.", blocks="%block b : block {v:tm}.", worlds="b"
        ))
        self.assertIn("{_ : f v (E v)}", text)
        self.check(text)

    def test_a_block_that_precedes_the_theorem_is_copied(self):
        text = self.fixed(TERMS + "%block b : block {v:tm}.\n" + theorem("tm", "+M", "- : f (app M N).", worlds="b"))
        self.assertRegex(text, r"- : f \(lam \w+\)\.\n%block b/f : block {v:tm} {_ : f v}\.\n%worlds \(b/f\)")
        self.check(text)

    def test_parameters_of_two_blocks_get_a_clause(self):
        text = TERMS + theorem("tm -> tm", "+M +N", "- : f (app M N) P. - : f (lam M) P. - : f P (app M N). - : f P (lam M).",
                               blocks="%block b : block {v:tm}.", worlds="b")
        self.check(self.fixed(text))
