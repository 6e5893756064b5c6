"""What the database gives for Eunoia proofs: reuse, verification, queries, impact, audits, confirmation and the editor."""

import gzip

from harness import Case
from test_problems import SIGNATURE as THEORIES
from test_server import Served, place, start

STATEMENT = "(forall ((n Int)) (=> (small n) (< n 3))) -> (< 0 y) -> (and (small x) (= x (+ 2 3))) -> false"
TRUSTED = "(=> (and (= x (+ 2 3)) (< x 3)) false)"
# A list whose nil depends on the sort of its items, and a rule that reads sorts and datatypes.
MORE = """(declare-const @Items (-> Type Type))
(declare-parameterized-const @items.nil ((T Type :implicit)) (@Items T))
(declare-parameterized-const @items ((T Type :implicit)) (-> T (@Items T) (@Items T)) :right-assoc-nil (as @items.nil (@Items T)))
(declare-parameterized-const apart ((T Type :implicit)) (-> (@Items T) Bool) :arg-list @items)
(declare-rule integral ((T Type) (t T)) :args (t) :requires (((eo::typeof t) Int)) :conclusion true)
(declare-rule unique ((T Type) (a T) (b T)) :args (a b)
  :requires (((eo::list_len eo::List::cons (eo::dt_constructors (eo::typeof a))) 1)) :conclusion (= a b))
"""
SYMBOLS = """(declare-const p Bool) (declare-const x Int) (declare-const u Real) (declare-const |a b| Int) (declare-const s String)
(declare-sort U 0) (declare-const f (-> Int Int U)) (declare-const m (Array Int Real)) (declare-const v (BitVec 4))
(declare-datatype Colour ((red) (green)))
"""


class Proofs(Case):
    def setUp(self):
        super().setUp()
        self.example("eunoia")
        self.lfdb("check", "logic.eo", "--library", "logic")
        self.proof = (self.folder / "proof.cpc").read_text()
        self.trusting = (self.folder / "trusting.cpc").read_text()

    def prove(self, text, *words, **options):
        return self.check(text, "--base", "logic", *words, name="a.cpc", **options)

    def check_folder(self):
        self.write("all/whole.cpc", self.proof)
        self.write("all/trusting.cpc", self.trusting)
        self.write("all/short.cpc", "unsat ((assume a (and false)) (step b false :rule and_elim :premises (a) :args (0)))")
        self.lfdb("check", "--base", "logic", "--each", "all")

    def rows(self, command, text, *words):
        return [line.split(",") for line in self.lfdb(command, text, "--format", "csv", *words).splitlines()[1:]]


