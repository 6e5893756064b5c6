#!/usr/bin/env python3
"""The share of a folder of cvc5 proofs' distinct trust steps that a solver confirms, by reason."""

import json
import tempfile
from collections import Counter
from pathlib import Path

from measure import existing, heading, parser_for, row, run


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--solver", default="z3")
    parser.add_argument("--least", type=int, default=100, help="rarer reasons share a row")
    parser.add_argument("signatures", type=existing, nargs="+", help="cvc5's signatures, or a .cfg that lists them")
    parser.add_argument("proofs", type=existing, help="a folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        database = ("--db", Path(scratch, "lfdb.db"))
        run(options.lfdb, "check", *database, "--library", "base", *options.signatures)
        run(options.lfdb, "check", *database, "--base", "base", "--each", options.proofs)
        cost = run(options.lfdb, "confirm", *database, "--with", f"smt:{options.solver}", "--timeout", "3", "--json")
    result = json.loads(cost.output[cost.output.index("{"):])
    outside = Counter(step["remark"] for step in result["unconfirmed"] if "outside the supported" in step["evidence"])
    totals: dict[str, Counter[str]] = {}
    for tally in sorted(result["remarks"], key=lambda tally: -int(tally["assumptions"])):
        reason = tally.pop("remark")
        name = f"`{reason}`" if tally["assumptions"] >= options.least else "others"
        totals.setdefault(name, Counter()).update(tally, outside=outside[reason])
    totals["all"] = sum(totals.values(), Counter())
    heading("reason", "steps", "in the supported theories", "confirmed", "share of those", "refuted")
    for name, total in totals.items():
        inside = total["assumptions"] - total["outside"]
        row(name, f"{total['assumptions']:,}", f"{inside:,}", f"{total['confirmed']:,}",
            f"{total['confirmed'] / max(inside, 1):.1%}", total["refuted"])
    print(f"\n`confirm` took {cost.seconds:.0f} s.")


if __name__ == "__main__":
    main()
