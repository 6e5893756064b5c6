"""The language Eunoia: terms, operators, programs, rules and files, and what is said about bad input."""

from harness import Case

TERMS = """(declare-const Int Type) (declare-consts <numeral> Int)
(declare-const Real Type) (declare-consts <rational> Real) (declare-consts <decimal> Real)
(declare-const Text Type) (declare-consts <string> Text)
(declare-const Bits (-> Int Type)) (declare-consts <binary> (Bits (eo::len eo::self)))
(declare-const Hex Type) (declare-consts <hexadecimal> Hex)
(declare-const not (-> Bool Bool))
(declare-const => (-> Bool Bool Bool) :right-assoc)
(declare-const and (-> Bool Bool Bool) :right-assoc-nil true)
(declare-const or (-> Bool Bool Bool) :right-assoc-nil false)
(declare-const xor (-> Bool Bool Bool) :right-assoc-non-singleton-nil false)
(declare-const minus (-> Int Int Int) :left-assoc)
(declare-const row (-> Int Int Int) :right-assoc-nil 0)
(declare-const pile (-> Int Int Int) :left-assoc-nil 0)
(declare-const heap (-> Int Int Int) :left-assoc-non-singleton-nil 0)
(declare-const < (-> Int Int Bool) :chainable and)
(declare-const apart (-> Int Int Bool) :pairwise and)
(declare-const sorted (-> Int Bool) :arg-list row)
(declare-const some (-> eo::List Bool Bool) :binder eo::List::cons)
(declare-parameterized-const = ((T Type :implicit)) (-> T T Bool))
(declare-parameterized-const default ((T Type)) T)
(declare-parameterized-const void ((T Type :implicit)) T)
(declare-parameterized-const shift ((by Int :opaque)) (-> Int Int))
(declare-parameterized-const twice ((n Int :implicit)) (-> (Bits n) (Bits (eo::mul 2 n))))
(declare-parameterized-const mask ((n Int :implicit)) (-> (Bits n) (Bits n) (Bits n)) :right-assoc-nil (eo::not (eo::to_bin n 0)))
(declare-const size (-> Text Int)) (declare-const size (-> Real Real)) (declare-const size (-> Int Int Bool))
(declare-datatype Shape ((dot) (box (width Int) (height Int))))
(declare-datatypes ((Even 0) (Odd 0)) (((zero) (after-odd (odd Odd))) ((after-even (even Even)))))
(declare-datatypes ((Either 2)) ((par (A B) ((this (get-this A)) (both (first A) (second B))))))
(declare-const p Bool) (declare-const q Bool) (declare-const r Bool) (declare-const i Int) (declare-const j Int)
(declare-const nibble (Bits 4))
"""
PROGRAMS = """(define around ((x Int) (xs Int :list)) (row x xs x))
(define odd-of ((xs Bool :list) (x Bool)) (xor xs x))
(define sorted-all ((xs Int :list)) (sorted xs))
(define on-p-q ((f (-> Bool Bool Bool))) (f p q))
(program total ((x Int) (xs Int :list)) :signature (Int) Int (((total 0) 0) ((total (row x xs)) (eo::add x (total xs)))))
(program compare ((x Int) (y Int)) :signature (Int Int) Text (((compare x x) "same") ((compare 1 y) "one") ((compare x y) "other")))
(program last ((T Type) (U Type) (f (-> T U)) (x T)) :signature (U) T (((last (f x)) x)))
(program index ((n Int) (x Int)) :signature (Int) Int (((index (shift n x)) n)))
(program is-odd ((n Int)) :signature (Int) Bool)
(program is-even ((n Int)) :signature (Int) Bool (((is-even 0) true) ((is-even n) (is-odd (eo::add n -1)))))
(program is-odd ((n Int)) :signature (Int) Bool (((is-odd 0) false) ((is-odd n) (is-even (eo::add n -1)))))
(program promised ((n Int)) :signature (Int) Int)
(program ones ((n Int)) :signature ((eo::quote n)) (Bits n) (((ones n) (eo::not (eo::to_bin n 0)))))
(program spin ((n Int)) :signature (Int) Bool (((spin n) (spin n))))
(program climb ((n Int)) :signature (Int) Bool (((climb n) (eo::not (climb (eo::add n 1))))))
(program guarded ((b Bool) (n Int)) :signature (Bool Int) Bool (((guarded b n) (eo::ite b p (spin n)))))
"""
RULES = """(declare-rule same ((T Type) (x T)) :args (x x) :conclusion true)
(declare-rule holds () :args (true) :conclusion true)
(declare-rule mp ((F Bool) (G Bool)) :premises (F (=> F G)) :conclusion G)
(declare-rule clash ((F Bool)) :premises (F (not F)) :conclusion false)
(declare-rule refl ((T Type) (x T)) :args (x) :conclusion (= x x))
(declare-rule collect ((F Bool)) :premise-list F and :conclusion F)
(declare-rule second-of ((F Bool) (G Bool) (rest Bool :list)) :premise-list (and F G rest) and :conclusion G)
(declare-rule deduce ((F Bool) (G Bool)) :assumption F :premises (G) :conclusion (=> F G))
(declare-rule absurd ((F Bool)) :assumption (not F) :premises (false) :conclusion F)
(declare-rule below ((x Int) (y Int)) :args (x y) :requires (((eo::is_z x) true) ((eo::gt y x) true)) :conclusion (< x y))
(declare-rule pick ((F Bool) (n Int)) :premises (F) :args (n) :conclusion (eo::list_nth and F n))
(declare-rule weaken ((F Bool) (G Bool)) :premises (F) :conclusion-explicit (or G F))
(declare-rule by-spinning ((n Int)) :args (n) :conclusion (spin n))
(declare-rule by-climbing ((n Int)) :args (n) :conclusion (climb n))
(declare-rule oracle ((F Bool)) :args (F) :conclusion F :sorry)
"""
STUCK = None

