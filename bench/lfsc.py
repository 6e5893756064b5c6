#!/usr/bin/env python3
"""lfdb, with the signatures stored, beside lfscc on a folder of cvc5's proofs."""

import gzip
import resource
import shutil
import statistics
import tempfile
from collections.abc import Iterable
from pathlib import Path

from generate import write_proof
from measure import Cost, existing, heading, medians, parser_for, replace_database, row, run


def total(costs: Iterable[Cost]) -> Cost:
    listed = list(costs)
    return Cost(sum(cost.seconds for cost in listed), max(cost.megabytes for cost in listed))


def unpack(source: Path, target: Path) -> list[Path]:
    """Largest first. lfscc reads no gzip, so both get plain files."""
    target.mkdir()
    for proof in source.glob("*.plf*"):
        with gzip.open(proof) if proof.suffix == ".gz" else proof.open("rb") as text:
            with (target / proof.name.removesuffix(".gz")).open("wb") as copy:
                shutil.copyfileobj(text, copy)
    return sorted(target.iterdir(), key=lambda proof: -proof.stat().st_size)


class Comparison:
    def __init__(self, lfdb: Path, lfscc: Path, config: Path, scratch: Path) -> None:
        self.lfdb, self.lfscc = lfdb, lfscc
        self.signatures = [config.parent / line for line in config.read_text().splitlines() if line[:1] not in "%"]
        self.template, self.database = scratch / "signatures.db", scratch / "lfdb.db"
        run(lfdb, "check", "--db", self.template, "--library", "base", config)

    def peer(self, proofs: list[Path]) -> Cost:
        return total(run(self.lfscc, *self.signatures, proof) for proof in proofs)

    def check(self, *words: str | Path) -> Cost:
        return run(self.lfdb, "check", "--db", self.database, "--base", "base", *words)

    def one_by_one(self, proofs: list[Path]) -> Cost:
        replace_database(self.database, self.template)
        return total(self.check("--library", proof.name, proof) for proof in proofs)

    def ratio(self, proof: Path, rounds: int) -> float:
        costs = medians(rounds, {"lfscc": lambda: self.peer([proof]), "lfdb": lambda: self.one_by_one([proof])})
        return costs["lfscc"].seconds / costs["lfdb"].seconds

    def each(self, folder: Path, jobs: int) -> Cost:
        replace_database(self.database, self.template)
        return self.check("--each", f"--jobs={jobs}", folder)


def show(title: str, costs: dict[str, Cost]) -> None:
    for name, cost in costs.items():
        row(title, name, f"{cost.seconds:.3f}", f"{cost.megabytes:.0f}", f"{costs['lfscc'].seconds / cost.seconds:.1f}")


def main() -> None:
    parser = parser_for(__doc__, rounds=3)
    parser.add_argument("--lfscc", type=existing, required=True)
    parser.add_argument("--single", type=existing, help="also time this self-contained file, into an empty database")
    parser.add_argument("signatures", type=existing, help="a .cfg that lists cvc5's signatures")
    parser.add_argument("proofs", type=existing, help="a folder")
    options = parser.parse_args()
    hard_limit = resource.getrlimit(resource.RLIMIT_STACK)[1]
    resource.setrlimit(resource.RLIMIT_STACK, (hard_limit, hard_limit))  # lfscc recurses on its own stack
    heading("proofs", "case", "s", "MB", "times lfscc's speed")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        proofs = unpack(options.proofs, scratch / "proofs")
        both = Comparison(options.lfdb, options.lfscc, options.signatures, scratch)
        show(f"all {len(proofs)}", medians(options.rounds, {
            "lfscc": lambda: both.peer(proofs),
            "a process for each": lambda: both.one_by_one(proofs),
            "`--each --jobs 1`": lambda: both.each(scratch / "proofs", 1),
            "`--each --jobs 2`": lambda: both.each(scratch / "proofs", 2)}))
        ratios = {proof.name: both.ratio(proof, options.rounds) for proof in proofs[:20]}
        generated = scratch / "generated.plf"
        for factor in (1, 10):
            write_proof(generated, factor * proofs[0].stat().st_size)
            show(f"generated, {generated.stat().st_size / 1e6:.1f} MB", medians(options.rounds, {
                "lfscc": lambda: both.peer([generated]), "lfdb": lambda: both.one_by_one([generated])}))
        if options.single:
            show(options.single.name, medians(options.rounds, {
                "lfscc": lambda: run(options.lfscc, options.single),
                "lfdb": lambda: run(options.lfdb, "check", "--db", replace_database(both.database), options.single)}))
    print()
    heading("the twenty largest, with a process each", "times lfscc's speed")
    row("geometric mean", f"{statistics.geometric_mean(ratios.values()):.2f}")
    for name in sorted(ratios, key=ratios.__getitem__):
        row(name, f"{ratios[name]:.2f}")


if __name__ == "__main__":
    main()
