#!/usr/bin/env python3
"""What a question to an `exec:` oracle costs, over the same check with guards in place of questions."""

import json
import sys
import tempfile
from pathlib import Path

from measure import Cost, heading, medians, parser_for, replace_database, row, run

SIGNATURE = """num : type. e : num. o : num -> num. i : num -> num.
%predicate P. ok : num -> type. rule : %lock P N (ok N).
"""
ORACLE = """import sys
for line in sys.stdin:
    print('{"verdict":"holds","id":%s}' % line.split('"id":')[1].split(",")[0], flush=True)
"""


def numeral(value: int) -> str:
    return "".join("(i " if bit == "1" else "(o " for bit in f"{value:b}") + "e" + ")" * len(f"{value:b}")


def main() -> None:
    parser = parser_for(__doc__, rounds=5)
    parser.add_argument("--questions", type=int, default=10_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        asking, guarded, database = Path(name, "asking.lfp"), Path(name, "guarded.lfp"), Path(name, "lfdb.db")
        oracle = Path(name, "oracle.py")
        oracle.write_text(ORACLE)
        numerals = list(enumerate(map(numeral, range(options.questions))))
        asking.write_text(SIGNATURE + "".join(f"t{i} : ok {n} = %unlock rule.\n" for i, n in numerals))
        guarded.write_text(SIGNATURE + "".join(f"t{i} : %lock P {n} (ok {n}) = rule.\n" for i, n in numerals))

        def check(file: Path, calls: int) -> Cost:
            binding = f"P=exec:{sys.executable} {oracle}"
            cost = run(options.lfdb, "check", "--json", "--db", replace_database(database), "--oracle", binding, file)
            if json.loads(cost.output)["oracle_calls"] != calls:
                sys.exit(f"expected {calls} oracle calls: {cost.output}")
            return cost

        costs = medians(options.rounds, {"guarded": lambda: check(guarded, 0),
                                         "asking": lambda: check(asking, options.questions)})
        waiting = json.loads(run(options.lfdb, "sql", "--json", "--db", database,
                                 "SELECT avg(microseconds) AS mean FROM verdicts").output)[0]["mean"]
    each = {name: cost.seconds / options.questions * 1e6 for name, cost in costs.items()}
    heading("µs for each of", f"{options.questions:,}")
    row("a theorem that asks nothing", f"{each['guarded']:.0f}")
    row("a theorem that asks a new question", f"{each['asking']:.0f}")
    row("of that, the exchange with the oracle's process", f"{waiting:.0f}")
    row("the rest of the difference: lfdb's overhead, with a commit", f"{each['asking'] - each['guarded'] - waiting:.0f}")


if __name__ == "__main__":
    main()
