"""Datalog's errors, and its answers beside clingo's."""

import json
import random
import subprocess

from harness import Case

VARIABLES = "XYZW"


class RandomProgram:
    """Relation n may use those of its own layer positively, and earlier layers in any way."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.arities = [self.random.randint(1, 3) for _ in range(7)]
        self.rules = [self.atom(n, "01234") + "." for n in range(7) for _ in range(8 if n < 2 else 1)]
        self.rules += [self.rule(n) for n in range(2, 7) for _ in range(self.random.randint(1, 3))]

    def atom(self, relation, terms):
        return f"r{relation}({', '.join(self.random.choice(terms) for _ in range(self.arities[relation]))})"

    def rule(self, relation):
        chance, choose = self.random.random, self.random.choice
        earlier, with_peers = range(relation // 2 * 2), range(min(7, relation // 2 * 2 + 2))
        body = [self.atom(choose(with_peers), VARIABLES * 3 + "_1") for _ in range(self.random.randint(1, 3))]
        bound = [variable for variable in VARIABLES if variable in "".join(body)] * 3 + ["2"]
        if chance() < 0.35:
            body.append("not " + self.atom(choose(earlier), bound + ["_"]))
        if chance() < 0.3:
            body.append(f"{choose(bound)} {choose(['<', '<=', '!=', '=', '>', '>='])} {choose(bound)}")
        if chance() < 0.25 and "L" in (counted := self.atom(choose(earlier), bound + ["L"] * 8)):
            body.append(f"N = #count {{ L : {counted} }}")
            bound += ["N"] * 3
        self.random.shuffle(body)
        return f"{self.atom(relation, bound)} :- {', '.join(body)}."


class Datalog(Case):
    def setUp(self):
        super().setUp()
        self.check("a : type.")

    def test_random_programs_agree_with_clingo(self):
        answered = 0
        for seed in range(250):
            program = RandomProgram(seed)
            goal = program.atom(program.random.randrange(2, 7), "ABCABC12")
            columns = [variable for variable in "ABC" if variable in goal]
            rules = "\n".join(program.rules)
            ours = sorted([row[column] for column in columns] for row in self.json("query", f"{rules}\n?- {goal}."))
            done = subprocess.run(["clingo", "--outf=2"], capture_output=True, text=True,
                                  input=f"{rules}\n#show.\n#show t({','.join(['0'] + columns)}) : {goal}.")
            [model] = json.loads(done.stdout)["Call"][0]["Witnesses"]
            self.assertEqual(ours, sorted(json.loads(f"[{atom[2:-1]}]")[1:] for atom in model["Value"]), f"{rules}\n{goal}")
            answered += bool(ours)
        self.assertGreater(answered, 100)

    def test_refusals_give_the_place_and_the_reason(self):
        for program, message in (
                ("p(X) :- decl(Y, _, _). ?- p(X).", "1:3: error: unsafe: `X`"),
                ("p(X) :- decl(X, _, _),\n not uses(X, Y). ?- p(X).", "2:14: error: unsafe: `Y`"),
                ("p(X) :- name(X, _), not p(X). ?- p(X).", "1:25: error: not stratifiable"),
                ("p(N) :- N = count { X : p(X) }. ?- p(N).", "1:25: error: not stratifiable"),
                ("?- decl(X).", "has arity 3"), ("?- usse(X, Y).", "did you mean `uses`"),
                ("p(1).", "no goal"), ('?- name(D, "a', "1:12")):
            self.assertIn(message, self.lfdb("query", program, status=1))

    def test_strings_stay_data_and_differ_from_numbers(self):
        self.assertEqual(self.json("query", r'''p("'); DROP TABLE uses; --\""). p("1"). p(1). ?- p(X).'''),
                         [{"X": 1}, {"X": "'); DROP TABLE uses; --\""}, {"X": "1"}])
