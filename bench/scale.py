#!/usr/bin/env python3
"""How time, memory and file size grow with a generated library."""

import tempfile
from pathlib import Path

from generate import write_library
from measure import Cost, heading, median, parser_for, replace_database, row, run


def measure_size(lfdb: Path, declarations: int, rounds: int, folder: Path) -> None:
    write_library(folder, declarations)
    database = folder / "lfdb.db"

    def check() -> Cost:
        return run(lfdb, "check", "--db", database, folder / "sources.cfg")

    def cold() -> Cost:
        replace_database(database)
        return check()

    def edit(number: int) -> Cost:
        with (folder / "part0.elf").open("a") as file:
            print(f"added{number} : nat = s z.", file=file)
        return check()

    first = median([cold() for _ in range(rounds)])
    size = database.stat().st_size
    edits = [edit(number) for number in range(max(rounds, 5))]
    growth = (database.stat().st_size - size) / len(edits)
    row(f"{declarations:,}", f"{first.seconds / declarations * 1e6:.1f}", f"{first.megabytes * 2**20 / declarations:.0f}",
        f"{size / declarations:.0f}", f"{median(edits).seconds * 1000:.0f}", f"{growth / 1000:.0f}")


def main() -> None:
    parser = parser_for(__doc__, rounds=3)
    parser.add_argument("sizes", type=int, nargs="*", default=[10_000, 100_000, 1_000_000])
    options = parser.parse_args()
    heading("declarations", "µs each", "bytes of memory each", "bytes of file each", "ms for an edit", "kB for an edit")
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as scratch:
            measure_size(options.lfdb, size, options.rounds, Path(scratch))


if __name__ == "__main__":
    main()
