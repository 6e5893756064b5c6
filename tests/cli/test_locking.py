"""Checkpoints, journal modes and migrations, among other processes and with a kill at each system call that writes."""

import contextlib
import itertools
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import unittest

from harness import LFDB, ROOT, Case

# Enough for a check to write on a second connection, and to commit more than once.
LONG = "n : type.\n" + "".join(f"c{i} : n.\n" for i in range(200_000))
WRITES = ("pwrite64", "fdatasync", "fsync", "ftruncate", "fchown", "unlink", "rename")
HAS_WAL_RESET_BUG = not any(low <= sqlite3.sqlite_version_info < high for low, high in
                            (((3, 44, 6), (3, 45)), ((3, 50, 7), (3, 51)), ((3, 51, 3), (4,))))


class Store(Case):
    def files(self, pattern="lfdb.db*"):
        return sorted(path.name for path in self.folder.glob(pattern))

    def restore(self, name):
        for file in self.files():
            (self.folder / file).unlink()
        shutil.copy(self.folder / name, self.folder / "lfdb.db")

    def make_old(self, mode):
        (self.folder / "old.db").unlink(missing_ok=True)
        with contextlib.closing(sqlite3.connect(self.folder / "old.db")) as connection:
            connection.executescript((ROOT / "tests/cli/fixtures/format-1.sql").read_text() + f"PRAGMA journal_mode = {mode};")

    def assert_migrated(self):
        self.assertEqual(len(self.json("list", "--library", "main")), self.old_size)
        self.assertEqual(self.files(), ["lfdb.db", "lfdb.db.format-1.bak"])
        self.assertGreater(self.sql("PRAGMA user_version")[0][0], 1)
        self.assertEqual(self.sql("SELECT * FROM pragma_user_version, pragma_quick_check", database="lfdb.db.format-1.bak"), [(1, "ok")])

    def count_old(self):
        self.restore("old.db")
        self.old_size = len(self.json("list", "--library", "main"))


class Checkpoints(Store):
    def checkpoints(self, *words):
        """For each, whether its own thread held the write lock throughout. The locks are bytes 120 and 121 of the log's index."""
        self.lfdb("-f", "--seccomp-bpf", "-y", "-o", "trace", "-e", "trace=fcntl", LFDB, *words, program="strace")
        writer, begun, found = None, None, []
        for thread, kind, byte in re.findall(r"^(\d+) .*-shm>, F_SETLK, {l_type=F_(WRLCK|UNLCK), .*l_start=(12[01]), l_len=1}",
                                             (self.folder / "trace").read_text(), re.MULTILINE):
            if byte == "120":
                writer, begun = thread if kind == "WRLCK" else None, None
            elif kind == "WRLCK":
                begun = writer
            else:
                found.append(begun == thread)
        return found

    @unittest.skipUnless(HAS_WAL_RESET_BUG, "this SQLite needs no such care")
    def test_each_holds_the_write_lock(self):
        self.assertEqual(set(self.checkpoints("check", self.write("a.elf", LONG))), {True})
        self.assertEqual(set(self.checkpoints("gc")), {True})

    def test_a_log_that_stays_open_is_reused(self):
        self.check("a : type.")
        self.sql("CREATE TABLE ballast AS SELECT zeroblob(40000000)")
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db")) as keeps_the_log:
            keeps_the_log.execute("SELECT * FROM library").fetchall()
            for _ in range(3):
                self.lfdb("gc")
            self.assertLess((self.folder / "lfdb.db-wal").stat().st_size, 60_000_000)


class JournalModes(Store):
    def setUp(self):
        super().setUp()
        self.check("a : type.", "--db", "first.db")
        self.sql("VACUUM INTO ?", str(self.folder / "lfdb.db"), database="first.db")

    def test_a_reader_leaves_the_mode_and_a_long_check_changes_it(self):
        self.assertEqual((self.names("list"), self.sql("PRAGMA journal_mode")), (["a"], [("delete",)]))
        self.assertEqual(self.check(LONG)["declarations"], 200_001)
        self.assertEqual(self.sql("PRAGMA journal_mode"), [("wal",)])

    def test_the_change_waits_for_another_connection(self):
        for statement in ("BEGIN", "BEGIN IMMEDIATE"):
            self.sql("PRAGMA journal_mode = DELETE")
            with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db", isolation_level=None)) as other:
                other.execute(statement).execute("SELECT * FROM library").fetchall()
                writers = [self.start("check", "a.lfp", "--library", name) for name in "abc"]
                for writer in writers:
                    self.assertIn("waiting for another process", writer.stderr.readline())
            self.assertEqual([writer.wait(60) for writer in writers], [0, 0, 0])


