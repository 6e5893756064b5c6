"""What is printed for people: verdicts, paths, statements, slices, LaTeX and Graphviz."""

import os
import re
import shutil

from harness import HAS_COQ, NAT, ROOT, Case, numeral

ASKING = NAT.replace("P.", "P = assume.") + f"""big = {numeral(200)}. pair : nat -> nat -> nat.
t : {{unused : nat}} {{mine}} ok (pair mine big)
  = [unused] [mine]
      %unlock (rule (pair mine big)).
"""


def chain(length):
    """Lemmas that call each other, down to one that is trusted."""
    return "t : type. c : t. other : type.\n" + "".join(
        f"l{i} : t -> type. %mode l{i} +X.\n- : l{i} X{f' <- l{i - 1} X' if i else ''}.\n"
        f"%worlds () (l{i} _). {'' if i else '%trustme'} %total {{}} (l{i} _).\n" for i in range(length))


class Verdicts(Case):
    def test_a_verdict_is_shown_as_it_was_written_and_json_keeps_its_normal_form(self):
        self.check(ASKING)
        for command in (["audit", "t"], ["verdicts"]):
            self.assertIn("#1 P of pair mine big : nat\n      where mine : nat\n      at a.lfp:6\n", self.lfdb(*command))
        [verdict] = self.json("audit", "t")["verdicts"]
        self.assertRegex(verdict["subject"], r"^pair x \(s \(s")
        self.assertEqual(verdict["written"], {"judgement": "mine : nat ⊢ pair mine big : nat", "file": "a.lfp", "line": 6})

    def test_the_place_follows_a_statement_that_is_only_laid_out_anew(self):
        self.check(ASKING)
        self.assertEqual(self.check(ASKING.replace("[mine]\n", "[mine]\n\n\n"))["checked"], 0)
        self.assertIn("at a.lfp:8\n", self.lfdb("audit", "t"))

    def test_a_long_term_is_wrapped_and_elided_unless_it_is_wanted_whole(self):
        self.check(NAT.replace("P.", "P = assume.") + f"t = %unlock (rule {numeral(900).replace(')', ' )')}).")
        narrow = {**os.environ, "COLUMNS": "70"}
        short = self.lfdb("audit", "t", env=narrow)
        self.assertLessEqual(max(map(len, short.splitlines())), 70)
        self.assertIn("--full", short)
        self.assertEqual(self.lfdb("audit", "t", "--full", env=narrow).count("(s"), 900 + 899, "the statement and the verdict")

    def test_refusals_and_counter_models_have_the_users_names(self):
        [error] = self.check(ASKING, "--oracle", "P=never", status=1)["diagnostics"]
        self.assertIn("asked of: mine : nat ⊢ pair mine big : nat", error["message"])
        self.example("smt")
        self.write("b.lfp", "a : {left} {right} |- right < left = [left] [right] %unlock (by-smt _).\n"
                   "b : |- B < A = %unlock (by-smt _).")
        errors = self.json("check", "sources.cfg", "b.lfp", status=1)["diagnostics"]
        for error, names in zip(errors, (("right", "left"), ("B", "A")), strict=True):
            self.assertRegex(error["message"], r"counter-model: %s = .*, %s = " % names)


