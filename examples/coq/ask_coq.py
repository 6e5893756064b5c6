#!/usr/bin/env python3
"""An lfdb oracle that has Coq prove a formula of integer arithmetic, for all values of its variables."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Json = dict[str, Any]
OPERATORS = {"+": "+", "*": "*", "==": "=", "<": "<", "imp": "->"}


def term(tree: Json, variables: list[str]) -> str:
    """Only the table's symbols, digits and names of our own reach Coq. Raises KeyError on anything else."""
    if "var" in tree:
        return f"x{variables.index(tree['var'])}"
    if tree["const"] == "%numerals":
        return f"({int(tree['args'][0]['number'])})"
    operator = OPERATORS[tree["const"]]
    left, right = (term(argument, variables) for argument in tree["args"])
    return f"({left} {operator} {right})"


def prove(goal: str) -> tuple[bool, str]:
    """Whether Coq accepts a proof of it; and the script, or Coq's complaint."""
    script = f"Require Import ZArith Lia.\nOpen Scope Z_scope.\nGoal {goal}.\nProof. intros. lia. Qed."
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Goal.v").write_text(script + "\n")
        done = subprocess.run(["coqc", "Goal.v"], cwd=folder, capture_output=True, text=True)
    return (True, script) if done.returncode == 0 else (False, " ".join(done.stderr.split("Error:")[-1].split()))


def answer(question: Json) -> Json:
    try:
        binders = "".join(f"forall x{number} : {({'int': 'Z', 'prop': 'Prop'})[entry['type']]}, "
                          for number, entry in enumerate(question["context"]))
        goal = binders + term(question["subject_tree"], [entry["name"] for entry in question["context"]])
    except KeyError as unknown:
        return {"verdict": "unknown", "evidence": f"not arithmetic: {unknown}"}
    is_proved, evidence = prove(goal)
    if is_proved:
        return {"verdict": "holds", "evidence": evidence}
    is_refuted, refutation = prove(f"~ ({goal})")
    return {"verdict": "fails", "evidence": refutation} if is_refuted else {"verdict": "unknown", "evidence": evidence}


if __name__ == "__main__":
    for line in sys.stdin:
        asked = json.loads(line)
        print(json.dumps({"id": asked["id"], **answer(asked)}), flush=True)