class Checking(Proofs):
    def test_a_proof_is_a_theorem_from_its_assumptions(self):
        self.assertIn("`@proof-1` proves `false` from 3 hypotheses", self.lfdb("check", "--base", "logic", "proof.cpc"))
        shown = self.json("show", "@proof-1")
        self.assertEqual((shown["kind"], shown["type"], shown["file"]), ("theorem", STATEMENT, "proof.cpc"))

    def test_the_format_is_recognised_in_a_pipe_under_any_name_and_in_gzip(self):
        wrong = self.proof.replace(":args (1)", ":args (0)")
        for text, status in ((self.proof, 0), (wrong, 1)):
            self.assertEqual("<stdin>:13:" in self.lfdb("check", "--base", "logic", "-", input=text, status=status), status == 1)
            for name, content in (("out.txt", text), ("out", "; a remark\n" + text), ("out.cpc.gz", gzip.compress(text.encode()))):
                self.lfdb("check", "--base", "logic", self.write(name, content), status=status)
        self.lfdb("check", "--base", "logic", self.write("cut.cpc.gz", gzip.compress(self.proof.encode())[:-30]), status=2)

    def test_a_stream_of_proofs(self):
        self.lfdb("check", "--base", "logic", "-", input=self.proof + self.trusting)
        self.assertEqual([name for name in self.names("list", "--kind", "theorem") if name[0] == "@"], ["@proof-1", "@proof-2"])
        self.lfdb("audit", "@proof-1", "--deny", "assumed")
        self.lfdb("audit", "@proof-2", "--deny", "assumed", status=1)
        self.lfdb("check", "--base", "logic", "-", input=self.proof + "unsat\n((step a false :rule and_intro :premises (@p13)))", status=1)

    def test_each_proof_of_a_folder_gets_a_library_and_fails_alone(self):
        self.write("all/good.cpc", self.proof)
        self.write("all/deep/zipped.cpc.gz", gzip.compress(self.trusting.encode()))
        self.write("all/wrong.cpc", self.proof.replace("(+ 2 3)", "(+ 1 1)"))
        self.write("all/sat.cpc", "sat\n")
        self.assertEqual({item["library"]: item["result"] for item in self.json("check", "--base", "logic", "--each", "all", status=1)},
                         {"good": "accepted", "deep/zipped": "accepted", "wrong": "rejected", "sat": "rejected"})
        output = self.lfdb("check", "--base", "logic", "--each", "all", status=1)
        self.assertIn("accepted 2 of 4 files, 1 of them with steps ASSUMED", output)

    def test_a_proof_is_reused_until_it_or_its_signature_changes(self):
        self.assertGreater(self.prove(self.proof)["oracle_calls"], 0)
        for words in ((), ("--library", "other")):
            again = self.prove(self.proof, *words)
            self.assertEqual((again["checked"], again["oracle_calls"]), (0, 0))
        self.prove(self.proof.replace("(+ 2 3)", "(+ 1 1)"), status=1)
        self.write("logic.eo", (self.folder / "logic.eo").read_text().replace("(eo::add ", "(eo::mul "))
        self.lfdb("check", "logic.eo", "--library", "logic")
        self.prove(self.proof, status=1)

    def test_verify_repeats_the_evaluation_and_finds_damage(self):
        self.check_folder()
        self.assertEqual(self.json("verify")["oracle_calls"], 0)
        self.assertGreaterEqual(self.json("verify", "--oracles")["oracle_calls"], 3)
        self.sql("UPDATE pack SET bytes = substr(bytes, 1, length(bytes) - 1) WHERE rowid = (SELECT max(rowid) FROM pack)")
        self.lfdb("verify", status=1)

    def test_a_merged_proof_is_whole_and_trusted_only_on_request(self):
        self.check_folder()
        self.lfdb("merge", "lfdb.db", "--db", "ours.db")
        self.lfdb("verify", "--oracles", "--db", "ours.db")
        self.assertEqual(self.json("show", "@proof-1", "--library", "whole", "--db", "ours.db")["type"], STATEMENT)
        counts = "SELECT library, rule, steps FROM rule_steps ORDER BY 1, 2"
        self.assertEqual(self.sql(counts, database="ours.db"), self.sql(counts))
        audit = self.lfdb("audit", "--library", "trusting", "--deny", "untrusted", "--db", "ours.db", status=1)
        self.assertIn("THEORY_LEMMA", audit)
        self.assertIn("@p3 : (and (small x)", audit)
        self.lfdb("judge", "problem.smt2", "proof.cpc", "--base", "logic", "--db", "ours.db", status=None)
        self.assertNotEqual(self.status, 0)
        self.lfdb("merge", "lfdb.db", "--trust", "--db", "ours.db")
        self.lfdb("judge", "problem.smt2", "proof.cpc", "--base", "logic", "--db", "ours.db")

    def test_the_report_has_the_statement_the_rules_and_the_trust_step(self):
        self.prove(self.trusting)
        self.lfdb("report", "site")
        site = "".join(file.read_text() for file in (self.folder / "site").glob("lfdb-*.js"))
        for text in ("(forall ((n Int)) (=> (small n) (< n 3)))", TRUSTED, "THEORY_LEMMA",
                     "(declare-rule modus_ponens ((F Bool) (G Bool))"):
            self.assertIn(text, site)


