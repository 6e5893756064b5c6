#!/usr/bin/env python3
"""How each command's time grows from n to 10n, on chains, wide families and many errors. Linear is 10 or less."""

import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measure import heading, parser_for, row

PRELUDE = "nat : type. z : nat. s : nat -> nat. p : nat -> type. pz : p z. %predicate P = assume. rule : {n} %lock P n p n.\n"
TIME_LIMIT = 60


def repeated(start: str, each: str, end: str) -> Callable[[int], str]:
    """`@` is the line's number, and `$` the one before. Each library ends in `last`."""
    def text(size: int) -> str:
        lines = [each.replace("@", str(number)).replace("$", str(number - 1)) for number in range(1, size + 1)]
        return "\n".join([PRELUDE + start, *lines, end.replace("$", str(size))])
    return text


SHAPES = {
    "definitions": repeated("d0 = z.", "d@ = s d$.", "last = %unlock (rule d$)."),
    "aliases": repeated("d0 = z. t0 : type = p z.", "d@ = d$. t@ : type = t$. a@ : p d@ = pz. b@ : t@ = pz.",
                        "last = %unlock (rule d$)."),
    "theorems": repeated("%opaque t0 = %unlock (rule z).", "%opaque t@ : p z = t$.", "last = t$."),
    "lemmas": repeated("l0 : type. %mode l0. - : l0. %worlds () (l0). %total {} (l0).",
                       "l@ : type. %mode l@. - : l@ <- l$. %worlds () (l@). %total {} (l@).",
                       "last : type. %mode last. - : last <- l$. %worlds () (last). %total {} (last)."),
    "wide": repeated("k : type. last : k -> type. %mode last +K.", "k@ : k. c@ : last k@. %solve _ : last k@.",
                     "%worlds () (last _). %total {} (last _)."),
    "searches": repeated("k : type. in : k -> type. %predicate In = provable in. take : {x:k} %lock In x (p z).",
                         "k@ : k. c@ : in k@. t@ = %unlock (take k@).", "last = t$."),
    "verdicts": repeated("", "k@ : nat. t@ = %unlock (rule k@).", "last = t$."),
    "errors": repeated("", "a@ : p missing@. b@ : p pz. f@ : nat -> type. %mode f@ +N. %worlds () (f@ _). %total {} (f@ _).", ""),
}
# In this order, on one database.
COMMANDS = [
    ["check", "a.elf"], ["check"], ["check", "b.elf"], ["lsp"], ["list"], ["show", "last"], ["search", "p _"],
    ["deps", "--transitive", "last"], ["users", "--transitive", "nat"], ["derive", "last"], ["audit"], ["audit", "last"],
    ["verdicts"], ["impact", "--predicate", "P"], ["solve", "p z"], ["query", '?- name(D, "last"), depends(D, E).'],
    ["sql", "SELECT * FROM dependencies"], ["report", "site"], ["export"], ["export", "--only", "last"], ["diff"], ["verify"],
    ["confirm", "--predicate", "P", "--with", "closed nat"], ["test-oracle", "P"],
    ["merge", "lfdb.db", "--db", "merged.db"], ["backup", "copy.db"],
    ["revoke", "--predicate", "P", "--reason", "a test"], ["log"], ["libraries"], ["gc", "--keep", "1"], ["stats"],
    ["drop", "main"]]


def editor_session(file: Path) -> bytes:
    """Opens the file and saves it, which the server finishes before it ends."""
    document = {"uri": file.as_uri()}
    messages = [("initialize", {"capabilities": {}}, 1),
                ("textDocument/didOpen", {"textDocument": {**document, "version": 1, "text": file.read_text()}}, None),
                ("textDocument/documentSymbol", {"textDocument": document}, 2),
                ("textDocument/semanticTokens/full", {"textDocument": document}, 3),
                ("textDocument/didSave", {"textDocument": document}, None), ("shutdown", None, 4)]
    bodies = [json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters or {}, **({"id": number} if number else {})})
              for method, parameters, number in messages]
    return "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies).encode()


def seconds_of_each(lfdb: Path, text: str) -> list[float | None]:
    """None for a command that has nothing to work on."""
    times: list[float | None] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "a.elf").write_text(text)
        (folder / "b.elf").write_text("first : type.\n" + text)
        for words in COMMANDS:
            given = editor_session(folder / "b.elf") if words == ["lsp"] else b""
            start = time.perf_counter()
            try:
                status = subprocess.run([str(lfdb), *words], cwd=folder, input=given, stdout=subprocess.DEVNULL,
                                        stderr=subprocess.DEVNULL, timeout=TIME_LIMIT, check=False).returncode
            except subprocess.TimeoutExpired:
                raise SystemExit(f"{words} did not end in {TIME_LIMIT} s") from None
            if status < 0:
                raise SystemExit(f"{words} ended by signal {-status}")
            times.append(None if status == 2 else time.perf_counter() - start)
    return times


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--size", type=int, default=2000, help="n")
    parser.add_argument("shapes", nargs="*", default=list(SHAPES), help=", ".join(SHAPES))
    options = parser.parse_args()
    columns = [list(zip(*(seconds_of_each(options.lfdb, SHAPES[shape](size)) for size in (options.size, 10 * options.size))))
               for shape in options.shapes]
    heading("growth (seconds at 10n)", *options.shapes)
    for words, *pairs in zip(COMMANDS, *columns):
        row(f"`{' '.join(words)}`", *(f"{large / small:.0f} ({large:.1f})" if small and large else "" for small, large in pairs))


if __name__ == "__main__":
    main()
