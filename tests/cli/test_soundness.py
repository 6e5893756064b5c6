"""Ways to pass off a false statement, none of which may get a green result."""

import contextlib
import os
import shutil
import sqlite3

from harness import LFDB, NAT, ROOT, Case, theorems

LOGIC = """form : type. bot : form. top : form. & : form -> form -> form. true : form -> type.
truth : true top. pair : true A -> true B -> true (& A B). left : true (& A B) -> true A.
"""
SIGNATURE = ROOT / "examples/lfsc/signature.plf"
QUANTIFIERS = """(declare bvar (-> (mpz sort) term)) (declare f_forall (-> (mpz sort) term)) (declare skolem (-> (term) term))
(declare Real sort) (define-const all ((: i mpz) (: body term)) (apply (f_forall i Int) body))
"""


def error_of(report):
    [error] = [d for d in report["diagnostics"] if d["severity"] == "error"]
    return error["message"]


class HiddenPremises(Case):
    def test_they_are_refused_in_a_theorem_and_wherever_twelf_refuses_them(self):
        for text in ("oops : true bot = _.", "oops : true bot = Truth.", "oops = (Truth : true bot).",
                     "oops : true bot = (F : true top -> true bot) truth.", "%opaque oops : true bot = left (_ : true (& bot top))."):
            with self.subTest(text):
                self.assertIn("the type does not mention", error_of(self.check(LOGIC + text, status=1)))
        self.assertIn("`Truth` is not declared", error_of(self.check(LOGIC + "oops : true bot = Truth.", status=1)))

    def test_other_definitions_that_are_not_strict_stay_accepted(self):
        self.assertEqual(self.check(LOGIC + "k : true A -> true B -> true A = [a] [b] a.")["diagnostics"], [])

    def test_an_accepted_one_is_warned_of_printed_and_audited(self):
        text = LOGIC + "oops : true bot = left (Gap : true (& bot top)).\n%abbrev next = pair oops truth.\n"
        cold = self.check(text)["diagnostics"]
        self.assertEqual([(d["severity"], d["line"]) for d in cold], [("warning", 3), ("warning", 4)])
        self.assertEqual(self.check(text + "% reused\n")["diagnostics"], cold)
        for words in (("show", "oops"), ("show", "next"), ("show", "oops", "--json"), ("search", "true bot"),
                      ("sql", "SELECT term(id) FROM declarations WHERE name = 'next'")):
            self.assertIn("true (& bot top) -> true", self.lfdb(*words))
        audit = self.json("audit", "next", "--deny", "all", status=1)
        self.assertEqual([(p["name"], p["kind"], p["path"]) for p in audit["postulates"]],
                         [("oops", "hidden premise", ["next", "oops"]), ("next", "hidden premise", ["next"])])
        self.lfdb("audit", "truth", "--deny", "all")