class Lemmas(Case):
    def test_paths_go_from_lemma_to_lemma_and_lose_their_middle(self):
        self.check(chain(12), name="a.elf")
        self.assertIn("via l11 → l10 → l9 → … 6 more … → l2 → l1 → l0\n", self.lfdb("audit", "l11"))
        self.assertIn("l9 → l8 → l7", self.lfdb("audit", "l11", "--full"))

    def test_clauses_have_their_family_and_line_and_their_own_direction(self):
        self.write("a.elf", chain(2) + "f : t -> type. forward : l0 X -> l1 X -> f X. backward : f X <- l1 X <- l0 X.")
        self.lfdb("check", self.folder.resolve() / "a.elf")
        self.assertRegex(self.lfdb("users", "l0"), r"(?m)^l1 \(line 6\) +object +\w+ +a.elf:6$")
        self.assertEqual(self.names("users", "l1")[0], "-")
        self.assertIn("forward : l0 X -> l1 X -> f X.\nbackward : f X <- l1 X <- l0 X.", self.lfdb("show", "f", "--elaborated"))
        self.assertIn("backward : f X <- l1 X <- l0 X.", self.lfdb("search", "f _"))
        self.assertEqual(self.json("show", "backward")["type"], "l0 X -> l1 X -> f X")

    def test_a_metatheorem_has_a_statement(self):
        self.example("necessity")
        self.lfdb("check", "sources.cfg")
        self.assertEqual(self.json("show", "collapse")["statement"],
                         "for all      A\n             D : true A\nthere exists P : plain A\nin each context made of the blocks hypothesis")
        self.assertIn("there exists P : plain A", self.lfdb("audit", "collapse"))
        self.assertIsNone(self.json("show", "plain")["statement"])

    def slice(self, name):
        text = self.lfdb("export", "--only", name)
        (self.folder / "slice.db").unlink(missing_ok=True)
        self.check(text, "--db", "slice.db", name="slice.lfp")
        return text

    def test_a_slice_is_proved_again(self):
        self.example("type-safety")
        self.lfdb("check", "sources.cfg")
        text = self.slice("preservation")
        self.assertEqual(self.json("audit", "preservation", "--deny", "all", "--db", "slice.db")["theorem"], "proved")
        self.assertNotRegex(text, "progress|unstuck|steps")

    def test_a_slice_keeps_notation_blocks_shadowed_names_and_assumptions(self):
        self.check("u : type. t : type. + : t -> t -> t. %infix left 1 +. %block b : block {x : t}. %block unused : block {y : u}.\n"
                   "erased = t. f : t -> type. %mode f +X. - : f (X + (Y : erased)). %worlds (b) (f _). %trustme %total {} (f _).\n"
                   "g = f. f : u -> type. top : t -> type. %mode top +X. %query 0 1 top X. %worlds (b) (top _).\n", name="a.elf")
        self.assertNotRegex(self.slice("g"), r"unused|top|\bu\b")
        self.assertEqual(self.json("audit", "f", "--db", "slice.db")["theorem"], "assumed")
        self.lfdb("merge", "lfdb.db", "--db", "merged.db")
        self.assertIn("no Twelf source", self.lfdb("export", "--only", "g", "--db", "merged.db", status=2))

    def test_a_slice_keeps_a_subordination_that_another_statement_made_first(self):
        for first in ("early : (a -> b) -> type.", "%block early : block {f : a -> b}."):
            self.check(f"a : type. b : type. {first} %freeze b. late : (a -> b) -> type.", name="a.elf")
            self.assertIn("early", self.slice("late"))


class OtherPrograms(Case):
    def typeset(self, text):
        self.write("tree.tex", text)
        log = self.lfdb("-halt-on-error", "-interaction=batchmode", "-draftmode", "tree.tex", program="pdflatex", status=None)
        log += (self.folder / "tree.log").read_text(errors="replace")
        self.assertEqual(self.status, 0, log[-1500:])
        self.assertEqual(re.findall("Overfull.*|Missing character.*", log), [])

    def inside_a_document(self, parts):
        preamble = r"\documentclass{article}\usepackage[margin=1cm]{geometry}\usepackage{bussproofs}\begin{document}"
        return "\n".join([preamble, *parts, r"\end{document}"])

    def test_latex_of_the_last_and_the_largest_declaration_of_each_example(self):
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        parts = []
        for config in sorted(self.folder.glob("examples/*/sources.cfg")):
            if config.parent.name == "coq" and not HAS_COQ:
                continue
            settings = config.with_name("lfdb.ini")
            self.lfdb("check", config, *["--config", settings] * settings.exists())
            [largest] = self.json("sql", "SELECT d.hash FROM declarations d, subterms(d.id) GROUP BY d.id ORDER BY count(*) DESC LIMIT 1")
            parts += [self.lfdb("derive", item["hash"], "--format", "latex") for item in (self.json("list")[-1], largest)]
        self.assertGreater(len(parts), 14)
        self.typeset(self.inside_a_document(parts))

    def test_latex_and_graphviz_with_any_names(self):
        names = ["Λ₀→∀", "é中𝔸", "\\end$&#^~_`'<>|", "&amp;\\N", "x" * 300]
        self.check("t : type.\n" + "".join(f"{name} : t -> t.\n" for name in names) + f"it = [x] {' ('.join(names)} x{')' * 4}.")
        self.typeset(self.lfdb("derive", "it", "--format", "latex"))
        picture = self.lfdb("-Tjson", program="dot", input=self.lfdb("deps", "it", "--format", "dot"))
        for name in names:
            self.assertIn('"text": "%s"' % name.replace("\\", "\\\\"), picture)
