"""Proved claims: what is reused, audited, verified and shared."""

import re

from edits import Editor
from harness import Case

DATA = """nat : type.
z : nat.
s : nat -> nat.
bool : type.
yes : bool.
no : bool.
"""
LEMMAS = """half : nat -> nat -> type.
%mode half +N -H.
half/0 : half z z.
half/1 : half (s z) z.
half/2 : half (s (s N)) (s H) <- half N H.
%worlds () (half _ _).
%total N (half N _).
not : bool -> bool -> type.
%mode not +A -B.
not/yes : not yes no.
not/no : not no yes.
%block var : block {b:bool} {u:not b b}.
%worlds (var) (not _ _).
%total {} (not _ _).
%unique not +A -1B.
pred : nat -> nat -> type.
%mode pred +N -M.
pred/z : pred z z.
pred/s : pred (s N) N.
%worlds () (pred _ _).
%total {} (pred _ _).
%reduces M <= N (pred N M).
"""
THEOREMS = """quarter : nat -> nat -> type.
%mode quarter +N -Q.
- : quarter N Q <- half N H <- half H Q.
%worlds () (quarter _ _).
%total {} (quarter _ _).
main : nat -> bool -> type.
%mode main +N -B.
main/z : main z yes.
main/s : main (s N) C <- quarter N Q <- pred N M <- main M B <- not B C.
%worlds () (main _ _).
%total N (main N _).
"""
FILES = {"data.elf": DATA, "lemmas.elf": LEMMAS, "theorems.elf": THEOREMS}