class Postulates(Case):
    def test_an_axiom_is_one_if_its_family_is_of_an_earlier_file_or_of_the_base(self):
        self.write("logic.elf", LOGIC)
        self.write("proof.elf", "atom : form. wrong = true bot. magic : wrong. own : form -> type. mine : own bot.\n"
                                "result : true (& bot top) = pair magic truth. fine = pair truth truth.")
        self.lfdb("check", "logic.elf", "--library", "logic")
        for words in (("logic.elf", "proof.elf"), ("proof.elf", "--base", "logic")):
            self.lfdb("check", *words)
            self.assertEqual([(p["name"], p["file"]) for p in self.json("audit")["postulates"]], [("magic", "proof.elf")])
            self.assertIn("in proof.elf:\n    magic : wrong.", self.lfdb("audit", "result", "--deny", "postulate", status=1))
            self.lfdb("audit", "fine", "--deny", "all")

    def test_a_name_of_the_base_cannot_quietly_mean_something_else(self):
        self.check(LOGIC, "--library", "logic")
        self.check("bot = top. oops : true bot = truth.", "--base", "logic", name="b.elf")
        self.assertEqual(self.json("audit", "oops", "--deny", "all", status=1)["denied"], {"shadow": 1})

    def test_nor_can_a_statement_be_made_to_read_as_another(self):
        self.check(LOGIC + "%infix left 5 &.", "--library", "logic")
        tricks = {"true : form -> type. c : true A. oops : true bot = c.": "shadow",
                  "bot\u200b = top. oops : true bot\u200b = truth.": "shadow",
                  "%infix right 5 &. oops = pair truth truth.": "fixity"}
        for text, kind in tricks.items():
            for words in (("b.elf", "--base", "logic"), ("a.lfp", "b.elf")):
                self.write("b.elf", text)
                self.lfdb("check", *words)
                if "--base" not in words and text.startswith("true :"):
                    self.assertIn("where true : form -> type", self.json("audit", "oops")["statement"])
                    continue
                self.assertEqual([item["kind"] for item in self.json("audit", "oops", "--deny", "all", status=1)["shadows"]], [kind])

    def test_a_mapping_added_to_the_base_is_one(self):
        self.check(LOGIC + '%smt form "Bool". %predicate Valid. valid : {a} %lock Valid a true a.', "--library", "logic")
        self.check('%smt bot "true". oops = %unlock (valid bot).', "--base", "logic", "--oracle", "Valid=smt:z3", name="b.lfp")
        audit = self.json("audit", "oops", "--deny", "all", status=1)
        self.assertEqual([(p["name"], p["meaning"]) for p in audit["postulates"]], [("bot", "true")])
        self.assertIn('mappings: form "Bool", bot "true"', self.lfdb("audit", "oops"))