# A term as it is written, what it is short for, and a term that it is not.
SUGAR = [
    ("(=> p q r)", "(_ => p (_ => q r))", "(=> (=> p q) r)"),
    ("(minus i j 4)", "(_ minus (_ minus i j) 4)", "(minus i (minus j 4))"),
    ("(row i j)", "(_ row i (_ row j 0))", "(_ row i j)"),
    ("(row i)", "(_ row i 0)", "i"),
    ("(row i j 4)", "(_ row i (row j 4))", "(row i (row j 4))"),
    ("(pile i j)", "(_ pile (_ pile 0 i) j)", "(_ pile i (_ pile j 0))"),
    ("(xor p)", "p", "(_ xor p false)"),
    ("(xor p q)", "(_ xor p (_ xor q false))", "(_ xor p q)"),
    ("(heap i)", "i", "(_ heap 0 i)"),
    ("(heap i j)", "(_ heap (_ heap 0 i) j)", "(_ heap i j)"),
    ("(< i j)", "(_ < i j)", "(and (< i j))"),
    ("(< i j 4)", "(and (< i j) (< j 4))", "(and (< i j) (< i 4) (< j 4))"),
    ("(apart i j 4)", "(and (apart i j) (apart i 4) (apart j 4))", "(and (apart i j) (apart j 4))"),
    ("(sorted i j)", "(_ sorted (row i j))", "(sorted (row i j))"),
    ("(sorted-all (row i j))", "(sorted i j)", "(sorted (row i j))"),
    ("(some ((n Int)) (< n i))", '(some (eo::List::cons (eo::var "n" Int)) (< (eo::var "n" Int) i))', "(some ((m Int)) (< m i))"),
    ("(some ((i Int)) (< i j))", '(some ((i Int)) (< (eo::var "i" Int) j))', '(some (eo::List::cons (eo::var "i" Int)) (< i j))'),
    ("(mask nibble)", "(_ mask nibble #b1111)", "(_ mask nibble #b0000)"),
    ("(around 4 (row i j))", "(row 4 i j 4)", "(row 4 (row i j) 4)"),
    ("(odd-of false p)", "p", "(_ xor p false)"),
    ("(odd-of (xor q r) p)", "(xor q r p)", "(xor (xor q r) p)"),
    ("(on-p-q or)", "(_ or p q)", "(or p q)"),
    ("(eo::define ((i j) (j i)) (minus i j))", "(minus j i)", "(minus j j)"),
    ("(as void Int)", "(as void (eo::typeof 3))", "(as void Real)"),
    ("|i|", "i", "j"),
    ("6/9", "2/3", "3/2"),
    ("2.50", "2.5", "5/2"),
    ("#xAB", "#xab", "#b10101011"),
    ("#b0011", "(eo::to_bin 4 3)", "#b11"),
    (r'"\u{4a}\u004b"""', '(eo::concat "JK" (eo::to_str 34))', '"JK"'),
]
# A term, and its sort if it has one.
SORTS = {
    "-4": "Int", "-4/3": "Real", '""': "Text", "#b00101": "(Bits 5)", "#x0": "Hex", "Int": "Type", "(minus i)": "(-> Int Int)",
    "(default Text)": "Text", "(as void Shape)": "Shape", "(shift 2 i)": "Int", "(twice nibble)": "(Bits 8)", "(ones 3)": "(Bits 3)",
    '(size "a")': "Int", "(size 1/2)": "Real", "(size i j)": "Bool", "(eo::as size (-> Text Int))": "(-> Text Int)",
    "(box 1 2)": "Shape", "(width dot)": "Int", "(even (after-even zero))": "Even", "(both 1 p)": "(Either Int Bool)",
    "(second (both 1 p))": "Bool", "((as this (Either Int Bool)) 1)": "(Either Int Bool)", '(eo::var "v" Real)': "Real",
    "(not i)": STUCK, "(not p q)": STUCK, "(= i p)": STUCK, "(= 1 1/1)": STUCK, "(size p)": STUCK, "(width zero)": STUCK,
    "(_ mask nibble #b1)": STUCK, "(twice i)": STUCK, "((as this (Either Int Bool)) p)": STUCK, "(shift p i)": STUCK,
}
# For each operator, operands and the value.
OPERATORS = {
    "is_ok": {"i": "true", "(eo::len 5)": "false", "(not (eo::not 5))": "false"},
    "ite": {"true i j": "i", "false (eo::len 5) j": "j", "true (eo::len 5) j": STUCK, "p i i": STUCK, "1 i j": STUCK},
    "eq": {"(row i) (row i)": "true", "i j": "false", "4 4/1": "false", "(eo::len 5) (eo::len 5)": STUCK},
    "is_eq": {"q q": "true", "q r": "false", "(eo::len 5) (eo::len 5)": "false"},
    "requires": {"9 (eo::mul 3 3) i": "i", "i j p": STUCK, "(eo::len 5) (eo::len 5) p": STUCK},
    "hash": {"(eo::len 5)": STUCK},
    "cmp": {"i i": "false", "i (eo::len 5)": STUCK},
    "typeof": {"(< i j)": "Bool", "(eo::len 5)": STUCK},
    "nameof": {'(eo::var "v" Int)': '"v"', "4": STUCK},
    "is_z": {"-8": "true", "8/1": "false", "i": "false", "(eo::len 5)": "false"},
    "is_q": {"8/1": "true", "8": "false", "0.5": "false"},
    "is_bin": {"#b0": "true", "#x0": "false", "nibble": "false"},
    "is_str": {'""': "true", "97": "false"},
    "is_bool": {"false": "true", "p": "false"},
    "is_var": {'(eo::var "i" Int)': "true", "i": "false"},
    "and": {"true true false": "false", "true true": "true", "#b1100 #b1010": "#b1000", "#x3C #x0F": "#x0C",
            "#b1 #b11": STUCK, "#x1 #b0001": STUCK, "false p": STUCK, "1 1": STUCK},
    "or": {"false false": "false", "false false true": "true", "#b1100 #b1010": "#b1110", "true p": STUCK},
    "xor": {"true false": "true", "true true true": "true", "#b1100 #b1010": "#b0110", "true #b1": STUCK},
    "not": {"false": "true", "#b00110": "#b11001", "#x0E": "#xF1", "p": STUCK, "0": STUCK},
    "add": {"-9 4 2": "-3", "18446744073709551615 1": "18446744073709551616", "1/6 5/6": "1/1", "0.25 0.5": "0.75",
            "#b110 #b011": "#b001", "#xF #x2": "#x1", "1 1/1": STUCK, "0.5 1/2": STUCK, "#b1 #b01": STUCK, "i 0": STUCK, '"a" "b"': STUCK},
    "mul": {"-3 5 2": "-30", "4294967296 4294967296": "18446744073709551616", "2/3 9/4": "3/2", "1.5 1.5": "2.25",
            "#b011 #b110": "#b010", "0 i": STUCK, "3 1/3": STUCK},
    "neg": {"6": "-6", "0": "0", "-2/5": "2/5", "1.5": "-1.5", "#b0011": "#b1101", "true": STUCK},
    "qdiv": {"10 -4": "-5/2", "10 5": "2/1", "1/2 3/4": "2/3", "0.5 1.5": "1/3", "1 0": STUCK, "1/2 0/1": STUCK, "1 1/2": STUCK},
    "zdiv": {"17 5": "3", "-17 5": "-4", "#b1101 #b0100": "#b0011", "#b010 #b000": "#b111", "17 0": STUCK, "4/1 2/1": STUCK},
    "zmod": {"17 5": "2", "-17 5": "3", "#b1101 #b0100": "#b0001", "#b010 #b000": "#b010", "17 0": STUCK, "#b10 #b1": STUCK},
    "is_neg": {"-1": "true", "0/1": "false", "-0.5": "true", "#b1": STUCK, "i": STUCK},
    "gt": {"5 -6": "true", "5 5": "false", "1/3 1/2": "false", "1 1/2": STUCK, "i 0": STUCK},
    "len": {'"four"': "4", '""': "0", '"a""b"': "3", r'"\u{1F600}"': "1", r'"\u{30000}"': "9", r'"\n"': "2", "#b000": "3", "12": STUCK},
    "concat": {'"lf" "" "db"': '"lfdb"', "#b01 #b001": "#b01001", '"1" #b1': STUCK, "1 2": STUCK},
    "extract": {'"proof" 1 3': '"roo"', '"proof" 3 99': '"of"', '"proof" 3 2': '""', '"proof" -2 2': '""', '"proof" 5 5': '""',
                "#b110100 1 3": "#b010", "#b110100 4 99": "#b11", "#b11 -1 1": "(eo::to_bin 0 0)", '"proof" i 2': STUCK, "77 0 0": STUCK},
    "find": {'"banana" "na"': "2", '"banana" "nab"': "-1", '"" ""': "0", "#b10 #b1": STUCK},
    "to_z": {"-7": "-7", "22/7": "3", "-22/7": "-4", "#b1011": "11", '"a"': "97", r'"\u{100}"': "256", '"ab"': STUCK, '""': STUCK,
             "true": STUCK},
    "to_q": {"-7": "-7/1", "2/3": "2/3", "#b1": STUCK, '"1"': STUCK},
    "to_bin": {"5 6": "#b00110", "3 13": "#b101", "5 #b11": "#b00011", "2 #b110": "#b10", "-1 0": STUCK, "4294967296 0": STUCK,
               "3 1/1": STUCK},
    "to_str": {"122": '"z"', "196607": r'"\u{2FFFF}"', '"as is"': '"as is"', "196608": STUCK, "-5": STUCK, "97/1": STUCK},
    "nil": {"and Bool": "true", "pile Int": "0", "mask (Bits 2)": "#b11", "mask Int": STUCK, "minus Int": STUCK},
    "cons": {"row 1 (row 2)": "(row 1 2)", "row 1 0": "(row 1)", "pile 2 (pile 1)": "(pile 1 2)", "row 1 2": STUCK,
             "mask nibble #b1111": "(mask nibble)", "mask nibble #b0000": STUCK},
    "list_len": {"row (row 5 (row 6 7) 0)": "3", "row 0": "0", "pile (pile 5 6)": "2", "row (_ row 5 6)": STUCK,
                 "minus (minus 1 2)": STUCK},
    "list_concat": {"row (row 1 2) (row 3)": "(row 1 2 3)", "row 0 (row 3)": "(row 3)", "row 0 0": "0",
                    "pile (pile 1 2) (pile 3)": "(pile 1 2 3)", "row (row 1) 3": STUCK, "row (pile 1) 0": STUCK},
    "list_nth": {"pile (pile 5 6 7) 0": "7",
                 "row (row 5 6 7) 2": "7", "row (row 5 6 7) 3": STUCK, "row (row 5) -1": STUCK, "row (row 5) i": STUCK},
    "list_find": {"row (row 5 6 6) 6": "1", "row (row 5) 0": "-1", "row 5 5": STUCK},
    "list_rev": {"row (row 1 2 3)": "(row 3 2 1)", "pile (pile 1 2)": "(pile 2 1)", "row 0": "0", "row i": STUCK},
    "list_erase": {"row (row 1 2 3 2) 2": "(row 1 3 2)", "row (row 1) 9": "(row 1)", "row (row 1) 1": "0", "row 1 1": STUCK},
    "list_erase_all": {"row (row 2 1 2 3 2) 2": "(row 1 3)", "row (row 1) 9": "(row 1)", "row 1 1": STUCK},
    "list_setof": {"row (row 3 1 3 2 1)": "(row 3 1 2)", "row 0": "0", "row 1": STUCK},
    "list_minclude": {"row (row 1 2 1) (row 1 1)": "true", "row (row 1 2) (row 1 1)": "false", "row 0 (row 1)": "false", "row 0 1": STUCK},
    "list_meq": {"row (row 1 2 1) (row 2 1 1)": "true", "row (row 1 2 1) (row 1 2)": "false", "row 1 1": STUCK},
    "list_diff": {"row (row 1 2 1 3) (row 3 1 9)": "(row 2 1)", "row (row 1) (row 1 1)": "0", "row (row 1) 1": STUCK},
    "list_inter": {"row (row 1 2 1 3) (row 3 1 9)": "(row 1 3)", "row (row 1) 0": "0", "row 1 (row 1)": STUCK},
    "list_singleton_elim": {"row (row 8)": "8", "row (row 8 8)": "(row 8 8)", "row 0": "0", "row 8": STUCK},
    "dt_constructors": {"Shape": "(eo::List::cons dot box)", "Odd": "(eo::List::cons after-even)", "(Either Int)": STUCK, "Int": STUCK,
                        "(Either Int Text)": "(eo::List::cons (as this (Either Int Text)) both)", "eo::List": STUCK},
    "dt_selectors": {"box": "(eo::List::cons width height)", "dot": "eo::List::nil", "width": STUCK,
                     "(as this (Either Int Text))": "(eo::List::cons get-this)"},
}
CALLS = {
    "(total (row 1 20 300))": "321", "(total (row 1 i))": STUCK, "(total 5)": STUCK,
    "(compare 1 1)": '"same"', "(compare 1 2)": '"one"', "(compare 2 1)": '"other"', "(compare 1 (eo::len 5))": STUCK,
    "(last (minus i j))": "j", "(last i)": STUCK, "(last (shift 2))": STUCK, "(last (as void Int))": STUCK, "(last total)": STUCK,
    "(index (shift 2 i))": "2", "(is-even 10)": "true", "(is-odd 10)": "false", "(promised 1)": STUCK, "(ones 2)": "#b11",
    "(guarded true 0)": "p", "(eo::xor (eo::cmp i j) (eo::cmp j i))": "true", "(eo::eq (eo::hash i) (eo::hash j))": "false",
    "(eo::is_z (eo::hash (row i)))": "true", "(eo::eq (eo::cmp i j) (eo::gt (eo::hash i) (eo::hash j)))": "true",
}
FACTS = "(assume hp p) (assume hq q) (assume pq (=> p q)) (assume np (not p)) (assume all (and p q r))\n"
RIGHT_STEPS = [
    "(step s q :rule mp :premises (hp pq))",
    "(step s :rule mp :premises (hp pq)) (step t (and q p) :rule collect :premises (s hp))",
    "(step s true :rule collect) (step t (and p) :rule collect :premises (hp))",
    "(step s q :rule second-of :premises (hp hq np))",
    "(step s (= dot dot) :rule refl :args (dot))",
    "(step s (< -2 3) :rule below :args (-2 3))",
    "(step s r :rule pick :premises (all) :args (2))",
    "(step s (or r p) :rule weaken :premises (hp))",
    "(assume-push a r) (assume-push b q) (step-pop s :rule deduce :premises (a)) (step-pop t (=> r q r) :rule deduce :premises (s))",
    "(assume-push hp q) (step-pop s (=> q q) :rule deduce :premises (hp)) (step t q :rule mp :premises (hp pq))",
    "(assume-push a (not q)) (step s false :rule clash :premises (hq a)) (step-pop t q :rule absurd :premises (s))",
]
# A step, and a part of the complaint.
WRONG_STEPS = {
    "(step s r :rule mp :premises (hp pq))": "`mp` proves something else",
    "(step s q :rule mp :premises (hq pq))": "`mp` does not take `pq` as premise 2",
    "(step s q :rule mp :premises (hp))": "takes 2 premises, not 1",
    "(step s q :rule mp :premises (hp pq) :args (p))": "takes 0 arguments, not 1",
    "(step s q :rule mp :premises (hp nowhere))": "`nowhere`",
    "(step itself p :rule second-of :premises (hp itself))": "`itself`",
    "(step s (and q p) :rule collect :premises (hp hq))": "proves something else",
    "(step s :rule second-of :premises (hp))": "does not take these premises",
    "(step s :rule refl)": "takes 1 argument, not 0",
    "(step s :rule refl :args ((not i)))": "sort",
    "(step s :rule refl :args ((eo::len 5)))": "does not evaluate",
    "(step s :rule below :args (i 3))": "requirement 1 is not met",
    "(step s :rule below :args (3 3))": "requirement 2 is not met",
    "(step s :rule below :args (3 j))": "requirement 2 does not evaluate",
    "(step s :rule pick :premises (all) :args (3))": "does not evaluate",
    "(step s p :rule pick :premises (all) :args (1))": "proves something else",
    "(step s :rule weaken :premises (hp))": "state its conclusion",
    "(step s (or r q) :rule weaken :premises (hp))": "of this form",
    "(step s :rule oracle :args (4))": "sort",
    "(step s (=> p q) :rule deduce :premises (hq))": "needs `step-pop`",
    "(step-pop s (=> p q) :rule deduce :premises (hq))": "no `assume-push`",
    "(assume-push a r) (step-pop s q :rule mp :premises (hp pq))": "needs `step`",
    "(assume-push a r) (step-pop s (=> p q) :rule deduce :premises (hq))": "proves something else",
    "(assume-push a r) (step f :rule clash :premises (hp np)) (step-pop s :rule absurd :premises (f))": "assumption of this form",
    "(assume-push gone r) (step-pop s :rule deduce :premises (gone)) (step t :rule collect :premises (gone))": "`gone`",
    "(assume-push a r) (step in :rule collect) (step-pop s :rule deduce :premises (in)) (step t :rule collect :premises (in))": "`in`",
    "(assume a 4)": "sort",
    "(assume a (< i p))": "sort",
    "(assume a (= (void i) i))": "ambiguous",
    "(step s :premises (hp))": "`:rule`",
}
WRONG_DECLARATIONS = {
    "(declare-const c1 4)": "sort",
    "(declare-const c2 (Bits p))": "sort",
    "(declare-const c3 Nowhere)": "`Nowhere` is not declared",
    "(declare-const c4 (-> Int Int Int) :left-assoc :right-assoc)": "only one",
    "(declare-parameterized-const c5 ((a Int) (b Int :opaque)) Int)": "opaque",
    "(declare-consts <numeral> Real)": "another sort",
    "(declare-consts <colour> Real)": "category",
    "(define d1 () (twice nibble) :type (Bits 4))": "sort",
    "(define d2 () (eo::find 1))": "takes 2 arguments, not 1",
    "(define d3 () (eo::as size (-> Bool Int)))": "has this sort",
    "(define d4 () 1/0)": "1/0",
    "(define d5 () (around 1 2 3))": "applied to 3 arguments",
    "(program f1 ((x Int) (y Int)) :signature (Int) Int (((f1 x) y)))": "does not determine",
    "(program f2 ((x Int)) :signature (Int) Int (((total x) x)))": "must apply the program",
    "(program f3 ((x Int)) :signature (Int) Int (((f3 (eo::neg x)) x)))": "may not compute",
    "(program f4 ((x Int) (xs Int :list)) :signature (Int) Int (((f4 (row xs x)) x)))": "may not compute",
    "(program promised ((b Bool)) :signature (Bool) Int (((promised b) 0)))": "another signature",
    "(declare-rule mp () :conclusion false)": "declared already",
    "(declare-rule r1 ((F Bool)) :premises (F))": "`:conclusion`",
    "(assert p)": "SMT-LIB problem",
    "(stpe s :rule collect)": "no command `stpe`",
}
REFUTATION = "unsat\n(\n(assume a p)\n(assume b (not p))\n(step c false :rule clash :premises (a b))\n)\n"


