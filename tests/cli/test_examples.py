"""The case studies: their theorems, their counterexamples and their memo."""

import os
import re
import shutil
import unittest

from harness import HAS_COQ, Case


class Study:
    name = ""
    variants = 100

    def setUp(self):
        super().setUp()
        self.example(self.name)
        self.first = self.json("check", "sources.cfg")

    def test_theorems_rest_on_verdicts_and_on_no_assumption(self):
        self.assertGreater(self.first["oracle_calls"], 0)
        self.assertEqual({v["outcome"] for v in self.json("audit", "--deny", "assumed")["verdicts"]}, {"holds"})
        self.assertGreater(self.json("verify", "--oracles")["oracle_calls"], 0)

    def test_each_counterexample_is_refused_for_its_reason(self):
        lines = (self.folder / "refused.lfp").read_text().splitlines()
        reasons = [line.removeprefix("% refused: ") for line in lines if line.startswith("% refused: ")]
        errors = self.json("check", "sources.cfg", "refused.lfp", status=1)["diagnostics"]
        self.assertEqual(len(errors), len(reasons))
        for reason, error in zip(reasons, errors):
            self.assertIn(reason, error["message"])

    def test_a_second_run_and_a_renamed_copy_ask_nothing_and_start_nothing(self):
        # Each program is behind a script that leaves a trace when it starts.
        for program in ("z3", "cvc5", "python3"):
            script = self.write(f"bin/{program}", f'#!/bin/sh\n: >started\nPATH="${{PATH#*:}}"\nexec {program} "$@"\n')
            (self.folder / script).chmod(0o755)
        watched = {**os.environ, "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}"}
        self.lfdb("check", "sources.cfg", env=watched)
        self.assertEqual((self.folder / "started").exists(), (self.folder / "lfdb.ini").exists())
        (self.folder / "started").unlink(missing_ok=True)

        (self.folder / "copy").mkdir()
        shutil.copy(self.folder / "sources.cfg", self.folder / "copy")
        theorem = self.json("audit")["verdicts"][-1]["path"][0]
        for file in self.folder.glob("*.lfp"):
            text = re.sub(rf"(?<![^\s(]){re.escape(theorem)}(?![^\s).])", "renamed", file.read_text())
            self.write(f"copy/{file.name}", text)
        for config, library, checks in (("sources.cfg", "main", False), ("copy/sources.cfg", "copy", True)):
            report = self.json("check", config, "--library", library, env=watched)
            self.assertEqual((report["oracle_calls"], report["checked"] > 0), (0, checks))
        self.assertFalse((self.folder / "started").exists())

    def test_its_oracles_are_well_behaved(self):
        for predicate in self.names("list", "--kind", "predicate"):
            self.assertGreater(self.json("test-oracle", predicate, "--count", self.variants)["variants"], 0)

    def test_export_checks_again(self):
        self.write("again.lfp", self.json("export")["text"])
        again = self.json("check", "again.lfp", "--db", "again.db")
        self.assertEqual(again["declarations"], self.first["declarations"])


class Fitch(Study, Case):
    name = "fitch"

    def test_members_of_the_set_of_normalizing_terms(self):
        self.assertEqual([self.json("show", name)["type"] for name in ("identity-in-Λ", "Ω-in-Λ")], ["T identity in Λ", "T Ω in Λ"])


class CallByValue(Study, Case):
    name = "call-by-value"


class Affine(Study, Case):
    name = "affine"


class Linear(Study, Case):
    name = "linear"


class Smt(Study, Case):
    name = "smt"

    def test_the_model_is_the_witness(self):
        self.assertIn("neg 1", self.json("show", "solved")["type"])


class S4(Study, Case):
    name = "s4"


class Hoare(Study, Case):
    name = "hoare"


@unittest.skipUnless(HAS_COQ, "it needs Coq: scripts/packages all")
class Coq(Study, Case):
    name = "coq"
    variants = 5

    def test_the_evidence_is_a_script_that_coq_accepts(self):
        [verdict] = self.json("audit", "no-gap")["verdicts"]
        self.assertIn("forall x0 : Z", verdict["evidence"])
        self.lfdb(self.write("Evidence.v", verdict["evidence"]), program="coqc")


class Parity(Study, Case):
    name = "parity"


class SquareRoot(Study, Case):
    name = "square-root"

    def test_a_guarded_use_postpones_the_call(self):
        audit = self.json("audit", "root-plus-one", "--deny", "open", status=1)
        self.assertEqual((audit["verdicts"], audit["open_locks"][0]["predicate"]), ([], "SQRT"))
        self.assertTrue(self.json("audit", "one-plus-one")["verdicts"][0]["witness"])


class Metatheorems(Case):
    def test_they_are_proved(self):
        for folder, theorem in (("type-safety", "safety"), ("necessity", "collapse")):
            self.example(folder)
            self.assertEqual(self.json("check", "sources.cfg")["diagnostics"], [])
            self.assertEqual(self.json("audit", theorem, "--deny", "all")["theorem"], "proved")
        self.lfdb("test-oracle", "Closed")
