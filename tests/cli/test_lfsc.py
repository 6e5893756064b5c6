"""Proofs in cvc5's style: streams, folders, trust steps and their confirmation."""

import gzip

from harness import Case


class Proofs(Case):
    def setUp(self):
        super().setUp()
        self.example("lfsc")
        self.lfdb("check", "signature.plf", "--library", "smt")
        self.proof = (self.folder / "proof.plf").read_text()

    def prove(self, text, *words, **options):
        return self.check(text, "--base", "smt", *words, name="a.plf", **options)

    def test_a_check_is_a_theorem_with_its_assumptions_and_trust_steps(self):
        self.assertIn("2 steps ASSUMED", self.lfdb("check", "--base", "smt", "proof.plf"))
        self.assertRegex(self.json("show", "check-1")["type"], r"^holds \(and \(a.< x .* -> holds false$")
        verdicts = self.json("audit", "check-1", "--deny", "assumed", status=1)["verdicts"]
        self.assertEqual(sorted((v["predicate"], v["outcome"], v["remark"]) for v in verdicts),
                         [("member", "holds", ""), ("member", "holds", ""),
                          ("trust", "assumed", "THEORY_LEMMA"), ("trust", "assumed", "THEORY_REWRITE")])
        self.assertIn("not (a.>= x (int 1))", " ".join(v["subject"] for v in verdicts))
        self.assertIn("(program member ((all term) (index mpz)) term (match all", self.lfdb("show", "member"))
        self.lfdb("verify", "--oracles")

    def test_the_trusted_rules_and_their_oracle_can_be_chosen(self):
        self.lfdb("check", "signature.plf", "proof.plf", "--oracle", "trust=never", status=1)
        self.assertEqual(self.json("check", "signature.plf", "proof.plf", "--oracle", "trust=smt:z3")["assumed"], 0)
        self.assertEqual(self.json("check", "signature.plf", "proof.plf", "--trust-rule", "trust", "--trust-rule", "contra")["assumed"], 3)

    def test_a_stream_of_proofs(self):
        words = ("check", "--base", "smt", "--format", "lfsc", "-")
        self.lfdb(*words, input=self.proof * 2)
        self.assertEqual(self.names("list", "--kind", "theorem"), ["check-1", "check-2"])
        for text in ("", "sat\n", "unsat\n", self.proof + "unknown\n", self.proof[:-9]):
            self.lfdb(*words, input=text, status=1)

    def test_each_proof_of_a_folder_gets_a_library(self):
        self.write("all/good.plf", self.proof)
        self.write("all/deep/zipped.plf.gz", gzip.compress(self.proof.encode()))
        self.write("all/bad.plf", self.proof.replace("(holds false)", "(holds true)"))
        self.assertEqual({item["library"]: item["result"] for item in self.json("check", "--base", "smt", "--each", "all", status=1)},
                         {"good": "accepted", "deep/zipped": "accepted", "bad": "rejected"})
        self.assertIn("accepted 2 of 3 files, 2 of them with steps ASSUMED", self.lfdb("check", "--base", "smt", "--each", "all", status=1))

    def test_confirmation_is_shared_between_proofs_and_satisfies_the_audit(self):
        self.prove(self.proof)
        self.assertEqual(self.json("confirm", "--with", "smt:z3")["oracle_calls"], 2)
        self.prove(self.proof.replace("(define x", "(define y (var 9 Int)) (define x"), "--library", "other")
        again = self.json("confirm", "--predicate", "trust", "--with", "smt:z3")
        self.assertEqual((again["confirmed"], again["oracle_calls"]), (2, 0))
        audit = self.json("audit", "--library", "other", "--deny", "assumed")
        self.assertEqual({v["standing"] for v in audit["verdicts"] if v["predicate"] == "trust"}, {"confirmed"})
        self.lfdb("revoke", "--oracle", "smt:z3")
        self.lfdb("audit", "--deny", "assumed", status=1)

    def test_a_false_step_stays_assumed_with_a_counter_model(self):
        self.prove(self.proof.replace("(int 3)", "(int 0)"))
        [step] = self.json("confirm", "--with", "smt:z3")["unconfirmed"]
        self.assertEqual((step["remark"], step["outcome"], step["evidence"]), ("THEORY_LEMMA", "fails", "counter-model: x = 0"))
        self.assertIn("counter-model: x = 0", self.lfdb("audit", "--deny", "assumed", status=1))

    def test_the_meaning_of_each_theory(self):
        declarations = "".join(f"(declare {name} term)" for name in (
            "f_a.+ f_a.div_total f_a./ f_select f_store f_bvadd f_concat f_bbT f_ite f_str.len emptybv").split()) + """
            (declare Real sort) (declare U sort) (declare Array (-> (sort sort) sort)) (declare arrow (-> (sort sort) sort))
            (declare BitVec (-> (mpz) sort)) (declare real (-> (mpq) term)) (declare bvar (-> (mpz sort) term))
            (declare f_forall (-> (mpz sort) term)) (declare f_extract (-> (mpz mpz) term)) (declare skolem (-> (term) term))
            (declare bit type) (declare b0 bit) (declare b1 bit) (declare bits type) (declare bvn bits)
            (declare bvc (-> (bit bits) bits)) (declare bv (-> (bits) term))
            (define-const op ((: f term) (: a term) (: b term)) (apply (apply f a) b))
            (define x (var 0 Int)) (define v (bvar 1 Int)) (define f (var 2 (arrow Int U))) (define m (var 3 (Array Int Real)))
            (define one (bv (bvc b1 (bvc b0 bvn)))) (define two (bv (bvc b0 (bvc b1 bvn))))
            (define all (f_forall 1 Int))"""
        steps = {
            "(= (apply f (op f_a.+ x (int 0))) (apply f x))": "holds", "(= (apply f x) (apply f v))": "fails",
            "(= (op f_a./ (int 1) (int (~ 2))) (real (~ 1/2)))": "holds", "(= (op f_a.div_total x (int 0)) (int 0))": "holds",
            "(= (op f_select (apply (op f_store m x) (int 1)) x) (real 1/1))": "holds", "(= (op f_select m x) x)": "fails",
            "(= (op f_bvadd one one) two)": "holds", "(= (op f_bvadd two two) one)": "fails",
            "(= (op f_bbT true (op f_bbT false emptybv)) one)": "holds",
            "(= (apply (f_extract 3 2) (op f_concat one (op f_concat two emptybv))) one)": "holds",
            "(not (apply all (= v x)))": "holds", "(= (= v x) (apply all (= v x)))": "fails",
            "(apply all (= v (skolem v)))": "unknown", "(= x (skolem x))": "holds",
            "(= (apply f_str.len x) x)": "unknown", "(= x true)": "unknown"}
        self.prove(declarations + "".join(f"(check (trust {step}) ; from {step}\n)" for step in steps))
        for solver in ("z3", "cvc5"):
            left = {step["remark"]: step["outcome"] for step in self.json("confirm", "--with", f"smt:{solver}")["unconfirmed"]}
            self.assertEqual({step: left.get(step, "holds") for step in steps}, steps)

    def test_confirm_serves_any_predicate_and_oracle(self):
        self.example("parity")
        self.lfdb("check", "sources.cfg", "--oracle", "Even=closed nat")
        self.lfdb("check", "sources.cfg", "--oracle", "Even=assume")
        self.lfdb("confirm", "--predicate", "Even", "--with", "exec:false", status=3)
        self.lfdb("audit", "--deny", "assumed", status=1)
        self.assertEqual(self.json("confirm", "--predicate", "Even", "--with", "exec:python3 oracle.py")["confirmed"], 1)
        self.lfdb("audit", "--deny", "assumed")

    def test_sharing_reaches_the_store(self):
        lets = "".join(f"(@ t{i + 1} (and t{i} t{i}) " for i in range(80))
        self.prove("(define t0 true)" + "".join(f"(define d{i + 1} (and {f'd{i}' if i else 't0'} t0))" for i in range(300)) +
                   f"(check {lets}(trust (and d300 t80)){')' * 81}")
        self.assertLess(self.sql("SELECT sum(length(bytes)) FROM pack")[0][0], 100_000)
        self.assertLess(len(self.lfdb("audit")), 20_000)