class Eunoia(Case):
    def setUp(self):
        super().setUp()
        self.lfdb("check", self.write("base.eo", TERMS + PROGRAMS + RULES), "--library", "base")

    def errors(self, text, *words, name="a.cpc", status=None):
        """As (line, message)."""
        result = self.check(text, "--base", "base", *words, name=name, status=status)
        return [(error["line"], error["message"]) for error in result["diagnostics"]]

    def accept_each(self, lines, start="\n", name="a.eo"):
        self.assertEqual([(lines[line - 2], message) for line, message in self.errors(start + "\n".join(lines), name=name)], [])
        self.assertEqual(self.status, 0)

    def refuse_each(self, complaints, start="\n", name="a.eo"):
        """Each line gets one error, which has these words."""
        errors = self.errors(start + "\n".join(complaints), name=name, status=1)
        for number, (line, complaint) in enumerate(complaints.items(), 2):
            with self.subTest(line):
                messages = [message for place, message in errors if place == number]
                self.assertEqual(len(messages), 1, messages)
                self.assertIn(complaint, messages[0])

    def assert_values(self, values):
        self.accept_each([f"(step s :rule holds :args ((eo::not (eo::is_ok {term}))))" if value is STUCK else
                          f"(step s :rule same :args ({term} {value}))" for term, value in values.items()])


