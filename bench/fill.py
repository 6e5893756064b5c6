#!/usr/bin/env python3
"""Fill, on one library: blanks the last output of random clauses, and asks the language server to fill it."""

import random
import re
import statistics
import tempfile
from pathlib import Path
from typing import Any

from measure import existing, heading, parser_for, row
from server import CLAUSES, Editor, checked_copy, milliseconds, rows_of

MODES = "SELECT family, text FROM claims WHERE directive = 'mode'"
TOKEN = re.compile(r"%\{.*?\}%|%[ \t%][^\n]*|%(?=\n)|[:.()\[\]{}]|[^\s:.()\[\]{}%]+", re.S)
CLIENT: dict[str, Any] = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}


def conclusion(text: str, start: int) -> list[tuple[int, int]]:
    """The spans of the head and the arguments in the conclusion of the clause that starts here."""
    items: list[tuple[int, int]] = []
    depth = begin = 0
    for token in TOKEN.finditer(text, start):
        word = token.group()
        if word.startswith("%"):
            continue
        if word in (".", "<-") and depth == 0:
            break
        if depth == 0:
            begin = token.start()
        depth += (word in "([{") - (word in ")]}")
        if depth == 0 and word in (":", "->", "}"):
            items = []
        elif depth == 0:
            items.append((begin, token.end()))
    return items


def last_output(text: str, line: int, modes: str) -> tuple[int, int] | None:
    """Of a clause whose conclusion is its family and then one argument for each mode."""
    items = conclusion(text, sum(len(one) + 1 for one in text.split("\n")[:line - 1]))
    signs = re.findall(r"\s([-+*])", modes)
    if "-" not in signs or len(items) != len(signs) + 1 or text[slice(*items[0])] != modes.split()[1]:
        return None
    span = items[len(signs) - signs[::-1].index("-")]
    return None if text[slice(*span)] == "_" else span


def try_fill(editor: Any, file: str, text: str, span: tuple[int, int]) -> tuple[str, float]:
    editor.open(file, text[:span[0]] + "_" + text[span[1]:])
    editor.settle(file)
    place = {"line": text.count("\n", 0, span[0]), "character": span[0] - text.rfind("\n", 0, span[0]) - 1}
    actions: list[Any] = []
    time = milliseconds(lambda: actions.extend(editor.ask(
        "textDocument/codeAction", {**editor.document(file), "range": {"start": place, "end": place}, "context": {"diagnostics": []}})))
    fills = [edit["newText"] for action in actions if action["title"].startswith("Fill") for [edit] in action["edit"]["changes"].values()]
    if not fills:
        return ("not filled" if editor.diagnostics(file) else "inferred, so no goal"), time
    editor.change(file, text[:span[0]] + fills[0] + text[span[1]:])
    return ("filled, with a later error" if editor.diagnostics(file) else "filled, and its file checks"), time


def main() -> None:
    parser = parser_for(__doc__, rounds=200)
    parser.add_argument("config", type=existing, help="the library's .cfg, which lists only files in its folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = checked_copy(options.lfdb, options.config, Path(scratch))
        clauses = rows_of(options.lfdb, folder, CLAUSES)
        modes = {claim["family"]: claim["text"] for claim in rows_of(options.lfdb, folder, MODES)}
        random.Random(1).shuffle(clauses)
        editor = Editor(options.lfdb, folder, CLIENT)
        results: list[tuple[str, float]] = []
        for clause in clauses:
            text = (folder / clause["file"]).read_text("latin-1")
            if span := last_output(text, clause["line"], modes[clause["family"]]):
                results.append(try_fill(editor, clause["file"], text, span))
                editor.change(clause["file"], text)
            if len(results) == options.rounds:
                break
        editor.close()
    heading("outcome", "clauses", "median ms", "worst ms")
    for name in [*sorted({outcome for outcome, _ in results}), "all"]:
        times = [time for outcome, time in results if name in (outcome, "all")]
        row(name, str(len(times)), f"{statistics.median(times):.0f}", f"{max(times):.0f}")


if __name__ == "__main__":
    main()
