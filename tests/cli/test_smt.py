"""A formula that a solver says holds is true of every instance."""

import random

from harness import Case

SIGNATURE = """int : type. nat : type. prop : type. size : type. none : size. one : size. two : size. elem : size -> type.
%smt int "Int". %smt nat "Nat". %smt prop "Bool". only : elem one. left : elem two. right : elem two.
i0 : int. %smt i0 "0". i1 : int. %smt i1 "1". n0 : nat. %smt n0 "0". n1 : nat. %smt n1 "1".
plus : int -> int -> int. %smt plus "+". minus : int -> int -> int. %smt minus "-". up : nat -> int. %smt up "$1".
add : nat -> nat -> nat. %smt add "+". monus : nat -> nat -> nat. %smt monus "(ite (< $1 $2) 0 (- $1 $2))".
tenth : int -> int -> int -> int -> int -> int -> int -> int -> int -> int -> int. %smt tenth "$10".
le : int -> int -> prop. %smt le "<=". same : {n} elem n -> elem n -> prop. %smt same "(= $2 $3)".
imp : prop -> prop -> prop. %smt imp "=>". neg : prop -> prop. %smt neg "not".
all-none : (elem none -> prop) -> prop. %smt all-none "forall". some-none : (elem none -> prop) -> prop. %smt some-none "exists".
all-one : (elem one -> prop) -> prop. %smt all-one "forall". some-one : (elem one -> prop) -> prop. %smt some-one "exists".
all-two : (elem two -> prop) -> prop. %smt all-two "forall". some-two : (elem two -> prop) -> prop. %smt some-two "exists".
pf : prop -> type. %predicate Valid. valid : {p} %lock Valid p pf p.
"""
SUBTRACTION = 'sub : nat -> nat -> nat. %smt sub "-".\n'
ELEMENTS = {"none": [], "one": ["only"], "two": ["left", "right"]}
MEANINGS = {"i0": lambda: 0, "i1": lambda: 1, "n0": lambda: 0, "n1": lambda: 1, "up": lambda a: a,
            "plus": lambda a, b: a + b, "add": lambda a, b: a + b, "minus": lambda a, b: a - b, "sub": lambda a, b: a - b,
            "monus": lambda a, b: max(a - b, 0), "tenth": lambda *all: all[9], "le": lambda a, b: a <= b,
            "imp": lambda a, b: not a or b, "neg": lambda a: not a, "same": lambda size, a, b: a == b}


class Generator:
    """A term is a variable or an element, by name; or a tuple of a constant and its arguments."""

    def __init__(self, seed, naturals):
        self.random = random.Random(seed)
        self.rules = {"int": [("plus", "int", "int"), ("minus", "int", "int"), ("up", "nat"), ("up", "nat"), ("tenth", *["int"] * 10)],
                      "nat": [(name, "nat", "nat") for name in naturals]}

    def number(self, sort, depth, variables=True):
        if depth == 0 or self.random.random() < 0.3:
            return self.random.choice([(sort[0] + "0",), (sort[0] + "1",)] + [sort[0].upper()] * 2 * variables)
        head, *sorts = self.random.choice(self.rules[sort])
        return (head, *(self.number(own, 0 if head == "tenth" else depth - 1, variables) for own in sorts))

    def formula(self, depth, bound=()):
        choice = self.random.random()
        if depth == 0 or choice < 0.25:
            size = self.random.choice([own for _, own in bound] or ["two"])
            elements = [name for name, own in bound if own == size] + ELEMENTS[size]
            if bound or self.random.random() < 0.2:
                return ("same", size, *self.random.choices(elements, k=2))
            return ("le", self.number("int", self.random.randrange(2)), self.number("int", 2))
        if choice < 0.5:
            size, name = self.random.choice(list(ELEMENTS)), f"e{len(bound)}"
            return (self.random.choice(["all-", "some-"]) + size, name, self.formula(depth - 1, (*bound, (name, size))))
        return ("neg", self.formula(depth - 1, bound)) if choice < 0.6 else ("imp", *(self.formula(depth - 1, bound) for _ in "ab"))


def text_of(term):
    if isinstance(term, str):
        return term
    if "-" in term[0]:
        return f"({term[0]} [{term[1]}] {text_of(term[2])})"
    return "(" + " ".join([term[0], *map(text_of, term[1:])]) + ")"


def value_of(term, values):
    if isinstance(term, str):
        return values.get(term, term)
    if "-" in term[0]:
        quantifier, size = term[0].split("-")
        return (all if quantifier == "all" else any)(value_of(term[2], {**values, term[1]: e}) for e in ELEMENTS[size])
    return MEANINGS[term[0]](*(value_of(argument, values) for argument in term[1:]))