class Terms(Eunoia):
    def test_attributes_macros_and_literals_are_short_for_one_term_and_no_other(self):
        self.assert_values({written: meant for written, meant, _ in SUGAR})
        self.refuse_each({f"(step s :rule same :args ({written} {other}))": "as argument 2" for written, _, other in SUGAR})

    def test_sorts(self):
        self.assert_values({f"(eo::typeof {term})": sort for term, sort in SORTS.items()})
        self.refuse_each({f"(assume a (= {term} {term}))": "sort" for term, sort in SORTS.items() if sort is STUCK})

    def test_a_proof_reads_decimals_and_hexadecimals_as_rationals_and_bits(self):
        self.accept_each(["(step s :rule same :args (2.5 5/2))", "(step s :rule same :args (#xA #b1010))",
                          "(set-option :normalize-num true) (step s :rule same :args (3 3/1))"], name="a.cpc")
        self.refuse_each({"(step s :rule same :args (3 3/1))": "as argument 2",
                          "(set-option :normalize-dec false) (step s :rule same :args (2.5 5/2))": "as argument 2"}, name="a.cpc")

    def test_a_constant_declared_again_is_another_constant(self):
        self.refuse_each({"(declare-const k Bool) (assume a k) (declare-const k Bool) (assume b (not k)) "
                          "(step c :rule clash :premises (a b))": "as premise 2"}, name="a.cpc")

    def test_wrong_declarations(self):
        self.refuse_each(WRONG_DECLARATIONS)

    def test_one_argument_is_singular(self):
        for term in ("(eo::len 1 2)", "(around 1)"):
            self.assertRegex(self.errors(f"(define d () {term})", status=1)[0][1], r"1 argument\b")


