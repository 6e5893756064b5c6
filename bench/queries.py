#!/usr/bin/env python3
"""How long questions about a stored library take. The default names are those of mldef-alpha."""

import tempfile
from pathlib import Path

from measure import existing, heading, median, parser_for, row, run


def main() -> None:
    parser = parser_for(__doc__, rounds=9)
    parser.add_argument("config", type=existing)
    parser.add_argument("--theorem", default="preservation-md", help="a family that depends on much")
    parser.add_argument("--constant", default="con", help="one that much depends on")
    parser.add_argument("--pattern", default="cn-of _ t")
    options = parser.parse_args()
    questions = [
        ["show", options.theorem],
        ["audit", options.theorem],
        ["users", "--transitive", options.constant],
        ["search", options.pattern],
        ["query", f'?- name(D, "{options.constant}"), depends(U, D).'],
        ["query", f'?- name(F, "{options.theorem}"), reaches(F, G).']]
    heading("command", "lines", "ms")
    with tempfile.TemporaryDirectory() as scratch:
        database = Path(scratch, "lfdb.db")
        run(options.lfdb, "check", "--db", database, options.config)
        for words in questions:
            cost = median([run(options.lfdb, *words, "--db", database) for _ in range(options.rounds)])
            row(f"`{' '.join(words)}`", cost.output.count("\n"), f"{cost.seconds * 1000:.0f}")


if __name__ == "__main__":
    main()
