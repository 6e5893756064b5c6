#!/usr/bin/env python3
"""lfdb, with the signature stored, beside Ethos on a folder of cvc5's CPC proofs."""

import tempfile
from pathlib import Path

from generate import write_cpc_proof
from measure import Cost, existing, parser_for, run
from proofs import Comparison, unpack


def main() -> None:
    parser = parser_for(__doc__, rounds=3)
    parser.add_argument("--ethos", type=existing, required=True)
    parser.add_argument("signatures", type=existing, nargs="+", help="Cpc.eo and expert/CpcExpert.eo")
    parser.add_argument("proofs", type=existing, help="a folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)

        def ethos(proof: Path) -> Cost:
            """It takes neither the `unsat` nor the parentheses around the commands. Removing them is not timed."""
            with proof.open("rb") as whole, (scratch / "bare.cpc").open("wb") as bare:
                bare.writelines(line for line in whole if line.strip() not in (b"unsat", b"(", b")"))
            return run(options.ethos, *(f"--include={path}" for path in options.signatures), scratch / "bare.cpc")

        proofs = unpack(options.proofs, "*.cpc*", scratch / "proofs")
        both = Comparison(options.lfdb, options.signatures, scratch, "Ethos", ethos)
        both.show_folder(proofs, options.rounds)
        for size in (5_000_000, 50_000_000):
            write_cpc_proof(scratch / "generated.cpc", size)
            both.show_generated(scratch / "generated.cpc", options.rounds)
        both.show_largest(proofs, options.rounds)


if __name__ == "__main__":
    main()