class Evaluation(Eunoia):
    def test_operators_on_written_operands(self):
        self.assert_values({f"(eo::{name} {operands})": value for name, table in OPERATORS.items() for operands, value in table.items()})

    def test_operators_within_a_rule(self):
        """The requirement waits for the step, so it is the oracle that evaluates it."""
        lines = []
        for name, table in OPERATORS.items():
            for operands, value in table.items():
                first, _, rest = operands.partition(" ")
                if first[0] not in '("':
                    call = f"(eo::{name} x {rest})"
                    required = f"(eo::is_ok {call}) false" if value is STUCK else f"{call} {value}"
                    lines.append(f"(declare-rule r{len(lines)} ((T Type) (x T)) :args (x) :requires (({required})) :conclusion true) "
                                 f"(step s :rule r{len(lines)} :args ({first}))")
        self.accept_each(lines)
        self.lfdb("verify", "--oracles")

    def test_programs(self):
        self.assert_values(CALLS)

    def test_a_program_declared_ahead_in_the_base_may_get_its_cases_later(self):
        self.accept_each(["(program promised ((n Int)) :signature (Int) Int (((promised n) 7)))",
                          "(step s :rule same :args ((promised 1) 7))"])
        self.refuse_each({"(step s :rule same :args ((promised 1) 7))": "does not evaluate"})

    def test_a_program_that_loops_is_undecided(self):
        for command in ("(step s :rule by-spinning :args (0))", "(step s :rule by-climbing :args (0))", "(assume a (spin 0))",
                        "(step s :rule holds :args ((eo::not (eo::is_ok (spin 0)))))"):
            with self.subTest(command):
                [(line, message)] = self.errors("\n" + command, "--fuel", 100_000, status=3)
                self.assertEqual(line, 2)
                self.assertIn("fuel", message)

    def test_a_search_in_a_string_is_charged_for_each_comparison(self):
        self.errors(f'(define d () (eo::find "{"a" * 3000}" "{"a" * 1500}b"))', "--fuel", 100_000, status=3)

    def test_a_list_whose_nil_depends_on_its_sort_stays_well_sorted(self):
        self.errors("(step s :rule holds :args ((eo::is_ok (eo::cons mask nibble (mask nibble)))))", status=0)
        self.errors("(step s :rule holds :args ((eo::is_ok (eo::cons mask #b1 (mask nibble)))))", status=1)

    def test_more_fuel_decides_what_less_did_not(self):
        text = "(step s :rule holds :args ((is-even 20000)))"
        self.errors(text, "--fuel", 1000, status=3)
        self.errors(text, status=0)


