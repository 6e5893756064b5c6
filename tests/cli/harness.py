"""Runs the program in a temporary folder, as a user would."""

import contextlib
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LFDB = os.environ.get("LFDB", str(ROOT / "build/lfdb"))
os.environ.pop("LFDB_DB", None)
os.environ.pop("COLUMNS", None)
HAS_COQ = "LFDB_TEST_COQ" in os.environ or shutil.which("coqc") is not None

NAT = """nat : type. z : nat. s : nat -> nat.
ok : nat -> type. %predicate P. rule : {n} %lock P n ok n.
"""

# Logs each question, and answers as `reply` says.
ORACLE = """import json, os, sys, time
for line in sys.stdin:
    q = json.loads(line)
    with open(os.environ.get("ASKED_LOG", "asked.log"), "a") as log:
        log.write(line)
    reply = {"id": q["id"], "verdict": "holds"}
    %s
    print(json.dumps(reply), flush=True)
"""


def numeral(value):
    return "(s " * value + "z" + ")" * value


def theorems(values):
    return "".join(f"t{value} = %unlock (rule {numeral(value)}).\n" for value in values)


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="lfdb-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def example(self, name):
        shutil.copytree(ROOT / "examples" / name, self.folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.db*"))

    def oracle(self, behaviour="pass"):
        self.write("oracle.py", ORACLE % behaviour)
        self.write("lfdb.ini", f"[P]\noracle = exec:{sys.executable} -S oracle.py\n")

    def asked(self):
        """The questions since the last call."""
        log = self.folder / "asked.log"
        lines = log.read_text().splitlines() if log.exists() else []
        log.unlink(missing_ok=True)
        return [json.loads(line) for line in lines]

    def lfdb(self, *words, status=0, program=LFDB, **options):
        """Standard output, then standard error."""
        done = subprocess.run([program, *map(str, words)], cwd=self.folder, capture_output=True, text=True,
                              timeout=120, **options)
        if status is not None:
            self.assertEqual(done.returncode, status, (done.stdout + done.stderr)[-3000:])
        self.status = done.returncode
        return done.stdout if "--json" in words else done.stdout + done.stderr

    def json(self, *words, **options):
        return json.loads(self.lfdb(*words, "--json", **options))

    def check(self, text, *words, name="a.lfp", **options):
        return self.json("check", self.write(name, text), *words, **options)

    def error(self, text, *words):
        """The message of the one error that refuses the text."""
        [diagnostic] = self.check(text, *words, status=1)["diagnostics"]
        return diagnostic["message"]

    def names(self, *words):
        return [item["name"] for item in self.json(*words)]

    def start(self, *words, **options):
        process = subprocess.Popen([LFDB, *words], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                   text=True, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def sql(self, statement, *parameters, database="lfdb.db"):
        """Through stock SQLite, which can also write."""
        with contextlib.closing(sqlite3.connect(self.folder / database)) as connection, connection:
            return connection.execute(statement, parameters).fetchall()

    def copy_database(self, source, target):
        for suffix in ("-wal", "-shm"):
            (self.folder / (target + suffix)).unlink(missing_ok=True)
        shutil.copy(self.folder / source, self.folder / target)

    def wait_for(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline, "it never happened")
            time.sleep(0.005)
