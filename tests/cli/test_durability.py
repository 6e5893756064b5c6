"""Nothing is lost: kills, full disks, read-only files, other processes and other formats."""

import contextlib
import hashlib
import json
import os
import resource
import shutil
import signal
import sqlite3
import time

from harness import LFDB, NAT, ROOT, Case, theorems

OLD = NAT + theorems([0])
NEW = OLD + "".join(theorems([i]) + "".join(f"c{i}-{j} : ok N -> ok (s N).\n" for j in range(150)) for i in range(1, 12))
SIZES = (7, 7 + 11 * 151)


class Interruptions(Case):
    def setUp(self):
        super().setUp()
        self.oracle()
        self.check(OLD)
        self.asked()
        self.copy_database("lfdb.db", "old.db")
        self.write("a.lfp", NEW)

    def survivors(self, log_name="asked.log"):
        """The size of the snapshot, once the database has been found whole."""
        log = self.folder / log_name
        asked = log.read_text().count("\n") if log.exists() else 0
        log.unlink(missing_ok=True)
        verified = self.json("verify")
        self.assertIn(verified["declarations"], SIZES)
        self.assertGreaterEqual(verified["verdicts"] - 1, asked - 1, "only the question in hand may be lost")
        return verified["declarations"]

    def interrupt(self, number, points):
        start = time.monotonic()
        self.lfdb("check")
        duration = time.monotonic() - start
        self.assertEqual(self.survivors(), SIZES[1])
        hits = 0
        for attempt in range(20 * points):
            self.copy_database("old.db", "lfdb.db")
            # An oracle outlives a killed check, and may log its question during the next attempt.
            log_name = f"asked-{attempt}.log"
            with self.start("check", env={**os.environ, "ASKED_LOG": log_name}) as process:
                time.sleep(duration * (attempt * 0.618 % 1))
                process.send_signal(number)
            hits += process.returncode == -number
            self.survivors(log_name)
            if attempt % 10 == 0:
                self.assertEqual(self.json("check")["declarations"], SIZES[1])
                self.asked()
            if hits == points:
                return
        self.fail(f"only {hits} signals arrived in time")

    def test_sigkill(self):
        self.interrupt(signal.SIGKILL, 300)

    def test_ctrl_c(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        self.interrupt(signal.SIGINT, 20)

    def test_a_full_disk(self):
        outcomes = set()
        for kilobytes in (40, 80, 160, 320, 640, 1280, 2560, 100_000):
            self.copy_database("old.db", "lfdb.db")
            text = self.lfdb("check", status=None, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (kilobytes << 10,) * 2))
            self.assertTrue(self.status == 0 or "lfdb.db" in text, text)
            outcomes.add((self.status, self.survivors()))
        self.assertEqual(outcomes, {(2, SIZES[0]), (0, SIZES[1])})

    def test_a_read_only_file_or_folder(self):
        # Permissions do not bind the superuser, and the build may be out of another user's reach.
        options = {"user": 65534, "program": shutil.copy(LFDB, self.folder)} if os.geteuid() == 0 else {}
        before = (self.folder / "lfdb.db").read_bytes()
        for file_mode, folder_mode in ((0o444, 0o777), (0o666, 0o555)):
            (self.folder / "lfdb.db").chmod(file_mode)
            self.folder.chmod(folder_mode)
            self.assertIn("read-only", self.lfdb("check", status=2, **options))
            self.assertEqual(self.json("verify", **options)["declarations"], SIZES[0])
            self.folder.chmod(0o700)
            self.assertEqual((self.folder / "lfdb.db").read_bytes(), before)
            self.assertEqual(list(self.folder.glob("lfdb.db-*")), [])

    def test_a_second_writer_waits_with_a_message_and_readers_do_not(self):
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db", isolation_level=None)) as first:
            first.execute("BEGIN IMMEDIATE")
            second = self.start("check")
            self.assertIn("waiting for another process", second.stderr.readline())
            self.assertEqual(len(self.json("list")), SIZES[0])
        self.assertEqual((second.wait(60), self.survivors()), (0, SIZES[1]))

    def test_no_lock_is_held_while_an_oracle_thinks_and_gc_waits_for_the_check(self):
        self.oracle('q["id"] == 5 and (open("thinking", "w"), [time.sleep(0.01) for _ in iter(lambda: os.path.exists("go"), True)])')
        slow = self.start("check", "--timeout", "100")
        self.wait_for((self.folder / "thinking").exists)
        self.assertNotIn("waiting", self.lfdb("check", self.write("b.elf", "b : type."), "--library", "other"))
        collector = self.start("gc")
        self.assertIn("waiting for the checks", collector.stderr.readline())
        self.write("go", "")
        self.assertEqual((slow.wait(60), collector.wait(60)), (0, 0))
        self.assertRegex(collector.stdout.read(), "removed 0 snapshots, 0 constants and 0 verdicts")
        self.assertEqual(self.json("verify")["declarations"], SIZES[1] + 1)

    def test_writers_and_readers_at_once(self):
        self.write("old.lfp", OLD)
        for database in ("lfdb.db", "new.db") * 3:
            if database == "new.db":
                (self.folder / database).unlink(missing_ok=True)
            writers = [self.start("check", file, "--db", database) for file in ("a.lfp", "old.lfp", "a.lfp")]
            readers = [self.start("list", "--json") for _ in range(3)]
            for reader in readers:
                self.assertIn(len(json.loads(reader.communicate()[0])), SIZES)
            self.assertEqual([writer.communicate()[1] * writer.returncode for writer in writers], ["", "", ""])
            self.assertIn(self.json("verify", "--db", database)["declarations"], SIZES)


