"""`lfdb judge` with an SMT-LIB problem as the challenge: a proof counts only for the problem that it refutes."""

import gzip

from harness import Case

# `given` proves `false` from anything, so that a proof stands or falls by its declarations and assumptions.
SIGNATURE = """(declare-const Int Type) (declare-consts <numeral> Int)
(declare-const Real Type) (declare-consts <rational> Real)
(declare-const String Type) (declare-consts <string> String)
(declare-const BitVec (-> Int Type)) (declare-consts <binary> (BitVec (eo::len eo::self)))
(declare-const Array (-> Type Type Type)) (declare-const Set (-> Type Type))
(declare-const @List Type) (declare-const @list.nil @List)
(declare-parameterized-const @list ((T Type :implicit)) (-> T @List @List) :right-assoc-nil @list.nil)
(declare-const not (-> Bool Bool))
(declare-const and (-> Bool Bool Bool) :right-assoc-nil true)
(declare-const or (-> Bool Bool Bool) :right-assoc-nil false)
(declare-const => (-> Bool Bool Bool) :right-assoc)
(declare-parameterized-const = ((T Type :implicit)) (-> T T Bool) :chainable and)
(declare-const distinct (-> @List Bool) :arg-list @list)
(declare-parameterized-const ite ((T Type :implicit)) (-> Bool T T T))
(declare-const forall (-> @List Bool Bool) :binder @list)
(declare-const exists (-> @List Bool Bool) :binder @list)
(program $arrows ((T Type) (B Type) (x T) (rest @List :list)) :signature (@List Type) Type
  ((($arrows @list.nil B) B) (($arrows (@list x rest) B) (-> (eo::typeof x) ($arrows rest B)))))
(declare-parameterized-const lambda ((B Type :implicit) (L @List)) (-> B ($arrows L B)) :binder @list)
(declare-parameterized-const + ((T Type :implicit)) (-> T T T) :right-assoc-nil (eo::ite (eo::eq T Int) 0 0/1))
(declare-parameterized-const - ((T Type :implicit)) (-> T T T) :left-assoc)
(declare-parameterized-const - ((T Type :implicit)) (-> T T))
(declare-parameterized-const / ((T Type :implicit)) (-> T T Real) :left-assoc)
(declare-parameterized-const < ((T Type :implicit)) (-> T T Bool) :chainable and)
(declare-const to_real (-> Int Real)) (declare-const is_int (-> Real Bool))
(declare-parameterized-const extract ((n Int :implicit) (h Int) (l Int)) (-> (BitVec n) (BitVec (eo::add h (eo::neg l) 1))))
(declare-parameterized-const select ((K Type :implicit) (V Type :implicit)) (-> (Array K V) K V))
(declare-parameterized-const set.empty ((T Type :implicit)) (Set T))
(declare-parameterized-const is ((C Type :implicit) (D Type :implicit)) (-> C D Bool))
(declare-const @secret Bool)
(declare-rule refl ((T Type) (x T)) :args (x) :conclusion (= x x))
(declare-rule half () :premises ((is_int 1/2)) :conclusion false)
(declare-rule given ((F Bool)) :premises (F) :conclusion false)
(declare-rule trust ((P Bool) (F Bool)) :premise-list P and :args (F) :conclusion F :sorry)
"""
CONSTANTS = """(declare-const p Bool) (declare-const q Bool) (declare-const x Int) (declare-const y Int) (declare-const u Real)
(declare-const s String)
"""
LOGIC = "(set-logic ALL)"
N = '(eo::var "n" Int)'