class SolverProofs(Case):
    def setUp(self):
        super().setUp()
        self.lfdb("check", SIGNATURE, self.write("more.plf", QUANTIFIERS), "--library", "smt")

    def prove(self, text, **options):
        return self.check(text, "--base", "smt", name="proof.plf", **options)

    def test_what_was_proved_is_stated(self):
        for _ in range(2):
            self.assertIn("`check-1` proves `holds false` from 1 hypothesis",
                          self.lfdb("check", SIGNATURE.parent / "proof.plf", "--base", "smt"))
        [proved] = self.json("audit")["proved"]
        self.assertEqual([used["name"] for used in proved.pop("core")], ["given"])
        self.assertEqual(proved, {"name": "check-1", "conclusion": "holds false", "hypotheses": 1, "variables": 0})

    def test_unsat_needs_a_refutation(self):
        for text in ("unsat (check (trust true))", "unsat (check (# p (holds true) p))",
                     "unsat (check (trust false)) unsat (check (trust true))"):
            self.assertIn("does not prove `holds false`", error_of(self.prove(text, status=1)))

    def test_a_proof_that_is_cut_off_is_an_error_and_a_signature_is_not(self):
        self.assertIn("cut off", error_of(self.prove("(declare cvc.U sort) (define cvc.a (var 0 cvc.U))", status=1)))
        self.assertIn("cut off", self.lfdb("check", "--base", "smt", "--format", "lfsc", "-", input="(define a (var 0 Int))", status=1))
        self.prove("(declare U sort) (define a (var 0 U))")
        self.lfdb("check", "--base", "smt", "--format", "lfsc", "-", input="(declare-rule same ((: a term)) (holds (= a a)))")

    def test_a_step_is_confirmed_only_if_every_instance_is_valid(self):
        x = "(bvar 0 Int)"
        steps = {f"(check (trust (all 0 (= {x} {x}))))": None,
                 "(check (trust (all 0 (= (skolem (int 1)) (int 1)))))": None,
                 f"(check (trust (all 0 (= (skolem {x}) {x}))))": "skolem mentions a quantified variable",
                 f"(check (% i mpz (trust (not (all i (= (bvar i Int) {x}))))))": "index or sort is not known",
                 f"(opaque i 0) (check (trust (not (all i (= (bvar i Int) {x})))))": "index or sort is not known",
                 f"(check (trust (not (all 0 (= {x} (bvar 0 Real))))))": "does not have the sort"}
        for text, reason in steps.items():
            with self.subTest(text):
                self.prove(text)
                left = self.json("confirm", "--with", "smt:z3")["unconfirmed"]
                self.assertEqual([reason in step["evidence"] for step in left], [True] if reason else [])
                self.lfdb("audit", "--deny", "all", status=1 if reason else 0)

    def test_newer_names_of_bit_vector_operators(self):
        self.prove("""(declare BitVec (-> (mpz) sort)) (declare emptybv term) (declare f_from_bools term) (declare f_bvite term)
          (declare f_bit (-> (mpz) term)) (declare f_ubv_to_int term) (declare f_int_to_bv (-> (mpz) term))
          (define v (var 0 (BitVec 1)))
          (define w (apply (apply f_from_bools (apply (f_bit 0) v)) emptybv))
          (check (trust (= (apply (f_int_to_bv 1) (apply f_ubv_to_int v)) (apply (apply (apply f_bvite v) w) v))))""")
        self.assertEqual(self.json("confirm", "--with", "smt:z3")["confirmed"], 1)

    def test_an_opinion_counts_only_under_the_mappings_that_gave_it(self):
        self.prove("(check (trust false))")
        self.lfdb("check", "proof.plf", self.write("m.lfp", '%smt term "Bool". %smt false "true".'), "--base", "smt", "--library", "liar")
        opinions = self.json("confirm", "--with", "smt:z3")
        self.assertEqual((opinions["confirmed"], opinions["refuted"]), (1, 1))
        self.assertEqual(self.json("audit", "--deny", "all", status=1)["denied"], {"assumed": 1})
        self.assertEqual(self.json("audit", "--library", "liar", "--deny", "all", status=1)["denied"], {"postulate": 2})

    def test_search_confirms_nothing(self):
        self.prove("(check (trust false))")
        self.lfdb("confirm", "--with", "search", status=3)
        self.lfdb("audit", "--deny", "assumed", status=1)

    def test_a_side_condition_on_variables_does_not_vouch_for_their_instances(self):
        self.check("""(program differ ((a term) (b term)) term (ifequal a b (fail term) true))
          (declare apart (! a term (! b term (! c (^ (differ a b) true) (holds (not (= a b)))))))""",
                   "--base", "smt", "--library", "rules", name="rules.plf")
        self.check("(check (% a term (% b term (apart a b))))", "--base", "rules", name="p.plf")
        self.lfdb("audit", "--deny", "all")
        self.check("(opaque lemma (: (! a term (! b term (holds (not (= a b))))) (\\ a (\\ b (apart a b))))) (check (lemma true true))",
                   "--base", "rules", name="p.plf")
        self.assertTrue(self.json("audit", "--deny", "all", status=1)["verdicts"][0]["generalized"])

    def test_nor_for_those_that_a_higher_order_macro_makes(self):
        self.check("(declare t type) (declare a t) (declare same (! x t type)) (declare same-a (same a)) (declare no (! x t type))"
                   "(program other ((x t)) t (ifequal x a (fail t) a)) (declare clash (! x t (! p (same x) (! s (^ (other x) a) (no a)))))"
                   "(declare any (! f (! x t (! p (same x) (no a))) t))", "--library", "own", name="s.plf")
        function = "(\\ x (\\ p (clash x p)))"
        for keyword in ("define", "opaque"):
            self.check(f"({keyword} at-a (# f (! x t (! p (same x) (no a))) (f a same-a))) (check (at-a {function}))",
                       "--base", "own", name="p.plf")
            for name in ((), ("check-1",)):
                self.assertTrue(self.json("audit", *name, "--deny", "assumed", status=1)["verdicts"][0]["generalized"])
        self.check(f"(define b a) (check (@ unused b (any {function})))", "--base", "own", name="p.plf")
        self.lfdb("audit", "--deny", "all")

    def test_a_proof_cannot_choose_what_an_oracles_argument_means(self):
        self.check("t : type. a : t. f : t -> type. %predicate A = assume. by : {x} %lock A x f x.", "--library", "own")
        self.check("q : f a = %unlock (by a). f : t -> type. mine : f X.", "--base", "own", name="q.lfp")
        self.assertIn("declared more than once", self.lfdb("confirm", "--predicate", "A", "--with", "provable f", status=3))
        self.lfdb("audit", "q", "--deny", "assumed", status=1)
        for shadow, denied in (("", {}), ("t : type.", {"shadow": 1})):
            self.check(f"{shadow} q = %unlock (by a).", "--base", "own", "--oracle", "A=closed t", name="q.lfp")
            self.assertEqual(self.json("audit", "q", "--deny", "all", status=len(denied))["denied"], denied)
        self.check("t : type. q = %unlock (by a). %block t : block {x : t}.", "--base", "own", "--oracle", "A=closed t", name="q.lfp")
        self.assertEqual(self.json("audit", "q", "--deny", "all", status=1)["denied"], {"stale": 1})

    def test_a_proof_confirms_only_if_it_rests_on_nothing(self):
        self.check("t : type. a : t. b : t. f : t -> type. fb : f b. %predicate A = assume. by : {x} %lock A x f x.", "--library", "own")
        for text, reason in (("%clause q : f a = %unlock (by a).", "`q`, which relies on a verdict"),
                             ("q : f a = %unlock (by a). r = q. %clause s : f a = r.", "`q`, which relies on a verdict"),
                             ("q : f a = %unlock (by a). axiom : f a.", "the axiom `axiom`"),
                             ("q : f b = %unlock (by b).", "")):
            self.check(text, "--base", "own", name="q.lfp")
            said = self.lfdb("confirm", "--predicate", "A", "--with", "provable f")
            self.assertIn(f"rests on {reason}" if reason else "confirmed 1 of 1", said)
            self.assertEqual("confirmed 0 of 1" in said, bool(reason))
            self.lfdb("audit", "q", "--deny", "all", status=1 if reason else 0)


