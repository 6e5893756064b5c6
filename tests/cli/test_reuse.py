"""What an edit rechecks, and the commands around that."""

import json
import os
import pty
import subprocess

from edits import Editor
from harness import LFDB, NAT, Case, theorems

LIBRARY = """nat : type.
z : nat.
s : nat -> nat.
+ : nat -> nat -> nat.
%infix left 10 +.
eq : nat -> nat -> type.
refl : eq N N.
double = [x] x + x.
one = s z.
sum = z + one + z.
%opaque lemma : eq (double z) (z + z) = refl.
use = lemma.
even : nat -> type.
even/z : even z.
%solve found : even M.
%predicate P.
rule : {n} %lock P n even n.
%opaque given : even z = even/z.
asked = %unlock (rule one).
main = given.
%mode even +N.
"""


class Reuse(Case):
    def setUp(self):
        super().setUp()
        self.write("lfdb.ini", "[P]\noracle = assume\n")
        self.check(LIBRARY)

    def rechecked(self, old, new, *words, **options):
        self.assertIn(old, LIBRARY)
        self.check(LIBRARY)
        report = self.check(LIBRARY.replace(old, new), "--explain", *words, **options)
        self.assertEqual(report["checked"], len(report["explanations"]))
        return {item["name"]: item["reason"] for item in report["explanations"]}

    def test_layout_rechecks_nothing_and_positions_follow(self):
        self.assertEqual(self.rechecked("z : nat.\ns : nat -> nat.", "% hm\n\ns : nat\n -> nat. z:nat.", name="b.elf"), {})
        shown = self.json("show", "z")
        self.assertEqual((shown["file"], shown["line"]), ("b.elf", 5))

    def test_a_change_rechecks_its_dependents_and_undoing_it_nothing(self):
        self.assertEqual(self.rechecked("one = s z", "one = s (s z)"),
                         {"one": "its text changed", "sum": "`one` changed", "asked": "`one` changed"})
        self.assertEqual(self.check(LIBRARY)["checked"], 0)

    def test_rechecking_stops_where_the_result_is_the_same(self):
        self.assertEqual(list(self.rechecked("[x] x + x", "[y] y + y")), ["double"])

    def test_a_new_proof_rechecks_itself_and_audits_follow_it(self):
        self.assertEqual(self.json("audit", "main")["verdicts"], [])
        self.assertEqual(list(self.rechecked("= even/z", "= %unlock (rule z)")), ["given"])
        self.assertEqual(self.json("audit", "main")["verdicts"][0]["path"], ["main", "given"])
        difference = self.json("diff")
        self.assertEqual([(d["name"], d["what"]) for d in difference["declarations"]], [("given", "proof")])
        self.assertEqual([(v["change"], v["subject"]) for v in difference["verdicts"]], [("added", "z")])

    def test_changes_at_a_distance(self):
        self.assertIn("fixity of `+`", self.rechecked("left 10", "right 10")["sum"])
        self.assertIn("`one` is now shadowed", self.rechecked("sum =", "one = z. sum =")["sum"])
        self.assertIn("`M` is now declared", self.rechecked("%solve", "M = z. %solve")["found"])
        self.assertIn("a clause", self.rechecked("even/z :", "first : even one. even/z :")["found"])
        self.assertEqual(self.rechecked("nat", "nat", "--oracle", "P=closed nat"), {"asked": "its oracle changed"})

    def test_a_revoked_verdict_is_not_reused_until_it_is_restored(self):
        [verdict] = self.json("audit")["verdicts"]
        self.assertEqual([item["name"] for item in self.json("revoke", verdict["id"], "--reason", "doubt")["impact"]], ["asked"])
        self.assertIn("doubt", self.lfdb("check", status=3))
        self.assertIn("last good snapshot", self.lfdb("audit", "asked", status=1))
        self.lfdb("revoke", "--undo", "--oracle", "assume")
        self.assertEqual(self.json("check")["checked"], 0)

    def test_content_decides_and_not_the_time_of_modification(self):
        before = os.stat(self.folder / "a.lfp")
        self.write("a.lfp", LIBRARY.replace("one = s z", "one = s s"))
        os.utime(self.folder / "a.lfp", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.lfdb("check", status=1)

    def test_a_base_needs_no_sources(self):
        (self.folder / "a.lfp").unlink()
        report = self.check("more : eq (z + z) (double z) = lemma.", "--base", "main", "--library", "top", name="b.elf")
        self.assertEqual((report["checked"], self.names("list", "--library", "top", "--own")), (1, ["more"]))

    def test_log_and_diff(self):
        self.lfdb("check")
        self.check(LIBRARY.replace("use = lemma.", "extra : type.").replace("sum = z +", "sum ="))
        self.assertEqual([entry["snapshot"] for entry in self.json("log")], [2, 1])
        self.assertEqual({d["name"]: d["change"] for d in self.json("diff", 1, 2)["declarations"]},
                         {"sum": "changed", "extra": "added", "use": "removed"})

    def test_watch_sees_a_save_by_rename(self):
        watch = self.start("watch", "--json", "--count", "2")
        self.assertEqual(json.loads(watch.stdout.readline())["checked"], 0)
        (self.folder / self.write("a.tmp", LIBRARY + "new : type.")).rename(self.folder / "a.lfp")
        self.assertEqual(json.loads(watch.communicate(timeout=60)[0])["checked"], 1)


class Scale(Case):
    def test_a_snapshot_costs_the_edited_file_and_jobs_change_nothing(self):
        files = [self.write(f"f{i}.elf", "".join(f"t{i}-{j} : type. c{i}-{j} : t{i}-{j}.\n" for j in range(20))) for i in range(30)]
        self.lfdb("check", *files, "--jobs", 2)
        self.lfdb("check", *files, "--jobs", 1, "--db", "one.db")
        self.assertEqual(self.json("list"), self.json("list", "--db", "one.db"))
        self.write("f0.elf", "new : type.\n" + (self.folder / "f0.elf").read_text())
        self.lfdb("check")
        self.assertEqual(self.sql("SELECT (SELECT count(*) FROM declaration), (SELECT count(*) FROM placement),"
                                  " (SELECT count(*) FROM constant)"), [(1200 + 41, 31, 1201)])

    def test_only_a_terminal_gets_colour_and_a_progress_bar(self):
        self.oracle("time.sleep(0.15)")
        self.write("a.lfp", NAT + theorems(range(4)) + "bad : nope.")
        ours, theirs = pty.openpty()
        subprocess.run([LFDB, "check", "a.lfp"], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=theirs,
                       env={"TERM": "xterm", "PATH": os.environ["PATH"]})
        os.close(theirs)
        with open(ours, "rb", buffering=0) as terminal:
            shown = terminal.read(1 << 16).decode()
        self.assertRegex(shown, r"\[#* *\] +\d+% a.lfp")
        self.assertIn("\033[1;31merror", shown)
        self.assertNotIn("\033", self.lfdb("check", "--refresh", status=1))


class RandomEdits(Case):
    def test_every_check_equals_one_from_nothing(self):
        for seed in range(4):
            cut = LIBRARY.index("even :")
            self.write(f"{seed}/a.lfp", LIBRARY[:cut])
            self.write(f"{seed}/b.lfp", LIBRARY[cut:])
            self.write(f"{seed}/sources.cfg", "a.lfp\nb.lfp\n")
            editor = Editor(self.folder / str(seed), "sources.cfg", seed)
            for step in range(60):
                self.assertEqual(*editor.step(), f"seed {seed}, step {step}")
            self.assertGreater(min(editor.outcomes["accepted"], editor.outcomes["not accepted"]), 5)