class Claims(Case):
    def setUp(self):
        super().setUp()
        self.write("sources.cfg", "\n".join(FILES))
        self.first = self.edited("", "")

    def edited(self, old, new, *words, **options):
        self.assertIn(old, "".join(FILES.values()))
        for name, text in FILES.items():
            self.write(name, text.replace(old, new))
        return self.json("check", "sources.cfg", "--explain", *words, **options)

    def proved_again(self, old, new, **options):
        return {item["name"]: item["reason"] for item in self.edited(old, new, **options)["claim_explanations"]}

    def test_all_are_proved_once(self):
        self.assertEqual((self.first["claims_checked"], self.first["claims_unchecked"], self.first["oracle_calls"]), (18, 0, 0))
        self.assertEqual(self.edited(".\n", ".\n\n")["claims_proved"], 0)
        self.assertIn("`main` is proved total\n", self.lfdb("audit", "main", "--deny", "all"))
        self.assertEqual(self.json("verify")["claims"], 18)
        self.assertEqual(len(self.json("query", "?- total(F).")), 5)

    def test_a_new_proof_of_a_lemma_spares_its_callers(self):
        self.assertEqual(self.proved_again("half/1 : half (s z) z", "half/1 : half (s z) (s z)"),
                         dict.fromkeys(["%worlds () (half _ _).", "%total N (half N _)."], "the clauses of `half` changed"))

    def test_a_new_constructor_concerns_only_the_claims_that_split_its_family(self):
        report = self.edited("no : bool.", "no : bool. maybe : bool.", status=1)
        self.assertEqual(report["claims_proved"], 0)
        [error] = report["diagnostics"]
        self.assertEqual((error["file"], error["line"]), ("lemmas.elf", 14))
        self.assertIn("- : not maybe B.", error["message"])

    def test_a_lemma_that_promises_less_fails_its_callers(self):
        [error] = self.edited("%reduces M <= N (pred N M).", "", status=1)["diagnostics"]
        self.assertIn("not shown: M < s N", error["message"])

    def test_a_missing_case_can_be_pasted_in(self):
        [error] = self.edited("half/1 : half (s z) z.\n", "", status=1)["diagnostics"]
        [clause] = re.findall(r"- : .*", error["message"])
        self.edited("half/1 : half (s z) z.", clause.replace(" H", " z"))

    def test_a_mode_error_points_at_its_variable(self):
        [error] = self.edited("<- half H Q", "<- half Typo Q", status=1)["diagnostics"]
        self.assertEqual((error["line"], error["column"]), (3, THEOREMS.splitlines()[2].index("H Q") + 1))

    def test_an_audit_follows_lemmas_to_what_is_assumed(self):
        self.assertEqual(self.edited("%total N (half", "%trustme %total N (half")["claims_proved"], 0)
        audit = self.json("audit", "main", "--deny", "all", status=1)
        self.assertEqual((audit["theorem"], [claim["line"] for claim in audit["claims"]]), ("conditional", [7]))
        self.assertIn("main → quarter → half", self.lfdb("audit", "main"))
        self.assertEqual(self.json("audit", "not", "--deny", "all")["theorem"], "proved")
        self.assertEqual([(c["status"], c["old"]["status"]) for c in self.json("diff")["claims"]], [("assumed", "checked")])

    def test_a_lock_that_is_not_handled_leaves_the_claim_and_its_callers_unchecked(self):
        report = self.edited("half/0 : half z z.", "%predicate P. half/0 : (%lock P z half z z) -> half z z.")
        self.assertEqual({d["severity"] for d in report["diagnostics"]}, {"warning"})
        self.assertEqual(self.json("audit", "main", "--deny", "unchecked", status=1)["theorem"], "unchecked")

    def test_without_fuel_a_claim_is_undecided(self):
        self.assertIn("fuel", self.edited("", "", "--fuel", 60, "--db", "new.db", status=3)["diagnostics"][0]["message"])

    def test_no_claims_proves_nothing_and_nothing_builds_on_it(self):
        report = self.edited("half/0 : half z z.", "", "--no-claims")
        self.assertEqual((report["claims_checked"], report["claims_unchecked"]), (0, 18))
        top = self.check("t : type. %mode t. - : t <- half z H. %worlds () (t). %total {} (t).", "--base", "main", "--library", "top")
        self.assertEqual(top["claims_checked"], 0)
        self.lfdb("check", status=1)

    def test_a_base_stays_frozen_until_it_is_thawed(self):
        for words in ((), ("--no-claims",)):
            self.assertIn("frozen", self.check("omega : nat.", "--base", "main", "--library", "top", *words,
                                               status=1)["diagnostics"][0]["message"])
        self.check("%thaw nat. omega : nat.", "--base", "main", "--library", "top")
        self.assertEqual(self.json("audit", "half", "--library", "top", "--deny", "assumed", status=1)["theorem"], "assumed")
        self.lfdb("audit", "not", "--library", "top", "--deny", "all")
        rows = self.json("sql", "SELECT c.library, d.name, c.status FROM claims c JOIN declarations d"
                                " ON d.id = c.family AND d.library = c.library WHERE directive = 'total' AND name IN ('half', 'not')")
        self.assertEqual([row for row in rows if row["status"] != "checked"], [{"library": "top", "name": "half", "status": "assumed"}])
        self.assertEqual(len(rows), 4)

    def test_derive_shows_the_cases(self):
        [tree] = self.json("derive", "half")["claims"]
        self.assertEqual([case["depth"] for case in tree["cases"]], [0, 1, 1, 2, 2])

    def test_merge_proves_them_again(self):
        self.lfdb("merge", "lfdb.db", "--db", "mine.db")
        self.assertEqual(self.json("audit", "main", "--db", "mine.db", "--deny", "all")["theorem"], "proved")
        self.assertEqual(self.json("verify", "--db", "mine.db")["claims"], 18)
        self.check("omega : nat.", "--base", "main", "--library", "top", "--db", "mine.db", status=1)

    def test_stored_splits_still_replay_after_a_new_unique(self):
        lemma = (" same : not A B -> not A C -> type. %mode same +D +E. - : same not/yes not/yes. - : same not/no not/no."
                 " %worlds () (same _ _). %total {} (same _ _).")
        for unique in ("", "%unique not +A -1B."):
            self.assertIn("%total {} (same _ _).", self.proved_again("%unique not +A -1B.", unique + lemma))
            self.lfdb("verify")

    def test_verify_and_merge_believe_no_stored_claim(self):
        self.edited("%total N (half", "%trustme %total N (half")
        self.copy_database("lfdb.db", "good.db")
        for damage in ("UPDATE claim SET status = 'checked'", "UPDATE proof SET splits = x'00'", "DELETE FROM theory",
                       "UPDATE theory SET journal = substr(journal, 1, length(journal) - 3)", "DELETE FROM claim_family"):
            with self.subTest(damage):
                self.copy_database("good.db", "lfdb.db")
                self.sql(damage)
                self.lfdb("verify", status=1)
                self.lfdb("merge", "lfdb.db", "--db", "mine.db", status=1)

    def test_after_random_edits_every_check_equals_one_from_nothing(self):
        for seed in range(3):
            for name, text in {**FILES, "sources.cfg": "\n".join(FILES)}.items():
                self.write(f"{seed}/{name}", text)
            editor = Editor(self.folder / str(seed), "sources.cfg", seed)
            for step in range(70):
                self.assertEqual(*editor.step(), f"seed {seed}, step {step}")
            self.assertGreater(min(editor.outcomes["accepted"], editor.outcomes["not accepted"]), 5)
