"""merge, backup, drop, gc and stats."""

import os

from harness import NAT, Case, theorems

THEIRS = NAT + theorems([1, 2]) + "%query 1 1 nat. %mode ok +N. "


class Merge(Case):
    def setUp(self):
        super().setUp()
        self.oracle('reply.update(verdict=os.environ.get("VERDICT", "holds"), witness="s z")')
        self.check(THEIRS, "--db", "theirs.db", "--queries")
        self.asked()

    def test_a_library_arrives_whole_with_its_verdicts_marked_foreign(self):
        self.assertEqual(self.json("merge", "theirs.db")["new_verdicts"], 2)
        self.assertEqual(self.json("list"), self.json("list", "--db", "theirs.db"))
        audit = self.json("audit", "--deny", "foreign", status=1)
        self.assertEqual({(v["standing"], os.path.basename(v["origin"])) for v in audit["verdicts"]}, {("untrusted", "theirs.db")})
        self.assertEqual([claim["status"] for claim in audit["claims"]], ["unchecked"])
        self.lfdb("verify")
        self.check("more = t1.", "--base", "main", "--library", "top", status=3)

    def test_foreign_verdicts_are_reused_only_on_trust(self):
        self.lfdb("merge", "theirs.db")
        self.assertEqual(self.check(NAT + theorems([1]), "--library", "own")["oracle_calls"], 1)
        self.assertIsNone(self.json("audit", "--library", "own")["verdicts"][0]["origin"])
        self.lfdb("merge", "theirs.db", "--trust")
        self.assertEqual(self.check(THEIRS, "--library", "own")["oracle_calls"], 0)
        self.assertIn("foreign: merged from", self.lfdb("audit", "t2", "--library", "own"))

    def test_witnesses_come_along(self):
        text = NAT + "some : %lock P {n} ok n. w = %unlock some."
        self.check(text, "--db", "theirs.db")
        self.lfdb("merge", "theirs.db", "--trust")
        self.assertEqual(self.check(text, "--library", "own")["oracle_calls"], 0)

    def test_what_a_text_elaborates_to_is_not_taken_on_trust(self):
        self.lfdb("merge", "theirs.db", "--trust")
        self.assertEqual(self.check(THEIRS, "--queries")["reused"], 0)

    def test_merging_again_adds_nothing_and_no_library_is_overwritten(self):
        self.check("mine : type.")
        self.assertEqual(self.json("merge", "theirs.db")["libraries"][0]["name"], "main@theirs")
        rows = [(table["name"], table["rows"]) for table in self.json("stats")["tables"]]
        self.assertFalse(self.json("merge", "theirs.db")["libraries"][0]["changed"])
        self.assertEqual([(table["name"], table["rows"]) for table in self.json("stats")["tables"]], rows)
        self.check(THEIRS + "newer : type.", "--db", "theirs.db")
        self.lfdb("merge", "theirs.db")
        self.assertEqual((self.names("libraries"), self.names("list")), (["main", "main@theirs"], ["mine"]))
        self.assertIn("newer", self.names("list", "--library", "main@theirs"))

    def test_conflicts_are_reported_and_our_answer_stands(self):
        self.check(NAT + theorems([1]), status=1, env={**os.environ, "VERDICT": "fails"})
        self.check(NAT + theorems([2]))
        self.lfdb("revoke", 2, "--reason", "doubt", "--db", "theirs.db")
        messages = " ".join(conflict["message"] for conflict in self.json("merge", "theirs.db", "--trust")["conflicts"])
        self.assertRegex(messages, "`fails` here .* `holds` there.*revoked there: doubt")
        self.check(NAT + theorems([1]), status=1)


class Housekeeping(Case):
    def setUp(self):
        super().setUp()
        self.oracle()
        for value in (1, 2, 3):
            self.check(NAT + f"c{value} : nat. t = %unlock (rule c{value}).")

    def test_backup(self):
        self.lfdb("backup", "copy.db")
        self.assertEqual(self.json("verify", "--db", "copy.db"), self.json("verify"))
        self.assertIn("exists already", self.lfdb("backup", "a.lfp", status=2))

    def test_gc_keeps_snapshots_and_verdicts_unless_told(self):
        self.check(NAT + "orphan : type. bad : nope.", status=1)
        self.assertEqual(self.json("gc")["removed"]["constant"], 1)
        self.assertEqual(self.json("gc", "--keep", 2)["removed"]["snapshot"], 1)
        self.assertEqual(len(self.json("diff")["declarations"]), 3)
        self.assertEqual([v["subject"] for v in self.json("verdicts")], ["c1", "c2", "c3"])
        self.assertEqual(self.check(NAT + "c1 : nat. t = %unlock (rule c1).")["oracle_calls"], 0)
        self.lfdb("revoke", 2)
        self.lfdb("gc", "--keep", 1, "--verdicts")
        self.assertEqual([v["subject"] for v in self.json("verdicts")], ["c1", "c2"])
        self.assertEqual((self.json("verify")["ok"], self.json("check")["checked"]), (True, 0))

    def test_dropping_a_base_leaves_what_was_built_on_it(self):
        self.check("more = t.", "--base", "main", "--library", "top")
        self.lfdb("drop", "main")
        self.lfdb("gc")
        self.assertEqual((self.names("libraries"), self.json("verify")["declarations"]), (["top"], 9))
        self.lfdb("drop", "top")
        self.lfdb("gc", "--verdicts")
        stats = self.json("stats")
        self.assertEqual({table["rows"] for table in stats["tables"]}, {0})
        self.assertEqual(stats["bytes"], (self.folder / "lfdb.db").stat().st_size)
        self.lfdb("drop", "top", status=2)