class Rules(Eunoia):
    def test_right_steps(self):
        self.accept_each(RIGHT_STEPS, FACTS, "a.cpc")
        self.lfdb("verify", "--oracles")

    def test_each_wrong_step_gets_one_error_at_its_line(self):
        self.refuse_each(WRONG_STEPS, FACTS, "a.cpc")

    def test_only_a_rule_marked_sorry_is_assumed(self):
        self.assertEqual(self.check(REFUTATION, "--base", "base", name="a.cpc")["assumed"], 0)
        self.assertEqual(self.check("(step s false :rule oracle :args (false))", "--base", "base", name="a.cpc")["assumed"], 1)

    def test_a_rule_cannot_conclude_what_its_premises_leave_open(self):
        self.errors("(declare-rule any ((F Bool)) :conclusion F) (step s false :rule any)", status=1)


class Files(Eunoia):
    def test_a_file_is_included_once_and_relative_to_its_includer(self):
        self.write("rules/core.eo", "(declare-const k Bool) (declare-rule axiom () :conclusion k)")
        self.write("rules/left.eo", '(include "core.eo")')
        self.write("right.eo", '(include "rules/../rules/core.eo")')
        for name in ("a.cpc", "a.eo"):
            self.check('(include "rules/left.eo") (include "right.eo") (step s k :rule axiom)', name=name)
            self.check('(include "rules/left.eo") (step s false :rule axiom)', name=name, status=1)

    def test_an_edit_to_an_included_file_is_seen(self):
        for name in ("a.cpc", "a.eo"):
            for conclusion, status in (("false", 0), ("true", 1)):
                self.write("core.eo", f"(declare-rule axiom () :conclusion {conclusion})")
                self.check('(include "core.eo") (step s false :rule axiom)', name=name, status=status)

    def test_an_error_in_an_included_file_names_its_place(self):
        self.write("broken.eo", "\n\n(declare-const k Nowhere)")
        for name in ("a.cpc", "a.eo"):
            self.assertIn("broken.eo:3", self.lfdb("check", self.write(name, '(include "broken.eo")'), status=1))
            self.assertIn("absent.eo", self.lfdb("check", self.write(name, '(include "absent.eo")'), status=None))
            self.assertIn(self.status, (1, 2))

    def test_files_that_include_each_other(self):
        self.write("one.eo", '(include "two.eo") (declare-rule one () :conclusion true)')
        self.write("two.eo", '(include "one.eo") (declare-rule two () :conclusion true)')
        self.check('(include "one.eo") (step s :rule one) (step t :rule two)', name="a.cpc")

    def test_a_reference_holds_the_assumptions_to_its_assertions(self):
        self.write("f.smt2", "(set-logic ALL) (declare-fun g (Int) Bool) (define-fun h ((n Int)) Bool (g n)) (assert (h 1)) (check-sat)")
        self.assertEqual(self.errors('(reference "f.smt2")\n(assume a (g 1))', status=0), [])
        self.assertEqual(self.errors('(reference "f.smt2")\n(assume a (g 2))', status=1),
                         [(2, "the reference file does not assert this\nassumed: (g 2)")])
        self.errors('(assume a (g 2)) (reference "f.smt2")', status=1)
        self.errors('(reference "f.smt2") (reference "f.smt2")', status=1)
        self.write("f.smt2", "(declare-fun g (Int) Bool) (assert (g 3))")
        self.errors('(reference "f.smt2")\n(assume a (g 1))', status=1)

    def test_a_reference_may_be_normalised_by_a_program(self):
        self.write("f.smt2", "(assert (not (not p)))")
        start = "(program plain ((F Bool)) :signature (Bool) Bool (((plain (not (not F))) F) ((plain F) F)))"
        self.errors(start + '(reference "f.smt2" plain) (assume a p)', status=0)
        self.errors(start + '(reference "f.smt2" plain) (assume a (not p))', status=1)
        self.errors(start + '(reference "f.smt2") (assume a p)', status=1)

    def test_exit_and_reset(self):
        self.errors('(echo "hello") (assume a p) (exit) (step s false :rule mp)', status=0)
        self.assertIn("`k` is not declared", self.errors("(declare-const k Bool) (reset) (assume a k)", status=1)[0][1])


