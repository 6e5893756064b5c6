"""Messages name the cause, and `sql` behaves as its users expect."""

import gzip
import subprocess

from harness import NAT, Case


class Causes(Case):
    def test_a_missing_folder(self):
        self.check(NAT)
        for words in (["check", "a.lfp", "--db", "nowhere/a.db"], ["backup", "nowhere/a.db"]):
            self.assertRegex(self.lfdb(*words, status=2), "there is no folder .*nowhere")

    def test_a_full_disk(self):
        (self.folder / "small").mkdir()
        if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", self.folder / "small"], capture_output=True).returncode:
            self.skipTest("only root can make a small file system")
        self.addCleanup(subprocess.run, ["umount", self.folder / "small"])
        self.check(NAT, "--db", "small/a.db")
        with self.assertRaises(OSError):
            self.write("small/filler", bytes(2 << 20))
        self.write("a.lfp", NAT + "more : type.")
        self.assertIn("disk is full", self.lfdb("check", "--db", "small/a.db", status=2))
        (self.folder / "small/filler").unlink()
        self.assertEqual(len(self.names("list", "--db", "small/a.db")), 6)

    def test_a_false_blank(self):
        self.assertIn("no-break space, U+00A0", self.error("a : type.\nb :\u00a0a."))
        self.assertIn("U+3000", self.error("a\u3000type."))
        self.assertNotIn("note", self.error("a : b."))

    def test_a_free_variable_whose_type_would_mention_a_bound_one(self):
        text = "s : type. z : s. v : s -> type. ok : {x} v x -> type. "
        self.assertIn("free variable `V` would mention the bound `x`", self.error(text + "c : {x} {y : s} ok x V."))
        self.assertNotIn("would mention", self.error(text + "c : {x : s} ok z (V : s)."))
        self.check(text + "c : {x} ok x (V x).")

    def test_an_unsupported_directive_is_one_error(self):
        for text, cause in (("%sig S = { a : type. b : a -> type. }. c : S.a.", "modules"), ("%include Lib.nat.", "modules"),
                            ('%read "other.elf". c : nat.', "modules")):
            self.assertIn(cause, self.error(text))

    def test_only_the_first_misspellings_get_a_hint(self):
        errors = self.check("natural : type. " + "c : natrual.\n" * 150, status=1)["diagnostics"]
        self.assertEqual(["did you mean" in error["message"] for error in errors], [True] * 100 + [False] * 50)

    def test_diff_says_when_gc_has_left_one_snapshot(self):
        self.check("a : type.")
        self.check("a : type. b : a.")
        self.assertNotIn("warning", self.lfdb("diff"))
        self.lfdb("gc", "--keep", 1)
        self.assertIn("no snapshot before 2 is kept", self.lfdb("diff"))
        self.assertEqual(self.json("diff", 0, 2), self.json("diff"))

    def test_gzip_may_be_padded_with_zeros_only(self):
        packed = gzip.compress(b"a : type. ") + gzip.compress(b"b : a.")
        self.assertEqual(self.check(packed + bytes(700), name="a.elf.gz")["declarations"], 2)
        self.assertIn("damaged", self.lfdb("check", self.write("a.elf.gz", packed + bytes(9) + b"more"), status=2))


class Statements(Case):
    COUNT = "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c %s) SELECT x FROM c"

    def setUp(self):
        super().setUp()
        self.check("1 : type. 01 : type.")

    def test_rows_come_as_they_are_found(self):
        for form, start in (("csv", "x\n1\n"), ("table", "x\n1\n"), ("json", '[{"x')):
            self.assertEqual(self.start("sql", self.COUNT % "", "--format", form).stdout.read(4), start)

    def test_batches_join(self):
        for count in (0, 999, 1000, 1001, 2000):
            statement = self.COUNT % f"LIMIT {count}"
            self.assertEqual(self.json("sql", statement), [{"x": x + 1} for x in range(count)])
            for form in ("csv", "table"):
                self.assertEqual(self.lfdb("sql", statement, "--format", form).split(), ["x"] + [str(x + 1) for x in range(count)])

    def test_a_parameter_that_is_a_number_compares_as_one(self):
        for text, kind in (("12", "integer"), ("-3", "integer"), ("2.50", "real"), ("007", "text"), ("1e5", "text"), ("1.2.3", "text")):
            self.assertEqual(self.json("sql", "SELECT typeof(?) AS kind", f"--parameter={text}"), [{"kind": kind}])
        for name in ("1", "01"):
            self.assertEqual(self.names("sql", "SELECT name FROM declarations WHERE name = ?", "-p", name), [name])

    def test_pragmas_may_read_and_not_set(self):
        self.assertEqual(self.json("sql", "PRAGMA Journal_Mode"), [{"journal_mode": "wal"}])
        self.assertIn("name", self.names("sql", "PRAGMA TABLE_INFO(libraries)"))
        for pragma in ("user_version = 9", "query_only(0)", "journal_mode = DELETE", "WAL_CHECKPOINT", "optimize"):
            self.assertIn("read-only", self.lfdb("sql", "PRAGMA " + pragma, status=2))
