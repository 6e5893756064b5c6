#!/usr/bin/env python3
"""lfdb beside Twelf on one library: from nothing, unchanged, and after an edit."""

import itertools
import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import Cost, existing, heading, medians, parser_for, replace_database, row, run

LEAF = """SELECT d.name, d.file, d.line FROM declarations d WHERE d.kind = 'object'
    AND d.id NOT IN (SELECT used FROM dependencies) ORDER BY d.rank, d.position"""


class Comparison:
    def __init__(self, lfdb: Path, twelf: Path, config: Path, lf_only: Path, scratch: Path) -> None:
        self.lfdb, self.twelf, self.lf_only = lfdb, twelf, lf_only
        self.folder = Path(shutil.copytree(config.parent, scratch / "library", copy_function=shutil.copyfile))
        self.config = config.name
        self.database = scratch / "lfdb.db"
        self.fresh = itertools.count()
        self.cold()
        self.files = [self.folder / file["path"] for file in self.ask("SELECT path FROM placement ORDER BY rank")]
        leaves = self.ask(LEAF)
        self.leaf = next(leaf for leaf in leaves[len(leaves) // 2:] if self.starts_its_line(leaf))

    def ask(self, sql: str) -> Any:
        return json.loads(run(self.lfdb, "sql", "--json", "--db", self.database, sql).output)

    def starts_its_line(self, leaf: dict[str, Any]) -> bool:
        lines = (self.folder / leaf["file"]).read_bytes().split(b"\n")
        return bool(lines[leaf["line"] - 1].split()[:2] == [leaf["name"].encode(), b":"])

    def check(self, checked: int | None = None) -> Cost:
        cost = run(self.lfdb, "check", "--json", "--db", self.database, self.config, folder=self.folder)
        if checked is not None and json.loads(cost.output)["checked"] != checked:
            sys.exit(f"expected to check {checked} declarations: {cost.output}")
        return cost

    def peer(self) -> Cost:
        cost = run(self.twelf, given=f"set chatter 0\nmake {self.lf_only}\nquit\n")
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
        file = self.folder / self.leaf["file"]
        original = file.read_bytes()
        lines = original.split(b"\n")
        lines[self.leaf["line"] - 1] = b"edited-%d" % next(self.fresh) + lines[self.leaf["line"] - 1].lstrip()
        file.write_bytes(b"\n".join(lines))
        cost = self.check(1)
        file.write_bytes(original)
        return cost


def main() -> None:
    parser = parser_for(__doc__, rounds=5)
    parser.add_argument("--twelf", type=existing, required=True, help="a Twelf server")
    parser.add_argument("config", type=existing, help="the library's .cfg, which lists only files in its folder")
    parser.add_argument("lf_only", type=existing, help="the .cfg of a copy without metatheory, for Twelf")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        both = Comparison(options.lfdb, options.twelf, options.config, options.lf_only, Path(scratch))
        costs = medians(options.rounds, {
            "Twelf": both.peer, "empty database": both.cold, "nothing changed": lambda: both.check(0),
            "one added to the first file": both.add, "one leaf edited": both.edit, "sha256sum": both.hash_files})
    heading("case", "ms", "MB", "times Twelf's speed")
    for name, cost in costs.items():
        row(name, f"{cost.seconds * 1000:.1f}", f"{cost.megabytes:.0f}", f"{costs['Twelf'].seconds / cost.seconds:.1f}")


if __name__ == "__main__":
    main()
