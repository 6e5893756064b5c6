"""Whole-process timing, shared by the benchmarks."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Word = str | Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # peak resident
    output: str = ""


def run(*words: Word, given: str = "", folder: Path | None = None) -> Cost:
    """Runs a command once, and ends the benchmark unless it succeeds."""
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+", errors="replace") as output:
        source.write(given)
        source.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(words, stdin=source, stdout=output, stderr=output, cwd=folder)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = status
        output.seek(0)
        text = output.read()
    if status != 0:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{text[-2000:]}")
    return Cost(seconds, usage.ru_maxrss / 1024, text)


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(statistics.median(cost.seconds for cost in costs),
                statistics.median(cost.megabytes for cost in costs), costs[-1].output)


def medians(rounds: int, cases: dict[str, Callable[[], Cost]]) -> dict[str, Cost]:
    """The cases take turns, so that a slow spell of the machine falls on them all."""
    costs: dict[str, list[Cost]] = {name: [] for name in cases}
    for _ in range(rounds):
        for name, case in cases.items():
            costs[name].append(case())
    return {name: median(costs[name]) for name in cases}


def replace_database(database: Path, template: Path | None = None) -> Path:
    for suffix in ("", "-wal", "-shm"):
        Path(f"{database}{suffix}").unlink(missing_ok=True)
    if template:
        shutil.copy(template, database)
        with database.open("rb") as copy:
            os.fsync(copy.fileno())
    return database


def parser_for(description: str | None, rounds: int | None = None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--lfdb", type=existing, default=Path(__file__).resolve().parents[1] / "build/lfdb")
    if rounds is not None:
        parser.add_argument("--rounds", type=int, default=rounds)
    return parser


def existing(text: str) -> Path:
    if not os.path.exists(text):
        raise argparse.ArgumentTypeError(f"there is no {text}")
    return Path(text).resolve()


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))