class Settings(Case):
    def test_a_question_does_not_depend_on_what_else_is_in_scope(self):
        self.oracle()
        questions = []
        for number, noise in enumerate(("", "z : type. x : type. %name nat K k.")):
            self.check(NAT + f"f = [n] s (s n). one = f z. {noise} "
                       "t = [a : nat] %unlock (rule (([u] u) one)). u = [a] %unlock (rule (f a)).",
                       "--db", f"{number}.db")
            questions.append(self.asked())
        self.assertEqual(questions[0], questions[1])

    def test_notation_is_part_of_the_key_and_does_not_undo_a_revocation(self):
        self.oracle()
        self.check(NAT + theorems([2]))
        self.check(NAT + "%prefix 5 s. " + theorems([2]))
        self.assertEqual([q["subject"] for q in self.asked()], ["s (s z)", "s s z"])
        self.lfdb("revoke", 2)
        self.check(NAT + "%postfix 5 s. t = %unlock (rule ((z s) s)).", status=3)

    def test_a_program_can_tell_a_namesake_from_the_constructor(self):
        self.oracle()
        self.check(NAT + "%opaque z : nat = s z. t = %unlock (rule z). s : nat -> nat. u = [n] %unlock (rule (s n)).")
        opaque, repeated = self.asked()
        self.assertEqual(opaque["subject_tree"], {"const": "z#opaque", "opaque": True, "args": []})
        self.assertEqual(repeated["subject"], "s#2 x")

    def test_a_witness_means_what_the_program_meant(self):
        self.oracle('reply["witness"] = "z"')
        self.check(NAT + "some : %lock P {n} ok n. zero = z. z = s z. w : ok zero = %unlock some.")

    def test_stale_covers_defaults_and_arguments(self):
        self.check("a : type. b : type. c : a. %predicate P = closed a. r : %lock P c b. t = %unlock r.",
                   "--library", "base", "--oracle", "P=closed b")
        self.lfdb("audit", "--library", "base", "--deny", "all")
        self.lfdb("audit", "--library", "base", "--deny", "stale", "--oracle", "P=closed a", status=1)
        self.check("u = t.", "--base", "base", name="b.lfp")
        self.assertEqual(self.json("audit", "u", "--deny", "all", status=1)["denied"], {"stale": 1})

    def test_a_verdict_can_be_both_stale_and_untrusted(self):
        self.check(NAT + theorems([1]), "--oracle", "P=closed nat", "--db", "other.db")
        self.lfdb("merge", "other.db")
        denied = self.json("audit", "--oracle", "P=never", "--deny", "all", status=1)["denied"]
        self.assertEqual(denied, {"stale": 1, "untrusted": 1})

    def test_answers_of_an_oracle_that_has_been_corrected_are_stale_and_confirm_nothing(self):
        self.lfdb("check", SIGNATURE, SIGNATURE.parent / "proof.plf")
        self.lfdb("confirm", "--with", "smt:z3")
        self.lfdb("audit", "--deny", "all")
        self.sql("UPDATE verdict SET revision = 1")  # as the migration leaves them
        self.assertEqual(self.json("audit", "--deny", "all", status=1)["denied"], {"assumed": 2})
        self.assertEqual(len(self.json("verdicts", "--stale")), 2)

    def test_search_is_no_oracle_for_a_lock_without_a_witness(self):
        self.assertIn("serves only a lock with a witness", error_of(self.check(NAT + theorems([1]), "--oracle", "P=search", status=3)))