class Formats(Case):
    def test_other_files_are_refused_untouched(self):
        self.check("a : type.", "--db", "newer.db")
        self.sql("PRAGMA user_version = 99", database="newer.db")
        self.sql("CREATE TABLE mine (x)", database="other.db")
        self.write("text.db", "not a database\n" * 100)
        for name, message in (("newer.db", "newer lfdb"), ("other.db", "not an lfdb database"), ("text.db", "not an lfdb database")):
            before = {path.name: path.read_bytes() for path in self.folder.iterdir()}
            for words in (["check", "a.lfp"], ["list"], ["gc"]):
                self.assertIn(message, self.lfdb(*words, "--db", name, status=2))
            self.assertEqual({path.name: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_only_check_and_merge_create_a_database(self):
        for command in ("libraries", "list", "show a", "search a", "deps a", "users a", "derive a", "audit", "verdicts",
                        "impact 1", "revoke 1", "confirm --with never", "solve a", "query ?-a.", "sql 1", "report site",
                        "export", "log", "diff", "verify", "backup b.db", "drop a", "gc", "stats", "merge other.db"):
            self.assertIn("there is no database", self.lfdb(*command.split(), status=2))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_database_of_each_format_opens_whole(self):
        for fixture in sorted((ROOT / "tests/cli/fixtures").glob("format-*.sql")):
            (self.folder / "lfdb.db").unlink(missing_ok=True)
            with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db")) as connection:
                connection.executescript(fixture.read_text())
            self.assertEqual(self.json("verify", "--oracles")["declarations"], 17 if fixture.stem == "format-1" else 21)
            self.assertEqual([(v["predicate"], v["standing"], v["path"]) for v in self.json("audit", "main", status=1)["verdicts"]],
                             [("Found", "stale" if fixture.stem == "format-1" else "holds", ["main"]),
                              ("Yes", "revoked", ["main", "leap"])])
            self.assertEqual([d["name"] for d in self.json("diff")["declarations"]], ["main"])
            self.assertEqual([claim["status"] for claim in self.json("show", "ok")["claims"]],
                             ["unchecked" if fixture.stem == "format-1" else "checked"])
            self.assertEqual(self.check("(check (next 41 _))", "--base", "lfsc", "--library", "new", name="a.plf")["checked"], 1)
        self.assertEqual(self.sql("PRAGMA user_version"), [(int(fixture.stem.removeprefix("format-")),)])

    def test_addresses_are_as_documented_and_pinned(self):
        def digest(*parts):
            return hashlib.sha256(b"".join(parts)).digest()

        def text(value):
            return bytes([len(value)]) + value

        def term(form, *rest):
            return digest(bytes([0, form]), *rest)

        def constant(name, role, *terms):
            return digest(text(b"constant"), text(name), bytes([role]), *terms)

        nat = constant(b"nat", 0, term(0))
        identity = constant(b"id", 3, term(1, term(3, nat), term(3, nat)), term(2, term(4, b"\0")))
        self.check("nat : type. id = [x : nat] x. nat : type.")
        self.assertEqual([item["hash"] for item in self.json("list")],
                         [nat.hex(), identity.hex(), digest(text(b"repeated constant"), nat, b"\1").hex()])
        self.assertEqual(identity.hex(), "81437a1b91e08b16edde9bb8cc50656a400f372c80fe194e7dbc0a10d973050a")
