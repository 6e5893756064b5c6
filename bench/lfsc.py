#!/usr/bin/env python3
"""lfdb, with the signatures stored, beside lfscc on a folder of cvc5's proofs."""

import tempfile
from pathlib import Path

from generate import write_proof
from measure import existing, medians, parser_for, replace_database, run
from proofs import Comparison, unpack


def main() -> None:
    parser = parser_for(__doc__, rounds=3)
    parser.add_argument("--lfscc", type=existing, required=True)
    parser.add_argument("--single", type=existing, help="also time this self-contained file, into an empty database")
    parser.add_argument("signatures", type=existing, help="a .cfg that lists cvc5's signatures")
    parser.add_argument("proofs", type=existing, help="a folder")
    options = parser.parse_args()
    config = options.signatures
    signatures = [config.parent / line for line in config.read_text().splitlines() if line[:1] not in "%"]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        proofs = unpack(options.proofs, "*.plf*", scratch / "proofs")
        both = Comparison(options.lfdb, [config], scratch, "lfscc", lambda proof: run(options.lfscc, *signatures, proof))
        both.show_folder(proofs, options.rounds)
        for factor in (1, 10):
            write_proof(scratch / "generated.plf", factor * proofs[0].stat().st_size)
            both.show_generated(scratch / "generated.plf", options.rounds)
        if options.single:
            both.show(options.single.name, medians(options.rounds, {
                "lfscc": lambda: run(options.lfscc, options.single),
                "lfdb": lambda: run(options.lfdb, "check", "--db", replace_database(both.database), options.single)}))
        both.show_largest(proofs, options.rounds)


if __name__ == "__main__":
    main()