class BadInput(Eunoia):
    def test_what_depends_on_a_wrong_command_gets_no_error(self):
        rest = "\n(step t :rule collect :premises (s))\n(step u false :rule clash :premises (t t))\n)"
        for first, second in (("(step s r :rule refl :args (p))", ""),
                              ("(define d () (not nowhere))", "(assume s (not d))"),
                              ("(declare-const k Nowhere)", "(assume s (= k k))"),
                              ("(declare-datatype D ((make (part Nowhere))))", "(assume s (= (part make) 1))"),
                              ("(step s :rule unheard-of)", "(step s :rule unheard-of)"),
                              ("(assume-push a 4)", "(step-pop s :rule deduce :premises (a))")):
            with self.subTest(first):
                self.assertEqual([line for line, _ in self.errors(f"unsat (\n{first}\n{second}{rest}", status=1)], [2])

    def test_a_wrong_step_that_nothing_uses_is_an_error(self):
        text = REFUTATION.replace("(step c", "(step idle q :rule collect :premises (a))\n(step c")
        self.assertEqual([line for line, _ in self.errors(text, status=1)], [5])
        self.assertEqual(self.sql("SELECT name FROM declarations WHERE library = 'main'"), [])

    def test_an_error_shows_the_formulas_as_they_are_written(self):
        self.write("a.cpc", "(assume a (and p (< i -3) (or q r)))\n(step s (or r q) :rule pick :premises (a) :args (2))")
        self.assertRegex(self.lfdb("check", "--base", "base", "a.cpc", status=1), r"(?s)a.cpc:2:1: .*it proves:? +\(or q r\)")

    def test_what_is_no_refutation_is_refused_with_the_cause(self):
        for text, cause in {
                "": "empty", "sat\n": "`sat`", "unknown\n": "`unknown`", "unsat\n": "no proof follows", "unsat\n(\n)\n": "no proof follows",
                '(error "Parse Error: f.smt2:3.9")\n': "Parse Error: f.smt2:3.9", 'unsat\n(error "out of memory")\n': "out of memory",
                REFUTATION[:-2]: "cut off", REFUTATION[:-9]: "cut off", REFUTATION[:22]: "cut off", 'unsat\n(\n(echo "a': "cut off",
                REFUTATION + ")": "closes nothing", REFUTATION + "sat\n": "`sat`",
                "unsat\n(\n(assume a p)\n)": "must prove `false`",
                REFUTATION[:-2] + "(step d :rule collect)\n)": "must prove `false`",
                REFUTATION.replace("assume b", "assume-push b"): "no `step-pop`"}.items():
            with self.subTest(text):
                [(_, message)] = self.errors(text, status=1)
                self.assertIn(cause, message)

    def test_a_refutation_may_be_an_assumption(self):
        self.errors("unsat\n(\n(assume a p)\n(assume b false)\n)", status=0)

    def test_a_name_that_the_signature_lacks_may_be_of_another_version(self):
        for text in (REFUTATION.replace("clash", "chain_resolution"), REFUTATION.replace("(not p)", "(bvnego p)")):
            self.assertIn("another version of cvc5", self.lfdb("check", "--base", "base", self.write("a.cpc", text), status=1))
        self.assertIn("`clash`", self.lfdb("check", "--base", "base", self.write("a.cpc", REFUTATION.replace("clash", "clsah")), status=1))
        self.assertIn("--base", self.lfdb("check", self.write("a.cpc", REFUTATION), status=1))

    def test_deep_nesting_is_checked_or_refused_as_a_limit(self):
        def nested(depth):
            return self.write("a.cpc", "(assume a " + "(not " * depth + "p" + ")" * depth + ")")
        self.lfdb("check", "--base", "base", nested(2000))
        output = self.lfdb("check", "--base", "base", nested(1_000_000), status=2)
        self.assertIn("deep", output)
        self.assertLess(len(output), 2000)

    def test_a_literal_that_is_too_large_is_undecided(self):
        squares = "".join(f"(define n{k + 1} () (eo::mul n{k} n{k}))" for k in range(40))
        for text in ("(define wide () (eo::to_bin 4000000000 1))", "(define n0 () 18446744073709551616)" + squares):
            [(_, message)] = self.errors(text, status=3)
            self.assertRegex(message, "bits|fuel")

    def test_a_term_that_doubles_is_stored_and_shown_small(self):
        doubles = "(define d0 () p)" + "".join(f"(define d{k + 1} () (=> d{k} d{k}))" for k in range(200))
        self.errors(doubles + "(step s :rule oracle :args (d200))", status=0)
        self.assertLess(len(self.lfdb("audit")), 20_000)
        self.write("a.cpc", doubles + "\n(step s p :rule oracle :args (d200))")
        self.assertLess(len(self.lfdb("check", "--base", "base", "a.cpc", status=1)), 20_000)