class Faithfulness(Case):
    def decide(self, text, status=None):
        return self.check(SIGNATURE + text, "--oracle", "Valid=smt:z3", status=status)["diagnostics"]

    def test_random_instances_of_what_holds_are_true(self):
        for seed, (extra, naturals) in enumerate((("", ["add", "monus"]), (SUBTRACTION, ["add", "monus", "sub"]))):
            generator = Generator(seed, naturals)
            formulas = [generator.formula(3) for _ in range(400)]
            first = (SIGNATURE + extra).count("\n") + 1
            refused = {d["line"] - first for d in self.decide(
                extra + "".join(f"_ = [I : int] [N : nat] %unlock (valid {text_of(f)}).\n" for f in formulas))}
            self.assertTrue(50 < len(refused) < 350, len(refused))
            for formula in (f for number, f in enumerate(formulas) if number not in refused):
                for _ in range(30):
                    values = {name: value_of(generator.number(sort, 3, False), {}) for name, sort in (("I", "int"), ("N", "nat"))}
                    self.assertTrue(value_of(formula, values), (text_of(formula), values))

    def test_each_unfaithful_mapping_is_refused_with_its_reason(self):
        cases = {'%smt i1 "2".': "only one meaning",
                 '%opaque two\' : int = plus i1 i1. %smt two\' "3".': "is opaque",
                 SUBTRACTION + "t = [n] %unlock (valid (le i0 (up n))).": "`sub` can leave its sort, Nat",
                 'half : int. %smt half "0.5". t = %unlock (valid (le half i1)).': "`half` can leave its sort, Int",
                 'odd : int -> int. %smt odd "$1$1". t = %unlock (valid (le (odd i1) (odd i1))).': "an argument that it lacks",
                 "t = %unlock (valid (imp (all-one [x] all-one [y] same one x y) (same two left right))).": "counter-model",
                 'c : int -> int -> int. %smt c "(let (($1 0)) $2)". t = [x] %unlock (valid (le (c x x) i0)).': "counter-model",
                 'd : prop -> prop. %smt d "(let ((true false)) $1)". all : (int -> prop) -> prop. %smt all "forall".'
                 "t = %unlock (valid (d (all [x] le x i0))).": "counter-model",
                 'e : int -> int. %smt e "(! $1 :named k)". t = %unlock (valid (le (e i0) i0)).': "declares a name",
                 'f : size -> size -> size. %smt f "let". eq : size -> size -> prop. %smt eq "=".'
                 "t = %unlock (valid (eq (f one two) one)).": "is not a term",
                 "t = %unlock (valid (some-none [x] same none x x)).": "counter-model"}
        for text, reason in cases.items():
            with self.subTest(text):
                self.assertIn(reason, self.decide(text)[0]["message"])

    def test_uninterpreted_functions(self):
        more = ('eq : int -> int -> prop. %smt eq "=". all : (int -> prop) -> prop. %smt all "forall". f : int -> int. g : int -> nat. '
                'h : (int -> int) -> int. and : prop -> prop -> prop. %smt and "and". %numerals int. ')
        for formula, status, said in (
                ("imp (eq X Y) (eq (f X) (f Y))", 0, ""), ("imp (eq X Y) (eq (F X) (F Y))", 0, ""), ("le 0 (up (g X))", 0, ""),
                ("all [x] le 0 (up (g x))", 0, ""), ("imp (all [x] P x) (P 3)", 0, ""), ("eq (plus 20 22) 42", 0, ""),
                ("all-none [e] same none e e", 0, ""), ("and (eq 0 1) (all-none [e] eq 0 0)", 1, "counter-model"),
                ("imp (eq (f X) (f Y)) (eq X Y)", 1, "f X = "), ("eq (F X) (G (X : int))", 1, "F X = "), ("le 0 (f X)", 1, "f X = (- "),
                ("all [n] imp (le 7 n) (le 8 n)", 1, "n = 7"), ("imp (all [x] le x 0) (all [y] le y 0)", 0, ""),
                ("neg (all [x] eq x x)", 1, "counter-model"), ("imp (eq X Y) (eq (h [a] X) (h [a] Y))", 3, "may be spurious"),
                ("all [x] eq (h [a] x) 0", 3, "no function on values")):
            with self.subTest(formula):
                errors = self.decide(more + f"t = %unlock (valid ({formula})).", status=status)
                self.assertIn(said, "".join(error["message"] for error in errors))

    def test_faithful_ones_hold(self):
        self.decide('%smt i1 "1". t = [m] [n] %unlock (valid (le i0 (up (monus m n)))).'
                    "u = [x] %unlock (valid (le (tenth i1 i1 i1 i1 i1 i1 i1 i1 i1 x) x))."
                    "v = %unlock (valid (some-two [x] same two x left)).", status=0)