class Queries(Proofs):
    def test_sql_counts_the_steps_of_each_rule_over_a_folder(self):
        self.check_folder()
        question = "SELECT rule, sum(steps), count(*) FROM rule_steps GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 4"
        counts = [("and_elim", 5, 3), ("modus_ponens", 3, 2), ("instantiate", 2, 2), ("eq_resolve", 1, 1)]
        self.assertEqual(self.sql(question), counts)
        self.assertEqual(self.rows("sql", question), [list(map(str, row)) for row in counts])

    def test_the_counts_follow_reuse_edits_and_drops(self):
        question = "SELECT library, steps FROM rule_steps WHERE rule = 'and_elim' ORDER BY 1"
        self.prove(self.proof)
        self.prove(self.proof, "--library", "other")
        self.assertEqual(self.sql(question), [("main", 2), ("other", 2)])
        self.prove(self.proof.replace("(step @p6", "(step @again :rule and_elim :premises (@p3) :args (0))\n(step @p6"))
        self.assertEqual(self.sql(question), [("main", 3), ("other", 2)])
        self.lfdb("drop", "other")
        self.lfdb("gc")
        self.assertEqual(self.sql(question), [("main", 3)])

    def test_datalog_finds_the_proofs_that_use_a_rule(self):
        self.check_folder()
        self.assertEqual(sorted(self.rows("query", '?- steps(_, L, "modus_ponens", N).', "--library", "logic")),
                         [["trusting", "1"], ["whole", "2"]])

    def test_datalog_counts_the_steps_of_every_library(self):
        self.check_folder()
        program = 'proofs(R, N) :- steps(_, _, R, _), N = count { L : steps(_, L, R, _) }. ?- proofs("and_elim", N).'
        self.assertEqual(self.rows("query", program, "--library", "logic"), [["3"]])

    def test_sql_shows_the_terms_of_any_library_in_smtlib(self):
        self.check_folder()
        self.assertEqual(self.rows("sql", "SELECT term(id) FROM declarations WHERE library = 'whole' AND name = '@proof-1'"), [[STATEMENT]])

    def test_verdicts_of_any_library_are_shown_in_smtlib(self):
        self.check_folder()
        for words in (("verdicts",), ("sql", "SELECT judgement(id) FROM verdicts WHERE predicate = 'trust'"),
                      ("query", "?- remark(_, V, _), judgement(V, Text).", "--library", "trusting")):
            with self.subTest(words[0]):
                self.assertIn(TRUSTED, self.lfdb(*words))

    def tainted(self, rule):
        return sorted((item["library"], item["name"]) for item in self.json("impact", "--rule", rule))

    def test_impact_names_the_proofs_that_a_rule_taints(self):
        self.check_folder()
        for rule, libraries in {"and_elim": ["short", "trusting", "whole"], "modus_ponens": ["trusting", "whole"], "scope": ["whole"],
                                "and_intro": []}.items():
            self.assertEqual(self.tainted(rule), [(library, "@proof-1") for library in libraries])
        self.assertRegex(self.lfdb("impact", "--rule", "scope"), r"whole +@proof-1 +all/whole.cpc:9")
        self.assertIn("and_elmi", self.lfdb("impact", "--rule", "and_elmi", status=2))

    def test_impact_of_the_trust_rule_names_only_proofs(self):
        self.check_folder()
        self.assertEqual(self.tainted("trust"), [("trusting", "@proof-1")])

    def test_impact_of_a_program_does_not_repeat_the_signature_for_each_proof(self):
        self.check_folder()
        self.assertEqual([item for item in self.tainted("$value") if item[0] != "logic"], [("whole", "@proof-1")])

    def test_impact_follows_a_program_that_was_declared_ahead(self):
        self.check("""(program $ok ((b Bool)) :signature (Bool) Bool) (declare-rule by-ok ((b Bool)) :args (b) :conclusion ($ok b))
            (program $unsound ((b Bool)) :signature (Bool) Bool ((($unsound b) false)))
            (program $ok ((b Bool)) :signature (Bool) Bool ((($ok b) ($unsound b))))""", "--library", "ahead", name="ahead.eo")
        self.check("(step a false :rule by-ok :args (true))", "--base", "ahead", name="a.cpc")
        self.assertIn(("main", "@proof-1"), self.tainted("$unsound"))


