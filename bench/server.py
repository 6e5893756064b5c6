#!/usr/bin/env python3
"""The language server on one library: keystrokes in clauses, hovers, definitions, and memory."""

import json
import random
import re
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from measure import existing, heading, parser_for, row, run

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests/cli"))
Editor = import_module("editor").Editor

CLAUSES = """SELECT file, line, family FROM declarations WHERE kind = 'object'
  AND family IN (SELECT family FROM claims WHERE directive = 'total') ORDER BY rank, position"""


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def checked_copy(lfdb: Path, config: Path, scratch: Path) -> Path:
    folder = Path(shutil.copytree(config.parent, scratch.resolve() / "library", copy_function=shutil.copyfile))
    folder.chmod(0o755)
    run(lfdb, "check", config.name, folder=folder)
    return folder


def rows_of(lfdb: Path, folder: Path, query: str) -> Any:
    return json.loads(run(lfdb, "sql", "--json", query, folder=folder).output)


def megabytes(editor: Any) -> str:
    return f"{int(re.findall(r'VmRSS:[^0-9]*([0-9]+)', Path(f'/proc/{editor.process.pid}/status').read_text())[0]) / 1024:.0f}"


def keystroke(editor: Any, file: str, line: int) -> None:
    """A letter at the start of a clause renames it, so the clause and its claims are checked again."""
    editor.change(file, "x", (line, 0))
    editor.diagnostics(file)


def measure_latency(editor: Any, clauses: list[tuple[str, int]]) -> None:
    times: dict[str, list[float]] = {"keystroke to diagnostics": [], "first hover after it": [], "hover": [], "definition": []}
    for file, line in clauses:
        editor.open(file)
        editor.settle(file)
        times["keystroke to diagnostics"].append(milliseconds(lambda: keystroke(editor, file, line)))
        times["first hover after it"].append(milliseconds(lambda: editor.settle(file)))
        for word in list(re.finditer(r"[^\s:.()\[\]{}]+", (editor.folder / file).read_text("latin-1").split("\n")[line]))[:4]:
            for method in ("hover", "definition"):
                times[method].append(milliseconds(lambda: editor.at(method, file, line, word.start() + 1)))
        editor.change(file, "", (line, 0), (line, 1))
    heading("ms for", "median", "worst")
    for name, all_times in times.items():
        row(name, f"{statistics.median(all_times):.1f}", f"{max(all_times):.1f}")


def measure_memory(editor: Any, file: str, line: int, edits: int) -> None:
    heading("edits", "MB")
    length = 0
    for done in range(1, edits + 1):
        editor.change(file, f"x{done}", (line, 0), (line, length))
        length = len(f"x{done}")
        editor.diagnostics(file)
        if done % 20 == 0:
            editor.settle(file)
        if done % max(1, edits // 5) == 0:
            row(str(done), megabytes(editor))


def main() -> None:
    parser = parser_for(__doc__, rounds=40)
    parser.add_argument("--edits", type=int, default=10_000, help="how many to watch the memory over")
    parser.add_argument("config", type=existing, help="the library's .cfg, which lists only files in its folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = checked_copy(options.lfdb, options.config, Path(scratch))
        rows = rows_of(options.lfdb, folder, CLAUSES)
        clauses = [(item["file"], item["line"] - 1) for item in rows]
        editor = Editor(options.lfdb, folder)
        chosen = random.Random(1).sample(clauses, options.rounds)
        measure_latency(editor, chosen)
        measure_memory(editor, *min(chosen, key=clauses.index), options.edits)
        editor.close()


if __name__ == "__main__":
    main()