class Migrations(Store):
    def test_several_at_once_leave_one_backup_of_the_old_format(self):
        self.make_old("wal")
        self.count_old()
        self.restore("old.db")
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db", isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            commands = [self.start(word) for word in ("libraries", "stats", "gc")]
            for command in commands:
                self.assertIn("waiting for another process", command.stderr.readline())
            self.assertEqual(self.files("*.bak*"), [], "only the one with the lock may copy")
        self.assertEqual([command.wait(60) for command in commands], [0, 0, 0])
        self.assert_migrated()


@unittest.skipUnless(os.geteuid() == 0, "it needs a second user")
class KillsAndGuests(Store):
    def setUp(self):
        super().setUp()
        self.folder.chmod(0o755)
        self.guest = {"user": 65534, "program": shutil.copy(LFDB, self.folder)}

    def kills(self, start, *words):
        """Yields after each kill. Of a long run of one call, it tries the first ones and then fewer and fewer."""
        for call in WRITES:
            for number in itertools.accumulate(1 + step // 16 * 4 for step in itertools.count()):
                self.restore(start)
                done = subprocess.run(["strace", "-f", "-o", os.devnull, "-e", f"inject={call}:signal=KILL:when={number}", LFDB, *words],
                                      cwd=self.folder, capture_output=True, text=True, timeout=120)
                if done.returncode == 0:
                    break
                self.assertEqual(done.returncode, -signal.SIGKILL, done.stderr)
                yield f"{call} {number}"

    def test_a_guest_reads_what_the_owner_does_after_a_killed_check(self):
        for mode in ("wal", "delete"):
            self.check("a : type.", "--db", "first.db")
            self.sql(f"PRAGMA journal_mode = {mode}", database="first.db")
            seen = set()
            for place in self.kills("first.db", "check", self.write("b.elf", "a : type. b : type.")):
                names = self.names_for_guest()
                self.assertEqual(names, self.names("list"), place)
                seen.add(tuple(names))
            self.assertEqual(seen, {("a",), ("a", "b")})

    def names_for_guest(self):
        return [item["name"] for item in self.json("list", "--library", "main", **self.guest)]

    def test_a_guest_reads_a_log_that_has_no_index_and_leaves_it_alone(self):
        self.check("a : type.", "--db", "first.db")
        with contextlib.closing(sqlite3.connect(self.folder / "first.db")) as keeps_the_log:
            keeps_the_log.execute("SELECT * FROM library").fetchall()
            self.check("b : type.", "--db", "first.db")
            for suffix in ("-wal", ""):
                shutil.copy(self.folder / f"first.db{suffix}", self.folder / f"lfdb.db{suffix}")
        for mode in (0o755, 0o777):
            self.folder.chmod(mode)
            self.assertEqual((self.names_for_guest(), self.files()), (["b"], ["lfdb.db", "lfdb.db-wal"]))

    def test_a_guest_reads_a_file_that_grew_while_it_waited(self):
        self.check("a : type.")
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db", isolation_level=None)) as owner:
            owner.executescript("PRAGMA locking_mode = EXCLUSIVE; CREATE TABLE ballast AS SELECT zeroblob(100000)")
            reader = self.start("-f", "-e", "trace=fcntl", "-u", "nobody", self.guest["program"], "list", executable="strace")
            self.assertTrue(any("EAGAIN" in line for line in reader.stderr))
        errors = reader.communicate(timeout=60)[1]
        self.assertEqual(reader.returncode, 0, errors[-1000:])

    def test_a_killed_migration_is_finished_by_the_next_command(self):
        for mode in ("wal", "delete"):
            self.make_old(mode)
            self.count_old()
            littered = False
            for place in self.kills("old.db", "libraries"):
                littered |= bool(self.files("*.partial*"))
                self.assertEqual(len(self.names_for_guest()), self.old_size, place)
                self.assert_migrated()
            self.assertTrue(littered)

    def test_a_killed_backup_is_whole_or_is_cleared_by_the_next(self):
        self.check("a : type.", "--db", "first.db")
        others = [self.write(name, "") for name in ("copy.mine.partial", "copy..partial", "copy.1.partial.txt", "copy2.1.partial")]
        outcomes = set()
        for place in self.kills("first.db", "backup", "lfdb.db.copy"):
            outcomes.add((self.folder / "lfdb.db.copy").exists())
            if not (self.folder / "lfdb.db.copy").exists():
                self.lfdb("backup", "lfdb.db.copy")
            self.assertEqual(self.files("lfdb.db.copy*"), ["lfdb.db.copy"], place)
            self.assertEqual(self.names("list", "--db", "lfdb.db.copy"), ["a"])
        self.assertEqual(outcomes, {False, True})
        self.lfdb("backup", "copy")
        self.assertEqual(self.files("copy*"), sorted(["copy", *others]))