class Audits(Proofs):
    def test_a_trust_step_is_listed_with_its_premises_line_and_reason(self):
        self.assertEqual(self.prove(self.trusting)["assumed"], 1)
        [step] = [v for v in self.json("audit", "--deny", "assumed", status=1)["verdicts"] if v["predicate"] == "trust"]
        self.assertEqual((step["subject"], step["remark"], step["written"]["line"]), (TRUSTED, "THEORY_LEMMA", 17))
        self.assertRegex(self.lfdb("audit"), r"(?s)ASSUMED, not proved \(1\).*\(< x 3\).*a.cpc:17.*from THEORY_LEMMA")

    def test_a_comment_is_the_reason_only_of_the_step_after_it(self):
        self.prove("; trust FIRST\n(step a :rule trust :args ((< 1 2)))\n(step b :rule trust :args ((< 2 3)))\n"
                   "; trust THIRD with words\n(step c :rule trust :premises (a b) :args ((< 1 3)))")
        reasons = {v["written"]["line"]: v["remark"] for v in self.json("audit")["verdicts"] if v["predicate"] == "trust"}
        self.assertEqual(reasons, {2: "FIRST", 3: "trust", 5: "THIRD with words"})

    def test_the_core_is_the_assumptions_that_the_conclusion_rests_on(self):
        with_idle_step = self.proof.replace("(step @p13", "(step @idle :rule and_intro :premises (@p2)) (step @p13")
        for text in (self.proof, self.trusting, with_idle_step):
            self.prove(text)
            [proved] = self.json("audit")["proved"]
            self.assertEqual([(used["name"], used["statement"]) for used in proved["core"]],
                             [("@p1", "(forall ((n Int)) (=> (small n) (< n 3)))"), ("@p3", "(and (small x) (= x (+ 2 3)))")])

    def test_an_honest_proof_passes_the_strictest_audit_and_its_own_rule_does_not(self):
        self.prove(self.proof)
        self.lfdb("audit", "--deny", "all")
        self.prove("(declare-rule magic () :conclusion false) (step a false :rule magic)")
        self.assertIn("magic", self.lfdb("audit", "--deny", "all", status=1))

    def test_confirmation_is_shared_between_proofs_and_satisfies_the_audit(self):
        self.prove(self.trusting)
        self.assertEqual(self.json("confirm", "--with", "smt:z3")["confirmed"], 1)
        self.prove(self.trusting.replace("(< 0 y)", "(< 1 y)"), "--library", "other")
        self.assertEqual(self.json("confirm", "--with", "smt:z3")["oracle_calls"], 0)
        self.lfdb("audit", "--library", "other", "--deny", "assumed")
        self.lfdb("verify", "--oracles")

    def test_the_judge_names_the_solver_that_confirmed_a_step(self):
        self.prove(self.trusting)
        self.lfdb("confirm", "--with", "smt:z3")
        self.assertIn("smt:z3", self.lfdb("judge", "problem.smt2", "trusting.cpc", "--base", "logic"))

    def test_a_false_step_is_refuted_with_a_counter_model(self):
        self.prove(self.trusting.replace("(+ 2 3)", "(+ 1 1)"))
        [step] = self.json("confirm", "--with", "smt:z3")["unconfirmed"]
        self.assertEqual((step["remark"], step["outcome"], step["evidence"]), ("THEORY_LEMMA", "fails", "counter-model: x = 2"))
        self.assertIn("counter-model: x = 2", self.lfdb("audit", "--deny", "assumed", status=1))

    def test_any_rule_can_be_put_to_a_solver(self):
        self.lfdb("check", "logic.eo", "--library", "logic", "--trust-rule", "and_elim")
        self.assertEqual(self.prove(self.proof)["assumed"], 2)
        self.assertEqual(self.json("confirm", "--with", "smt:z3")["confirmed"], 2)


ODD = """(declare-parameterized-const distinct ((T Type :implicit)) (-> (@Items T) Bool) :arg-list @items)
(declare-const Sized (-> Int Type)) (declare-const always (-> Bool Bool))
(declare-const Array (-> Type Type Type))
(declare-parameterized-const store ((I Type :implicit) (E Type :implicit)) (-> (Array I E) I E (Array I E)))
(declare-parameterized-const const ((I Type :implicit) (E Type :implicit)) (-> E (Array I E)))"""