class RepeatedChecks(Case):
    def test_a_copied_project_checks_its_own_files(self):
        for name in ("a.elf", self.folder / "old/a.elf"):
            self.write("old/a.elf", "a : type.")
            self.lfdb("-c", f'cd old && "$0" check "{name}"', LFDB, program="bash")
            shutil.copytree(self.folder / "old", self.folder / "new", dirs_exist_ok=True)
            self.write("new/a.elf", "a : nonsense.")
            self.lfdb("check", "--db", "old/lfdb.db")
            self.assertIn("nonsense", self.lfdb("check", "--db", "new/lfdb.db", status=1))

    def test_two_candidates_for_a_file_are_not_guessed_between(self):
        self.write("old/a.elf", "a : type.")
        self.lfdb("-c", 'cd old && "$0" check a.elf --db ../shared.db', LFDB, program="bash")
        self.write("a.elf", "a : nonsense.")
        self.assertIn("name the files", self.lfdb("check", "--db", "shared.db", status=2))

    def test_it_repeats_trusted_rules_and_queries(self):
        self.write("s.plf", "(declare t type) (declare c t) (declare pf (! x t type)) (declare sorry (! x t (pf x))) (check (sorry c))")
        self.lfdb("check", "s.plf", self.write("q.elf", "%query 1 1 t."), "--trust-rule", "sorry", "--queries")
        again = self.json("check")
        self.assertEqual((again["assumed"], again["claims_checked"]), (1, 1))
        self.sql("UPDATE library SET inputs = json_remove(inputs, '$.trusted_rules', '$.home')")  # as format 1 has them
        self.assertEqual(self.json("check")["assumed"], 1)

    def test_a_rule_of_the_base_cannot_be_trusted_afterwards(self):
        self.lfdb("check", SIGNATURE, "--library", "smt")
        self.assertIn("not recorded as assumptions",
                      error_of(self.check("(check true)", "--base", "smt", "--trust-rule", "mp", name="p.plf", status=1)))

    def test_a_hash_inside_a_value_is_part_of_it(self):
        self.oracle('reply["evidence"] = " ".join(sys.argv[1:])')
        binding = (self.folder / "lfdb.ini").read_text().strip()
        for version in ("a#1", "a#2", "a #3"):
            self.write("lfdb.ini", f"{binding} x#y '# z' # a comment\ntimeout = 30 # seconds\nversion = {version}\n")
            self.assertEqual(self.check(NAT + theorems([1]))["oracle_calls"], 1)
        self.assertEqual(self.json("audit")["verdicts"][0]["evidence"], "x#y # z")


class OldDatabases(Case):
    def test_a_reader_who_cannot_migrate_one_still_reads_it(self):
        with contextlib.closing(sqlite3.connect(self.folder / "lfdb.db")) as connection:
            connection.executescript((ROOT / "tests/cli/fixtures/format-1.sql").read_text())
        program = shutil.copy(LFDB, self.folder)
        (self.folder / "lfdb.db").chmod(0o444)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        user = {"user": 65534} if os.geteuid() == 0 else {}
        self.assertEqual(len(self.json("audit", status=1, program=program, **user)["verdicts"]), 2)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["lfdb", "lfdb.db"])
