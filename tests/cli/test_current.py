"""An answer is consistent and current, or is refused; and what has gone out of date is said."""

import contextlib
import json
import os
import shutil
import sqlite3
import unittest

from harness import LFDB, NAT, Case, theorems


class Backups(Case):
    def setUp(self):
        super().setUp()
        self.check(NAT)

    def test_no_copy_gets_a_name_that_has_a_log(self):
        for suffix in ("-wal", "-shm", "-journal"):
            self.write("copy.db" + suffix, "left behind")
            self.assertIn(f"copy.db{suffix} exists already", self.lfdb("backup", "copy.db", status=2))
            self.assertEqual([path.name for path in self.folder.glob("copy.db*")], ["copy.db" + suffix])
            (self.folder / ("copy.db" + suffix)).unlink()
        self.lfdb("backup", "copy.db")
        self.assertEqual([path.name for path in self.folder.glob("copy.db*")], ["copy.db"])

    def test_a_damaged_copy_is_not_called_done(self):
        [(page, size)] = self.sql("SELECT rootpage, page_size FROM sqlite_schema, pragma_page_size WHERE name = 'declaration'")
        with open(self.folder / "lfdb.db", "r+b") as file:
            file.seek((page - 1) * size)
            file.write(b"\xff" * 8)
        self.assertRegex(self.lfdb("backup", "copy.db", status=2), "damaged|malformed")
        self.assertEqual(list(self.folder.glob("copy.db*")), [])


@unittest.skipUnless(os.geteuid() == 0, "it needs a second user")
class ReadersWhoCannotWrite(Case):
    def setUp(self):
        super().setUp()
        self.check("".join(f"t{i} : type. " for i in range(3000)))
        self.folder.chmod(0o755)
        self.program = shutil.copy(LFDB, self.folder)
        self.guest = {"user": 65534, "program": self.program}

    def test_a_link_leads_to_the_log(self):
        (self.folder / "open").mkdir()
        (self.folder / "open").chmod(0o777)
        (self.folder / "open/link.db").symlink_to("../lfdb.db")
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db")) as keeps_the_log:
            keeps_the_log.execute("SELECT * FROM library").fetchall()
            self.check("new : type.")
            self.assertEqual([item["name"] for item in self.json("list", "--db", "open/link.db", **self.guest)], ["new"])

    def test_a_reader_that_a_write_overtakes_is_refused(self):
        # It stops at the full pipe, with pages still to read.
        reader = self.start("sql", "SELECT name, hex(zeroblob(200)) FROM constant UNION ALL SELECT id, hex(bytes) FROM pack",
                            "--format", "csv", user=65534, executable=self.program)
        reader.stdout.readline()
        self.check("new : type.", "--library", "other")
        self.assertIn("changed while it was read", reader.communicate(timeout=60)[1])
        self.assertEqual(reader.returncode, 2)
        self.assertEqual([item["name"] for item in self.json("libraries", **self.guest)], ["main", "other"])

    def test_a_lack_of_permission_is_named(self):
        self.assertIn("permission", self.lfdb("check", "a.lfp", "--db", "new.db", status=2, **self.guest))
        self.assertIn("permission", self.lfdb("backup", "copy.db", status=2, **self.guest))
        (self.folder / "lfdb.db").chmod(0o600)
        self.assertIn("permission", self.lfdb("list", status=2, **self.guest))


class Watching(Case):
    def watch(self, *words):
        process = self.start("watch", "--json", "--count", "2", *words)
        self.first = json.loads(process.stdout.readline())
        return lambda: json.loads(process.communicate(timeout=20)[0])

    def test_a_folder_far_above_is_replaced(self):
        second = self.watch(self.write("one/two/three/a.elf", "a : type."))
        self.write("new/two/three/a.elf", "a : type. b : type.")
        (self.folder / "one").rename(self.folder / "old")
        (self.folder / "new").rename(self.folder / "one")
        self.assertNotEqual(second(), self.first)

    def test_a_link_behind_a_link_is_repointed(self):
        self.write("v1/a.elf", "a : type.")
        self.write("v2/a.elf", "a : type. b : type.")
        (self.folder / "links").mkdir()
        for link, target in (("links/current", "../v1"), ("links/next", "../v2"), ("lib", "links/current")):
            (self.folder / link).symlink_to(target)
        second = self.watch("lib/a.elf")
        (self.folder / "links/next").rename(self.folder / "links/current")
        self.assertEqual(second()["declarations"], 2)

    def test_the_script_of_an_oracle_appears(self):
        self.oracle()
        (self.folder / "oracle.py").rename(self.folder / "later.py")
        second = self.watch(self.write("a.lfp", NAT + theorems([0])))
        (self.folder / "later.py").rename(self.folder / "oracle.py")
        self.assertEqual((self.first["snapshot"], second()["snapshot"]), (None, 1))

    def test_it_keeps_to_its_files(self):
        self.check("a : type.")
        second = self.watch()
        self.check("other : type.", name="b.elf")
        self.write("a.lfp", "a : type. b : type.")
        self.assertEqual(second()["declarations"], 2)


class Warnings(Case):
    def test_a_check_that_could_not_run_has_failed(self):
        for words in (["missing.elf"], ["a.lfp", "--base", "missing"], ["--config", "missing.ini"], ["--oracle", "P=nonsense"]):
            with self.subTest(words):
                self.check(NAT)
                self.lfdb("check", *words, status=2)
                self.assertIn("the last check of `main` failed", self.lfdb("list"))
                self.lfdb("check")
                self.assertNotIn("warning", self.lfdb("list"))

    def test_a_base_has_changed_however_far_below(self):
        def changed():
            return {library["name"]: library["changed_base"] for library in self.json("libraries")}

        self.check("a : type.", "--library", "a")
        self.check("b : a.", "--library", "b", "--base", "a", name="b.elf")
        self.check("c = b.", "--library", "c", "--base", "b", name="c.elf")
        self.assertEqual(changed(), {"a": None, "b": None, "c": None})
        self.check("a : type. more : a.", "--library", "a")
        self.assertEqual(changed(), {"a": None, "b": "a", "c": "a"})
        self.assertIn("older snapshot of its base `a`", self.lfdb("audit", "--library", "c"))
        self.lfdb("check", "--library", "b")
        self.assertEqual(changed(), {"a": None, "b": None, "c": "b"})

    def test_a_binding_names_no_predicate(self):
        for _ in range(2):
            [warning] = self.check("%predicate Even.", "--oracle", "Evn=never", "--oracle", "Even=never")["diagnostics"]
            self.assertRegex(warning["message"], "`Evn`, which is not a declared predicate\nhint: did you mean `Even`")

    def test_each_replaces_a_library_of_other_files(self):
        self.write("others/main.elf", NAT)
        self.lfdb("check", "--each", "others")
        self.write("proofs/main.elf", "a : type.")
        self.assertIn("replaces library `main`, which was made from others/main.elf", self.lfdb("check", "--each", "proofs"))
        self.assertNotIn("warning", self.lfdb("check", "--each", "./proofs"))

    def test_a_bare_check_from_elsewhere_keeps_the_bindings(self):
        self.write("project/lfdb.ini", "[P]\noracle = assume\n")
        self.check(NAT + theorems([0]), "--db", "project/lfdb.db", "--config", "project/lfdb.ini", name="project/a.lfp")
        self.assertEqual(self.json("check", "--db", "project/lfdb.db")["assumed"], 1)
        self.lfdb("check", "project/a.lfp", "--db", "project/lfdb.db", status=3)
