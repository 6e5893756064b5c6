#!/usr/bin/env python3
"""How time, memory and file size grow with a generated library."""

import itertools
import tempfile
from pathlib import Path

from generate import write_library
from measure import Cost, heading, median, parser_for, replace_database, row, run


def measure_size(lfdb: Path, declarations: int, rounds: int, folder: Path) -> None:
    write_library(folder, declarations)
    database = folder / "lfdb.db"
    fresh = itertools.count()

    def check() -> Cost:
        return run(lfdb, "check", "--db", database, folder / "sources.cfg")

    def cold() -> Cost:
        replace_database(database)
        return check()

    def edit(name: str) -> Cost:
        with (folder / name).open("a") as file:
            print(f"added{next(fresh)} : nat = s z.", file=file)
        return check()

    first = median([cold() for _ in range(rounds)])
    size = database.stat().st_size
    names = (folder / "sources.cfg").read_text().split()
    edits = [[edit(name) for _ in range(5)] for name in (names[0], names[len(names) // 2], names[-1])]
    growth = (database.stat().st_size - size) / 15
    row(f"{declarations:,}", f"{first.seconds / declarations * 1e6:.1f}", f"{first.megabytes * 2**20 / declarations:.0f}",
        f"{size / declarations:.0f}", *(f"{median(costs).seconds * 1000:.0f}" for costs in edits), f"{growth / 1000:.0f}")


def main() -> None:
    parser = parser_for(__doc__, rounds=3)
    parser.add_argument("sizes", type=int, nargs="*", default=[10_000, 100_000, 1_000_000])
    options = parser.parse_args()
    heading("declarations", "µs each", "bytes of memory each", "bytes of file each",
            "ms for an edit of the first file", "of the middle one", "of the last", "kB for an edit")
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as scratch:
            measure_size(options.lfdb, size, options.rounds, Path(scratch))


if __name__ == "__main__":
    main()
