"""lfdb beside another checker of solvers' proofs: what lfsc.py and cpc.py share."""

import gzip
import resource
import shutil
import statistics
from collections.abc import Callable, Iterable
from pathlib import Path

from measure import Cost, heading, medians, replace_database, row, run


def total(costs: Iterable[Cost]) -> Cost:
    listed = list(costs)
    return Cost(sum(cost.seconds for cost in listed), max(cost.megabytes for cost in listed))


def unpack(source: Path, pattern: str, target: Path) -> list[Path]:
    """Largest first. No peer reads gzip, so both get plain files."""
    target.mkdir()
    for proof in source.glob(pattern):
        with gzip.open(proof) if proof.suffix == ".gz" else proof.open("rb") as text:
            with (target / proof.name.removesuffix(".gz")).open("wb") as copy:
                shutil.copyfileobj(text, copy)
    return sorted(target.iterdir(), key=lambda proof: -proof.stat().st_size)


class Comparison:
    """`peer` checks one proof, with whatever it needs of the signatures."""

    def __init__(self, lfdb: Path, signatures: list[Path], scratch: Path, name: str, peer: Callable[[Path], Cost]) -> None:
        self.lfdb, self.name, self.peer = lfdb, name, peer
        self.template, self.database = scratch / "signatures.db", scratch / "lfdb.db"
        run(lfdb, "check", "--db", self.template, "--library", "base", *signatures)
        hard_limit = resource.getrlimit(resource.RLIMIT_STACK)[1]
        resource.setrlimit(resource.RLIMIT_STACK, (hard_limit, hard_limit))  # a peer recurses on its own stack

    def check(self, *words: str | Path) -> Cost:
        return run(self.lfdb, "check", "--db", self.database, "--base", "base", *words)

    def one_by_one(self, proofs: list[Path]) -> Cost:
        replace_database(self.database, self.template)
        return total(self.check("--library", proof.name, proof) for proof in proofs)

    def each(self, folder: Path, jobs: int) -> Cost:
        replace_database(self.database, self.template)
        return self.check("--each", f"--jobs={jobs}", folder)

    def of_one(self, proof: Path, rounds: int) -> dict[str, Cost]:
        return medians(rounds, {self.name: lambda: self.peer(proof), "lfdb": lambda: self.one_by_one([proof])})

    def show(self, title: str, costs: dict[str, Cost]) -> None:
        for case, cost in costs.items():
            row(title, case, f"{cost.seconds:.3f}", f"{cost.megabytes:.0f}", f"{costs[self.name].seconds / cost.seconds:.1f}")

    def show_folder(self, proofs: list[Path], rounds: int) -> None:
        heading("proofs", "case", "s", "MB", f"times {self.name}'s speed")
        self.show(f"all {len(proofs)}", medians(rounds, {
            self.name: lambda: total(map(self.peer, proofs)),
            "a process for each": lambda: self.one_by_one(proofs),
            "`--each --jobs 1`": lambda: self.each(proofs[0].parent, 1),
            "`--each --jobs 2`": lambda: self.each(proofs[0].parent, 2)}))

    def show_generated(self, proof: Path, rounds: int) -> None:
        self.show(f"generated, {proof.stat().st_size / 1e6:.1f} MB", self.of_one(proof, rounds))

    def show_largest(self, proofs: list[Path], rounds: int) -> None:
        costs = {proof.name: self.of_one(proof, rounds) for proof in proofs[:20]}
        ratios = {name: cost[self.name].seconds / cost["lfdb"].seconds for name, cost in costs.items()}
        print()
        heading("the twenty largest, with a process each", f"times {self.name}'s speed")
        row("geometric mean", f"{statistics.geometric_mean(ratios.values()):.2f}")
        for name in sorted(ratios, key=ratios.__getitem__):
            row(name, f"{ratios[name]:.2f}")