# A problem, the formula that a proof of it may assume, and a problem that differs a little.
FORMS = {
    "the same": ("(assert (< x y))", "(< x y)", "(assert (< y x))"),
    "one of several": ("(assert p) (assert q)", "q", "(assert (or p q))"),
    "an assumption": ("(check-sat-assuming (p (not q)))", "(not q)", "(check-sat-assuming (p q))"),
    "what follows exit": ("(assert p) (exit) (assert q)", "p", "(assert q) (exit) (assert p)"),
    "a comment": ('(set-info :source |;|) (assert p) ; (assert q)\n', "p", "(assert q) ; (assert p)\n"),
    "a string in an option": ('(set-info :notes "") (assert p)', "p", '(set-info :notes "") (set-info :notes """) (assert p) (")'),
    "a quoted symbol": ("(assert |p|)", "p", "(declare-const |p | Bool) (assert |p |)"),
    "let": ("(assert (let ((z (+ x 1))) (< z z)))", "(< (+ x 1) (+ x 1))", "(assert (let ((z (+ x 1))) (< z x)))"),
    "parallel let": ("(assert (let ((x y) (y x)) (< x y)))", "(< y x)", "(assert (let ((x y)) (let ((y x)) (< x y))))"),
    "the end of a let": ("(assert (=> (let ((p q)) p) p))", "(=> q p)", "(assert (let ((p q)) (=> p p)))"),
    "a name": ("(assert (or (! p :named a) q)) (assert (not a))", "(not p)", "(assert (or p (! q :named a))) (assert (not a))"),
    "a named part": ("(assert (! p :named a))", "p", "(assert (not (! p :named a)))"),
    "a pattern": ("(assert (forall ((n Int)) (! (< n x) :pattern ((+ n 1)) :qid one)))", f"(forall (@list {N}) (< {N} x))",
                  "(assert (exists ((n Int)) (! (< n x) :pattern ((+ n 1)) :qid one)))"),
    "a variable that hides a constant": ("(assert (forall ((x Int)) (< x y)))", "(forall ((x Int)) (< x y))",
                                         "(assert (forall ((n Int)) (< x y)))"),
    "a constant under a namesake": ("(assert (let ((z x)) (forall ((x Int)) (< z x))))",
                                    '(forall (@list (eo::var "x" Int)) (< x (eo::var "x" Int)))', "(assert (forall ((x Int)) (< x x)))"),
    "a real logic": ("(set-logic QF_LRA) (assert (< 1 2))", "(< 1/1 2/1)", "(set-logic QF_LIA) (assert (< 1 2))"),
    "an integer logic": ("(set-logic QF_LIRA) (assert (< 1 2))", "(< 1 2)", "(set-logic QF_NRA) (assert (< 1 2))"),
    "a decimal": ("(assert (< u 0.250))", "(< u 1/4)", "(assert (< u 0.025))"),
    "a negative number": ("(assert (< x (- 5)))", "(< x (- 5))", "(assert (< x 5))"),
    "a fraction": ("(set-logic QF_LRA) (assert (< u (/ 1 2)))", "(< u (/ 1/1 2/1))", "(set-logic QF_LRA) (assert (< u (/ 2 1)))"),
    "a numeral among reals": ("(assert (< u 3))", "(< u 3/1)", "(assert (< u 4))"),
    "an integer among reals": ("(assert (< (+ x u) u))", "(< (+ (to_real x) u) u)", "(assert (< (+ y u) u))"),
    "an equation of both": ("(assert (= u 3))", "(= u (to_real 3))", "(assert (= x 3))"),
    "an integer as a real": ("(assert (is_int x))", "(is_int (to_real x))", "(assert (is_int u))"),
    "bits": ("(assert (= (_ bv5 4) #xC))", "(= #b0101 #b1100)", "(assert (= (_ bv5 8) #x0C))"),
    "an index": ("(assert (= ((_ extract 2 1) #xC) #b10))", "(= (extract 2 1 #b1100) #b10)", "(assert (= ((_ extract 1 0) #xC) #b10))"),
    "an escape": (r'(assert (= s "\u{61}"""))', '(= s "a""")', r'(assert (= s "\x61"""))'),
    "a chain": ("(assert (< x y 3))", "(and (< x y) (< y 3))", "(assert (< x 3 y))"),
    "a leaning to the left": ("(assert (= (- x y 1) 0))", "(= (- (- x y) 1) 0)", "(assert (= (- x (- y 1)) 0))"),
    "a leaning to the right": ("(assert (=> p q p))", "(=> p (=> q p))", "(assert (=> (=> p q) p))"),
    "a list": ("(assert (distinct x y 3))", "(distinct x y 3)", "(assert (distinct x y))"),
    "a single operand": ("(assert (and (or p)))", "p", "(assert (and p q))"),
    "a qualified constant": ("(assert (= (as set.empty (Set Int)) (as set.empty (Set Int))))",
                             "(= (as set.empty (Set Int)) (as set.empty (Set Int)))",
                             "(assert (= (as set.empty (Set Real)) (as set.empty (Set Real))))"),
    "a defined constant": ("(define-fun c () Int (+ x 1)) (assert (< c y))", "(< (+ x 1) y)", "(define-const c Int x) (assert (< c y))"),
    "a defined real": ("(define-const c Real 2) (assert (= c c))", "(= 2/1 2/1)", "(define-const c Int 2) (assert (= c c))"),
    "a defined function": ("(define-fun f ((n Int)) Bool (< n x)) (assert (f y))", f"(_ (lambda (@list {N}) (< {N} x)) y)",
                           "(define-fun f ((n Int)) Bool (< x n)) (assert (f y))"),
    "a definition is no assertion": ("(define-fun c () Bool p) (assert c)", "p", "(define-fun c () Bool p)"),
    "a definition's equation": ("(define-fun c () Int (+ x 1))", "(= (+ x 1) (+ x 1))", "(define-fun c () Int (+ x 2))"),
}
LIST = "(declare-datatypes ((L 0)) (((nil) (cons (head Int) (tail L)))))"
PAIR = "(declare-datatypes ((P 1)) ((par (A) ((pair (one A) (two A))))))"
# A proof's declarations and assumption, its problem, and problems that declare otherwise.
DECLARATIONS = {
    "a constant": ("(declare-const k Int)", "(= k k)", "(declare-fun k () Int) (assert (= k k))",
                   ["(declare-const k Real) (assert (= k k))", "(declare-const j Int) (assert (= j j))"]),
    "a function": ("(declare-const f (-> Int Bool))", "(f 0)", "(declare-fun f (Int) Bool) (assert (f 0))",
                   ["(define-fun f ((n Int)) Bool true) (assert (f 0))", "(declare-fun f (Real) Bool) (assert (f 0.0))"]),
    "a sort": ("(declare-sort U 0) (declare-const k U)", "(= k k)", "(declare-sort U 0) (declare-const k U) (assert (= k k))",
               ["(define-sort U () Bool) (declare-const k U) (assert (= k k))",
                "(declare-datatype U ((only))) (declare-const k U) (assert (= k k))"]),
    "a defined sort": ("(declare-const m (Array Int (BitVec 2)))", "(= m m)",
                       "(define-sort M (K) (Array K (_ BitVec 2))) (declare-const m (M Int)) (assert (= m m))",
                       ["(define-sort M (K) (Array (_ BitVec 2) K)) (declare-const m (M Int)) (assert (= m m))"]),
    "a datatype": (LIST, "(is cons nil)", LIST + "(assert ((_ is cons) nil))",
                   [LIST.replace(old, new) + "(assert ((_ is cons) nil))" for old, new in (
                       ("(nil)", "(nil) (other)"), ("head Int", "head Real"), ("head", "first"), ("(head Int) ", ""),
                       ("(head Int) (tail L)", "(tail L) (head Int)"), ("(tail L)", "(tail L) (more L)"))] +
                   ["(declare-sort L 0) (declare-const nil L) (declare-fun cons (Int L) L) (assert (= nil nil))"]),
    "a datatype with a parameter": (PAIR, "(= (one (pair 1 2)) 2)", PAIR + "(assert (= (one (pair 1 2)) 2))",
                                    [PAIR.replace("(two A)", "(two Int)") + "(assert (= (one (pair 1 2)) 2))",
                                     PAIR.replace("(one A) (two A)", "(two A) (one A)") + "(assert (= (one (pair 1 2)) 2))"]),
    "a constructor as a constant": ("(declare-sort U 0) (declare-const k U)", "(= k k)",
                                    "(declare-sort U 0) (declare-const k U) (assert (= k k))",
                                    ["(declare-datatype U ((k))) (assert (= k k))"]),
    "a recursive function": ("(declare-const f (-> Int Int))", f"(forall (@list {N}) (= (f {N}) (f (+ {N} 1))))",
                             "(define-fun-rec f ((n Int)) Int (f (+ n 1)))", ["(define-fun-rec f ((n Int)) Int (f (+ n 2)))"]),
    "mutual recursion": ("(declare-const a Bool) (declare-const b Bool)", "(= b (not a))",
                         "(define-funs-rec ((a () Bool) (b () Bool)) (b (not a)))",
                         ["(define-funs-rec ((a () Bool) (b () Bool)) ((not a) b))"]),
}
# A problem, and what the reason must name.
UNREAD = {
    "(assert (< 1/2 u)) (assert p)": "`1/2`",
    "(assert (< 01 x)) (assert p)": "`01`",
    "(set-info :source |a\\|) (assert p)": "the token",
    "(set-option :rewriter.hi_div0 false) (assert p)": "`:rewriter.hi_div0`",
    "(assert (< x)) (assert p)": "`<` with these arguments",
    LIST + "(declare-datatype D ((d))) (assert ((_ is nil) d)) (assert p)": "`is` with these arguments",
    "(push 1) (assert p) (pop 1) (check-sat)": "`push`",
    "(assert p) (reset-assertions) (check-sat)": "`reset-assertions`",
    "(assert p) (reset) (check-sat)": "`reset`",
    "(check-sat) (assert p) (check-sat)": "`assert` after the first `check-sat`",
    "(check-sat-assuming (p)) (check-sat)": "`check-sat` after",
    "(declare-codatatypes ((S 0)) (((next (rest S))))) (assert p)": "`declare-codatatypes`",
    "(declare-datatype S ((next (rest S)))) (assert p)": "no values",
    LIST + "(assert (match nil ((nil p) (other q)))) (assert p)": "`match`",
    "(assert (! p :fancy 1))": "`:fancy`",
    "(assert @secret) (assert p)": "`@secret`",
    "(assert (bvult #b0 #b1)) (assert p)": "`bvult`",
    "(assert (< x p)) (assert p)": "`<`",
    "(declare-const f (_ FiniteField 5)) (assert p)": "`FiniteField`",
    "(assert (forall ((n Int)) (let ((z n)) (exists ((n Int)) (< z n))))) (assert p)": "`let`",
    "(assert p) (assert (not": "cut off",
}


