#!/usr/bin/env python3
"""lfdb beside Twelf on one library: from nothing, unchanged, and after an edit."""

import itertools
import json
import shutil
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import Cost, existing, heading, medians, parser_for, replace_database, row, run

# Of the theorems that no other family has as an index, the one that most clauses call.
LEMMA_CLAUSE = """WITH lemma AS (
    SELECT family AS id FROM claims WHERE directive = 'total' EXCEPT SELECT family FROM claims WHERE directive = 'unique'
    EXCEPT SELECT used FROM dependencies JOIN declarations ON id = declaration WHERE kind = 'family'),
  calls AS (SELECT used, count(*) AS count FROM dependencies WHERE used IN lemma GROUP BY used)
  SELECT d.name, d.file, d.line FROM declarations d JOIN calls ON used = d.family
  WHERE d.kind = 'object' ORDER BY count DESC, d.rank, d.position LIMIT 1"""


class Comparison:
    def __init__(self, lfdb: Path, twelf: Path, config: Path, scratch: Path) -> None:
        self.lfdb, self.twelf = lfdb, twelf
        self.folder = Path(shutil.copytree(config.parent, scratch / "library", copy_function=shutil.copyfile))
        self.config = config.name
        self.database = scratch / "lfdb.db"
        self.fresh = itertools.count()
        self.cold()
        self.files = [self.folder / file["path"] for file in self.ask("SELECT DISTINCT path FROM placement ORDER BY rank")]
        [self.clause] = self.ask(LEMMA_CLAUSE)

    def ask(self, sql: str) -> Any:
        return json.loads(run(self.lfdb, "sql", "--json", "--db", self.database, sql).output)

    def check(self, checked: int | None = None) -> Cost:
        cost = run(self.lfdb, "check", "--json", "--db", self.database, self.config, folder=self.folder)
        if checked is not None and json.loads(cost.output)["checked"] != checked:
            sys.exit(f"expected to check {checked} declarations: {cost.output}")
        return cost

    def peer(self, *options: str) -> Cost:
        cost = run(self.twelf, *options, given=f"set chatter 0\nset unsafe true\nmake {self.config}\nquit\n", folder=self.folder)
        if "ABORT" in cost.output:
            sys.exit(f"Twelf rejects the library:\n{cost.output[-2000:]}")
        return cost

    def cold(self) -> Cost:
        replace_database(self.database)
        return self.check()

    def hash_files(self) -> Cost:
        return run("sha256sum", *self.files)

    def add(self) -> Cost:
        first = self.files[0]
        first.write_bytes(b"added-%d : type.\n" % next(self.fresh) + first.read_bytes())
        cost = self.check(1)
        first.write_bytes(first.read_bytes().split(b"\n", 1)[1])
        return cost

    def edit(self) -> Cost:
        file = self.folder / self.clause["file"]
        original = file.read_bytes()
        start = len(b"\n".join(original.split(b"\n")[:self.clause["line"] - 1]))
        copy = re.split(rb"(?<=\.)\s", original[start:].lstrip(), maxsplit=1)[0]
        file.write_bytes(b"%s\nadded-%d%s%s" % (original[:start], next(self.fresh), copy, original[start:]))
        cost = self.check(1)
        file.write_bytes(original)
        return cost


def main() -> None:
    parser = parser_for(__doc__, rounds=5)
    parser.add_argument("--twelf", type=existing, required=True, help="a Twelf server, built with Poly/ML")
    parser.add_argument("config", type=existing, help="the library's .cfg, which lists only files in its folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        both = Comparison(options.lfdb, options.twelf, options.config, Path(scratch))
        costs = medians(options.rounds, {
            "Twelf": both.peer, "Twelf, large heap": lambda: both.peer("--minheap", "300"),
            "empty database": both.cold, "nothing changed": lambda: both.check(0),
            "one added to the first file": both.add, "one clause added to a lemma": both.edit, "sha256sum": both.hash_files})
    best = min(costs["Twelf"].seconds, costs["Twelf, large heap"].seconds)
    heading("case", "ms", "MB", "times Twelf's speed")
    for name, cost in costs.items():
        row(name, f"{cost.seconds * 1000:.1f}", f"{cost.megabytes:.0f}", f"{best / cost.seconds:.1f}")


if __name__ == "__main__":
    main()
