#!/usr/bin/env python3
"""An lfdb oracle: reads a question from each line, and writes a line with its answer."""

import json
import sys
from typing import Any

Json = dict[str, Any]


def number(tree: Json) -> int | None:
    """The value of `s (s ... z)`, or None for any other term."""
    value = 0
    while tree.get("const") == "s":
        value, tree = value + 1, tree["args"][0]
    return value if tree.get("const") == "z" else None


def answer(question: Json) -> Json:
    # `Even` is asked of a number, `Half` of an object of type `half-of N`.
    is_even = question["predicate"] == "Even"
    n = number(question["subject_tree"] if is_even else question["type_tree"]["args"][0])
    if n is None:
        # A variable could be replaced by any number, so nothing may hold of it.
        return {"verdict": "fails", "evidence": "not a numeral"}
    if n % 2 == 1:
        return {"verdict": "fails", "evidence": f"{n} is odd"}
    if question["ask"] == "witness":
        return {"verdict": "holds", "witness": "half " + "(s " * (n // 2) + "z" + ")" * (n // 2)}
    if not is_even:
        arguments = question["subject_tree"]["args"]
        half = number(arguments[-1]) if question["subject_tree"].get("const") == "half" else None
        if half != n // 2:
            return {"verdict": "fails", "evidence": f"{half} is not half of {n}"}
    return {"verdict": "holds", "evidence": f"{n} = 2 * {n // 2}"}


if __name__ == "__main__":
    for line in sys.stdin:
        asked = json.loads(line)
        print(json.dumps({"id": asked["id"], **answer(asked)}), flush=True)
