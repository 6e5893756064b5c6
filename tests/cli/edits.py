"""Applies random edits to a library, and compares each check with one into an empty database.

As a program: edits.py SOURCES.cfg COUNT SEED. The folder of the .cfg is copied first.
"""

import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness import LFDB

ORACLES = ["assume", "never", "closed nat"]


class Editor:
    def __init__(self, folder, config, seed):
        self.folder, self.config, self.random = folder, config, random.Random(seed)
        self.oracle = ORACLES[0]
        self.run("check", config, database="kept.db")
        paths = [row["path"] for row in self.run("sql", "SELECT DISTINCT path FROM placement", database="kept.db")[1]]
        self.files = {path: re.split(r"(?<=\.\n)", (folder / path).read_text("latin-1")) for path in paths}
        self.good = self.state()
        self.outcomes = Counter()

    def state(self):
        return {path: list(parts) for path, parts in self.files.items()}, self.oracle

    def run(self, *words, database):
        oracle = ["--oracle", f"P={self.oracle}"] if words[0] in ("check", "audit") else []
        done = subprocess.run([LFDB, *words, *oracle, "--json", "--db", database], cwd=self.folder, capture_output=True, text=True)
        return done.returncode, json.loads(done.stdout)

    def edit(self):
        choose = self.random.choice
        parts = self.files[choose([path for path, parts in self.files.items() if parts])]
        at = self.random.randrange(len(parts))
        word = choose(re.findall(r"[^\s:.()\[\]{}%\"]+", parts[at]) or ["z"])
        kind = choose(["insert", "capital", "comment", "delete", "reorder", "shadow", "fixity", "break", "rename", "oracle",
                       "trust", "copy"])
        if kind == "delete":
            del parts[at]
        elif kind == "reorder":
            parts.insert(self.random.randrange(len(parts)), parts.pop(at))
        elif kind == "shadow":
            parts.insert(self.random.randint(at, len(parts)), parts[at])
        elif kind == "break":
            parts[at] = parts[at].replace(word, choose(parts[at].split() or ["z"]), 1)
        elif kind == "rename":
            parts[at] = re.sub(r"\b([A-Zx])\b", r"\1r", parts[at])
        elif kind == "trust":
            parts[at] = re.sub(r"(?m)^(?=%(total|worlds|reduces))", "%trustme ", parts[at])
        elif kind == "copy":
            parts.insert(at, parts[at].replace(" : ", "-copy : ", 1))
        elif kind == "oracle":
            self.oracle = choose(ORACLES)
        else:
            parts.insert(at + 1, {
                "insert": f"\nnew{self.random.randrange(5)} : type.\n", "capital": f"\n{choose('MNE')} : type.\n",
                "comment": "\n% a comment.\n", "fixity": f"\n%{choose(['infix left', 'infix right', 'prefix'])} {at % 20} {word}.\n"}[kind])

    def observe(self, database):
        status, report = self.run("check", self.config, database=database)
        seen = [status, [report.get(key) for key in ("diagnostics", "declarations", "assumed", "error")],
                [report.get(key) for key in ("claims_checked", "claims_assumed", "claims_unchecked")]]
        if status == 0:
            audit = self.run("audit", database=database)[1]
            seen += [self.run("list", database=database), audit["claims"],
                     [[v[key] for key in ("predicate", "subject", "outcome", "oracle", "path")] for v in audit["verdicts"]]]
        return seen

    def step(self):
        """Returns what the kept database shows, and what an empty one does."""
        self.edit()
        for path, parts in self.files.items():
            (self.folder / path).write_text("".join(parts), "latin-1")
        (self.folder / "empty.db").unlink(missing_ok=True)
        kept, empty = self.observe("kept.db"), self.observe("empty.db")
        self.outcomes["accepted" if kept[0] == 0 else "not accepted"] += 1
        if kept[0] == 0:
            self.good = self.state()
        elif self.random.random() < 0.8:  # repair
            self.files, self.oracle = self.good
            self.good = self.state()
        return kept, empty


def main():
    config, count, seed = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(config.parent, Path(scratch, "library"), copy_function=shutil.copyfile))
        editor = Editor(folder, config.name, seed)
        differences = sum(kept != empty for kept, empty in (editor.step() for _ in range(count)))
    print(f"{count} edits, {dict(editor.outcomes)}, {differences} differences")
    return differences > 0


if __name__ == "__main__":
    sys.exit(main())