class Theories(Case):
    def setUp(self):
        super().setUp()
        self.lfdb("check", self.write("theories.eo", THEORIES + MORE), "--library", "theories")

    def prove(self, text, *words, **options):
        return self.check(text, "--base", "theories", *words, name="a.cpc", **options)

    def test_namesakes_of_other_sorts_share_no_verdict(self):
        for declarations, other, step in (
                ("(declare-const x Int)", "(declare-const x Real)", "(step a :rule integral :args (x))"),
                ("(declare-const x Int)", "(declare-const x Real)", "(assume a (< x 1))"),
                ("(declare-datatype D ((c)))", "(declare-datatype D ((c) (d)))", "(declare-const x D) (step a :rule unique :args (x c))")):
            with self.subTest(step):
                self.prove(declarations + step)
                self.prove(other + step, status=1)
        self.lfdb("verify", "--oracles")

    def test_a_step_is_not_confirmed_by_a_reading_that_is_not_its_own(self):
        self.check(ODD, "--base", "theories", "--library", "odd", name="odd.eo")
        for step in ("(declare-const f (-> Int (@Items Int) (@Items Int)) :right-assoc-nil (as @items.nil (@Items Int)))"
                     "(step a :rule trust :args ((_ distinct (f 1 2))))",
                     "(declare-sort U 0) (declare-const u U) (step a :rule trust :args ((not "
                     "(= (store ((as const (Array U Int)) 0) u 1) ((as const (Array U Int)) 1)))))",
                     "(step a :rule trust :args ((forall ((n Int)) (forall ((v (Sized n))) (= v v)))))",
                     "(assume h (= (< 1 2) true)) (assume k (always true)) (step a :rule trust :premises (h k) :args ((always (< 1 2))))"):
            with self.subTest(step):
                self.check(step, "--base", "odd", name="a.cpc")
                self.assertEqual(self.json("confirm", "--with", "smt:z3", "--library", "main")["confirmed"], 0)
        self.check("(step a :rule trust :args ((distinct 1 2)))", "--base", "odd", name="a.cpc")
        self.assertEqual(self.json("confirm", "--with", "smt:z3", "--library", "main")["confirmed"], 1)

    def test_namesakes_of_other_sorts_share_no_confirmation(self):
        step = "(step a :rule trust :args ((not (< 0 x 1))))"
        self.prove("(declare-const x Int)" + step, "--library", "integers")
        self.lfdb("confirm", "--with", "smt:z3")
        self.prove("(declare-const x Real) (set-option :normalize-num true)" + step, "--library", "reals")
        self.assertEqual([step["outcome"] for step in self.json("confirm", "--with", "smt:z3")["unconfirmed"]], ["fails"])
        self.lfdb("audit", "--library", "integers", "--deny", "assumed")
        self.lfdb("audit", "--library", "reals", "--deny", "assumed", status=1)

    def test_confirm_knows_the_meaning_of_each_theory(self):
        steps = {
            "(< x (+ x 1))": "holds", "(not (< 0 x 1))": "holds", "(not (< 0/1 u 1/1))": "fails", "(= (/ 1 -2) -1/2)": "holds",
            "(is_int (to_real x))": "holds", "(= (- x) (- 0 x))": "holds", "(= (- x 1 1) x)": "fails", "(< x |a b|)": "fails",
            "(= (f x 1) (f (+ x 0) 1))": "holds", "(= (f x 1) (f 1 x))": "fails", "(not (distinct x 1 x))": "holds",
            "(distinct x 1 2)": "fails", "(= (ite p 1 1) 1)": "holds", "(or p (not p))": "holds", "(= (select m x) (select m 0))": "fails",
            "(= (extract 3 2 #b1000) #b10)": "holds", "(= v #b0000)": "fails", '(not (= "a" "\\u{61}a"))': "holds",
            "(exists ((n Int)) (< x n))": "holds", "(forall ((x Int)) (< x 1))": "fails",
            '(= (< (eo::var "n" Int) 1) (forall ((n Int)) (< n 1)))': "fails", "(= (_ (lambda ((n Int)) (+ n 1)) 2) 3)": "holds",
            "@secret": "unknown", "(is red red)": "unknown"}
        self.prove(SYMBOLS + "".join(f"; trust {step}\n(step a :rule trust :args ({step}))\n" for step in steps))
        left = {step["remark"]: step["outcome"] for step in self.json("confirm", "--with", "smt:z3")["unconfirmed"]}
        self.assertEqual({step: left.get(step, "holds") for step in steps}, steps)

    def test_terms_are_shown_as_they_are_written(self):
        formulas = ["(and p (or p p (not p)) true)", "(and p (and p p))", "(_ and p p)", "(< (+ x -1 |a b|) (- x))", "(< u -2/3)",
                    "(= (f x 1) (f 2 3))", '(= s "a""\\u{a}")', "(= (extract 1 0 v) #b01)", "(distinct x 1 2)", "(is red green)",
                    "(exists ((n Int) (b Bool)) (=> b (< n x)))", "(= (as set.empty (Set Int)) (as set.empty (Set Int)))", "(apart x 1 2)"]
        self.prove(SYMBOLS + "".join(f"(assume a{i} {formula})" for i, formula in enumerate(formulas)) +
                   f"(step b :rule trust :premises ({' '.join(f'a{i}' for i in range(len(formulas)))}) :args (false))")
        core = self.json("audit")["proved"][0]["core"]
        for used, formula in zip(core, formulas, strict=True):
            with self.subTest(formula):
                self.assertEqual(used["statement"], formula)

    def test_a_constant_is_not_shown_as_the_variable_that_hides_it(self):
        self.prove(SYMBOLS + '(assume a (forall (@list (eo::var "x" Int)) (< x (eo::var "x" Int))))')
        self.assertEqual("(forall ((x Int)) (< %x% x))", self.json("audit")["proved"][0]["conclusion"])