def proof(assumed, declarations=CONSTANTS):
    return f"unsat\n(\n{declarations}\n(assume a {assumed})\n(step b false :rule given :premises (a))\n)\n"


class Problems(Case):
    def setUp(self):
        super().setUp()
        self.lfdb("check", self.write("theories.eo", SIGNATURE), "--library", "theories")

    def judge(self, problem, text, status, *words):
        return self.lfdb("judge", self.write("f.smt2", problem), self.write("f.cpc", text), "--base", "theories", *words, status=status)

    def test_each_change_of_form_is_accepted_and_its_near_miss_is_not(self):
        for name, (problem, assumed, near_miss) in FORMS.items():
            with self.subTest(name):
                self.judge(CONSTANTS + problem, proof(assumed), 0)
                self.assertIn("the problem does not assert this", self.judge(CONSTANTS + near_miss, proof(assumed), 1))

    def test_a_proof_must_declare_as_its_problem_does(self):
        for name, (declarations, assumed, problem, others) in DECLARATIONS.items():
            with self.subTest(name):
                self.judge(LOGIC + problem, proof(assumed, declarations), 0)
            for other in others:
                with self.subTest(name, other=other):
                    self.assertRegex(self.judge(LOGIC + other, proof(assumed, declarations), 1), "the problem does not (declare|assert)")

    def test_a_problem_may_start_with_any_command(self):
        for start in ("(set-info :status unsat)", "(define-sort S () Int)", "(define-fun-rec f ((n Int)) Int (f n))",
                      "(define-funs-rec ((a () Bool)) (a))"):
            with self.subTest(start):
                self.judge(start + CONSTANTS + "(assert p)", proof("p"), 0)

    def test_a_symbol_of_the_problem_is_not_its_namesake_of_a_theory(self):
        text = proof("(is_int 1/2)", "").replace("given", "half")
        self.judge("(assert (is_int 0.5))", text, 0)
        self.judge("(declare-fun is_int (Real) Bool) (assert (is_int 0.5))", text, 1)

    def test_two_constants_of_a_problem_stay_apart(self):
        problem = "(declare-const x Int) (declare-const y Int) (assert (< x y))"
        self.judge(problem, proof("(< x x)", "(declare-const x Int)"), 1)
        self.judge(problem, proof("(< x x)", "(declare-const x Int) (define y () x)"), 1)

    def test_a_proof_may_not_add_to_the_signature(self):
        self.write("more.eo", "(declare-rule magic () :conclusion false)")
        for addition in ("(declare-rule magic () :conclusion false)", "(program f ((n Int)) :signature (Int) Int (((f n) n)))",
                         '(include "more.eo")', "(declare-consts <decimal> Int)", "(declare-parameterized-const any ((T Type)) T)",
                         "(declare-const extra Int)", "(declare-const and (-> Bool Bool Bool))", "(declare-datatype D ((d)))",
                         "(declare-const p Bool :binder @list)", "(reset)", "(assert false)"):
            with self.subTest(addition):
                self.assertIn("f.cpc:3:", self.judge(CONSTANTS + "(assert p)", proof("p", addition + CONSTANTS), 1))

    def test_a_proof_may_include_what_the_base_has(self):
        self.judge(CONSTANTS + "(assert p)", proof("p", '(include "theories.eo")' + CONSTANTS), 0)

    def test_a_proof_cannot_choose_its_problem(self):
        self.write("other.smt2", CONSTANTS + "(assert q)")
        self.judge(CONSTANTS + "(assert p)", proof("q", '(reference "other.smt2")' + CONSTANTS), 1)
        for name in ("f.cpc", "g.smt2", "g"):
            self.write(name, CONSTANTS + "(assert q)\n" + proof("q"))
            self.lfdb("judge", "f.smt2", name, "--base", "theories", status=None)
            self.assertIn(self.status, (1, 3))

    def test_a_proof_must_end_in_false_outside_all_scopes(self):
        for text in ("", "sat", "unsat", CONSTANTS + "(assume a p)", "(step a :rule refl :args (1))", proof("p")[:-2],
                     proof("q").replace("assume", "assume-push")):
            with self.subTest(text):
                self.judge(CONSTANTS + "(assert p)", text, 1)

    def test_what_lfdb_does_not_read_is_undecided_and_named(self):
        for problem, construct in UNREAD.items():
            with self.subTest(problem):
                self.assertIn(construct, self.judge(CONSTANTS + problem, proof("p"), 3))

    def test_a_plain_check_does_not_help_a_proof_of_another_problem(self):
        self.check(proof("q"), "--base", "theories", name="f.cpc")
        self.judge(CONSTANTS + "(assert q)", proof("q"), 0)
        self.assertRegex(self.judge(CONSTANTS + "(assert p)", proof("q"), 1), r"(?s)f.cpc:6:11: .*assumed:? +q")

    def test_judging_changes_no_library_and_reads_pipes_and_gzip(self):
        self.write("f.smt2.gz", gzip.compress((CONSTANTS + "(assert p)").encode()))
        self.write("f.cpc.gz", gzip.compress(proof("p").encode()))
        result = self.json("judge", "f.smt2.gz", "f.cpc.gz", "--base", "theories")
        self.assertEqual((result["result"], [goal["proved"] for goal in result["goals"]]), ("accepted", [True]))
        self.lfdb("judge", "f.smt2.gz", "-", "--base", "theories", input=proof("p"))
        self.lfdb("judge", "f.smt2.gz", "-", "--base", "theories", input=proof("q"), status=1)
        self.assertEqual(self.names("libraries"), ["theories"])

    def test_a_folder_of_proofs_of_one_problem(self):
        self.write("f.smt2", CONSTANTS + "(assert p)")
        self.write("all/right.cpc", proof("p"))
        self.write("all/wrong.cpc", proof("q"))
        output = self.lfdb("judge", "f.smt2", "--each", "all", "--base", "theories", status=1)
        self.assertRegex(output, r"right.cpc +accepted.*\n.*wrong.cpc +rejected .*does not assert")

    def test_without_a_base_the_user_is_told_to_name_one(self):
        output = self.lfdb("judge", self.write("f.smt2", CONSTANTS + "(assert p)"), self.write("f.cpc", proof("p")), status=None)
        self.assertIn("--base", output)
        self.assertNotEqual(self.status, 0)

    def test_a_trust_step_counts_only_while_it_is_confirmed(self):
        for formula, status in (("(< x x)", 0), ("(< x y)", 1)):
            problem = CONSTANTS + f"(assert {formula})"
            text = proof(formula).replace("given :premises (a)", "trust :premises (a) :args (false)")
            self.assertIn("assumed", self.judge(problem, text, 1))
            self.lfdb("check", "--base", "theories", "f.cpc")
            self.lfdb("confirm", "--with", "smt:z3")
            self.judge(problem, text, status)
            self.lfdb("revoke", "--oracle", "smt:z3", status=None)
            self.judge(problem, text, 1)

    def test_a_solver_may_decide_trust_steps_while_judging(self):
        for formula, status in (("(< x x)", 0), ("(< x y)", 1)):
            text = proof(formula).replace("given :premises (a)", "trust :premises (a) :args (false)")
            self.judge(CONSTANTS + f"(assert {formula})", text, status, "--oracle", "trust=smt:z3")