class Editing(Proofs, Served):
    def opened(self, name):
        self.lfdb("check", "--base", "logic", name)
        editor = self.editor(name)
        self.assertEqual(editor.diagnostics(name), [])
        return editor

    def test_a_wrong_step_is_marked_until_it_is_mended(self):
        editor = self.opened("proof.cpc")
        for old, new, word, complaint in ((":args (1)", ":args (0)", "(step @p5", "it proves: (small x)"),
                                          ("instantiate", "instanciate", "instanciate", "did you mean `instantiate`?")):
            text = self.proof.replace(old, new)
            editor.change("proof.cpc", text)
            [error] = editor.diagnostics("proof.cpc")
            self.assertEqual(start(error), place(text, word))
            self.assertIn(complaint, error["message"])
        editor.change("proof.cpc", self.proof)
        self.assertEqual(editor.diagnostics("proof.cpc"), [])

    def test_hover_and_definition_in_a_proof(self):
        editor = self.opened("proof.cpc")
        for word, occurrence, file, shown in (
                ("and_elim", 0, "logic.eo", "(declare-rule and_elim ((F Bool) (i Int))"),
                ("forall", 0, "logic.eo", "(declare-const forall"),
                ("small", 1, "proof.cpc", "(declare-const small (-> Int Bool))"), ("@t3", 1, "proof.cpc", "(define @t3 () (< x 3))"),
                ("@p3", 1, "proof.cpc", "(assume @p3 (and"), ("@p4", 1, "proof.cpc", "(step @p4 (small x)")):
            with self.subTest(word):
                self.assertEqual(self.hover(editor, "proof.cpc", word, occurrence)[:len(shown)], shown)
                found = editor.at("definition", "proof.cpc", *place(self.proof, word, occurrence))
                line, character = place((self.folder / file).read_text(), shown)
                self.assertEqual((found["uri"].split("/")[-1], start(found)), (file, (line, character + shown.index(word))))

    def test_hover_on_a_trusted_rule_shows_it_as_any_other(self):
        self.assertRegex(self.hover(self.opened("trusting.cpc"), "trusting.cpc", "trust :"), r"^\(declare-rule trust")

    def test_a_proof_with_a_trust_step_is_not_called_proved_without_more(self):
        [title] = self.lenses(self.opened("trusting.cpc"), "trusting.cpc").values()
        self.assertRegex(title, "(?i)assum")

    def test_hover_and_errors_in_a_signature(self):
        editor = self.editor("logic.eo")
        text = (self.folder / "logic.eo").read_text()
        self.assertEqual(self.hover(editor, "logic.eo", "rest))"), "(rest Int :list)")
        self.assertIn("; The value of a sum", self.hover(editor, "logic.eo", "$value t"))
        editor.change("logic.eo", text.replace("(eo::add ($value a)", "(eo::add ($value c)"))
        self.assertEqual([start(error)[0] for error in editor.diagnostics("logic.eo")], [place(text, "eo::add")[0]])

    def test_a_recursive_call_leads_to_its_program(self):
        editor = self.editor("logic.eo")
        text = (self.folder / "logic.eo").read_text()
        found = editor.at("definition", "logic.eo", *place(text, "$value rest"))
        self.assertEqual(found and start(found), place(text, "$value"))
