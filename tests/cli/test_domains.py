"""`%use`: literals, operators and comparisons, in declarations, search, claims and the other commands."""

from harness import Case
from test_server import Served

INTEGERS = "%use inequality/integers. eq : integer -> integer -> type. refl : eq N N. void : type.\n"
RATIONALS = "%use inequality/rationals. eq : rational -> rational -> type. refl : eq N N.\n"
STRINGS = "%use equality/strings. eq : string -> string -> type. refl : eq S S. void : type.\n"
FACTORIAL = INTEGERS + """fact : integer -> integer -> type.
fact/0 : fact 0 1.
fact/n : fact N (N * F) <- N >= 1 <- fact (N - 1) F.
"""
SOLVING = "constraint solving"

# A signature, and pairs that are equal as soon as they are read.
EQUAL = {
    INTEGERS: {"1 + 2 * 3": "7", "10 - 3 - 2": "5", "~ 4": "~4", "~ (2 - 5)": "3", "~0": "0", "007": "7",
               "4294967296 * 4294967296": "18446744073709551616"},
    RATIONALS: {"1/2 + 1/3": "5/6", "2/4": "1/2", "4/2": "2", "~1/2 * 4": "~2", "1 - 3/2": "~1/2"},
    STRINGS: {'"a" ++ "b c" ++ ""': '"ab c"', '"% no comment." ++ "λ"': '"% no comment.λ"', '"\\n"': '"\\" ++ "n"'},
}


class Reading(Case):
    def test_operators_on_literals_are_computed(self):
        for signature, pairs in EQUAL.items():
            self.check(signature + "".join(f"_ : eq ({left}) ({right}) = refl.\n" for left, right in pairs.items()))

    def test_different_literals_are_a_mismatch(self):
        for signature, left, right in ((INTEGERS, "1 + 2", "4"), (INTEGERS, "~1", "1"), (RATIONALS, "1/2", "1/3"),
                                       (STRINGS, '"a"', '"a "')):
            self.assertIn("type mismatch", self.error(f"{signature}_ : eq ({left}) ({right}) = refl."))

    def test_literals_are_shown_as_they_are_written(self):
        self.check(RATIONALS + '%use equality/strings. p : rational -> string -> type. c : p (~ (1/2 + X)) ("a" ++ "b"). d = ~1/2>~3.')
        self.assertEqual(self.json("show", "c")["type"], 'p (~ (1/2 + X)) "ab"')
        self.assertEqual(self.json("show", "d")["text"], "d : ~1/2 > ~3 = ~1/2>~3.")
        self.assertEqual(self.json("show", "+")["text"], "+ : rational -> rational -> rational.")

    def test_a_domain_is_installed_once_and_survives_shadowing(self):
        once = self.check("%use inequality/integers.")["declarations"]
        self.assertEqual(self.check("%use equality/integers. %use inequality/integers. %use inequality/integers.")["declarations"], once)
        self.check("%use equality/integers. int = integer. integer : type. + : type. %use inequality/integers. d : (2 : int) >= 1 = 2>=1.")

    def test_what_no_domain_has_is_named(self):
        for text, cause in (('c = "a".', "%use equality/strings"), ("c = ~1.", "`%use` the domain"), (INTEGERS + "c = 1/2.", "undeclared"),
                            (RATIONALS + "c = 1/0.", "undeclared"), (INTEGERS + "c = 1>0.", "undeclared"),
                            ("%use equality/integer.", "did you mean `equality/integers`"), ("%use inequality/strings.", "no domain"),
                            (INTEGERS + "%numerals integer.", "has literals already")):
            self.assertIn(cause, self.error(text), text)

    def test_what_needs_a_solver_is_one_undecided_error(self):
        for text in ("%use word32. p : word32 -> type. c : p 1.", "%use equality/booleans. p : bool -> type.",
                     INTEGERS + "c : eq (N + 0) N = refl.", INTEGERS + "c : eq (X + Y) (Y + X) = refl.",
                     INTEGERS + "c : eq (_ + 1) 3 = refl.",
                     INTEGERS + "next = [n] n + 1. c : eq (next 2) 3 = refl.", STRINGS + 'c : eq (S ++ "") S = refl.',
                     INTEGERS + "%solve c : eq (N + 1) 3.", INTEGERS + "%solve c : N >= 3.", INTEGERS + "%solve c : integer.",
                     INTEGERS + "%query 0 * {n} n >= 0.", FACTORIAL + "%solve c : fact 3 F.",
                     INTEGERS + "p : integer -> type. - : p N <- N >= 5. - : p 0. %deterministic p. "
                     "q : type. - : q <- p N <- eq N 0. %query 0 * q.",
                     STRINGS + 'p : string -> type. - : p ("a" ++ S) <- p S. %query 0 * p "b".'):
            with self.subTest(text):
                [error] = self.check(text, "--queries", "--fuel", 100_000, status=3)["diagnostics"]
                self.assertIn(SOLVING, error["message"])

    def test_the_same_operation_on_variables_is_equal_to_itself(self):
        self.check(INTEGERS + "c : eq (N + 1) (N + 1) = refl. shift : X >= Y -> X + 2 >= Y + 2 = [d] +>= 2 d.")

    def test_a_number_that_grows_without_end_meets_a_limit(self):
        squares = "".join(f"n{i + 1} = n{i} * n{i}. " for i in range(30))
        self.assertIn("million digits", self.check(INTEGERS + "n0 = 10. " + squares, status=2)["diagnostics"][0]["message"])


class Comparisons(Case):
    def test_each_is_a_verdict(self):
        self.check(RATIONALS + "a : 37 > 0 = 37>0. %solve b : 1/2 >= 1/3. c : 2 >= 1 = >>= 2>1. d = 0>=0.")
        verdicts = self.json("audit", "--deny", "all")["verdicts"]
        self.assertEqual(sorted((v["predicate"], v["oracle"], v["evidence"]) for v in verdicts),
                         [(">", "greater", "2 is greater than 1"), (">", "greater", "37 is greater than 0"),
                          (">=", "at-least", "1/2 is at least 1/3")])
        self.lfdb("verify", "--oracles")
        self.lfdb("revoke", "--oracle", "at-least")
        self.lfdb("audit", "b", status=1)

    def test_a_false_one_is_refused(self):
        for text, cause in ((INTEGERS + "c = ~1>=0.", "~1 is not at least 0"), (RATIONALS + "c = 0>0.", "0 is not greater than 0"),
                            (INTEGERS + "%solve c : 2 >= 3.", "no proof"), (INTEGERS + "c : 5 >= 0 = 4>=0.", "type mismatch")):
            self.assertIn(cause, self.error(text), text)

    def test_a_clause_may_compare_what_it_computes(self):
        self.check(INTEGERS + "big : integer -> type. - : big N <- N * N >= 100. %mode big +N. %solve c : big ~10. %query 0 * big 9.",
                   "--queries")
        self.assertEqual([v["evidence"] for v in self.json("audit", "c")["verdicts"]], ["100 is at least 100"])

    def test_its_oracle_is_well_behaved(self):
        self.check(INTEGERS + "big : integer -> type. - : big N <- N + 1 >= 3. %solve c : big 2.")
        self.assertGreater(self.json("test-oracle", ">=")["variants"], 0)


class Search(Case):
    def test_it_computes(self):
        report = self.check(FACTORIAL + "%query 1 * fact 5 120. %query 0 * fact 5 121. %query 1 * fact 20 _. %query 0 * fact ~1 _.",
                            "--queries")
        self.assertEqual(report["diagnostics"], [])
        self.assertIn("5 is at least 1", [v["evidence"] for v in self.json("audit")["verdicts"]])
        self.assertEqual(self.json("solve", "fact 25 F")["solutions"][0]["values"], {"F": "15511210043330985984000000"})
        self.assertIn("expected 1 solutions, found 0", self.error(FACTORIAL + "%query 1 * fact 3 7.", "--queries"))

    def test_a_comparison_waits_for_its_values(self):
        self.check(INTEGERS + "digit : integer -> type. - : digit 1. - : digit 5. - : digit 9. "
                   "high : integer -> type. - : high N <- N >= 4 <- digit N. %query 2 * high N. %define n = N %solve c : high N.",
                   "--queries")
        self.assertEqual(self.json("show", "n")["body"], "5")

    def test_a_definition_gets_the_value_of_its_answer(self):
        self.check(INTEGERS + "double : integer -> integer -> type. - : double N (N + N). "
                   "%define m = M %solve c : double 21 M. _ : eq m 42 = refl.")

    def test_a_hypothesis_may_be_a_comparison(self):
        self.check(INTEGERS + "%solve c : {n} n >= 0 -> n >= 0. %query 1 1 0 >= 1 -> 0 >= 1.", "--queries")

    def test_no_count_is_given_where_a_law_could_prove_more(self):
        for text in (RATIONALS + "%query 0 * 0 > 1 -> 0 >= 1.", INTEGERS + "%query 0 * 0 >= 1 -> 1 >= 2.",
                     RATIONALS + "- : 0 > 1. %query 0 * 0 >= 1.",
                     INTEGERS + "p : integer -> type. a : p 1 <- 1 >= 2. b : p 2. %deterministic p. %query 1 1 0 >= 1 -> p X."):
            self.assertIn(SOLVING, self.check(text, "--queries", status=3)["diagnostics"][0]["message"], text)
        self.assertIn("found at least 1", self.error(INTEGERS + ">>= : 0 >= 1. %query 0 * 0 >= 1.", "--queries"))

    def test_an_operator_is_not_rigid_in_a_definition_or_below_a_constant(self):
        signature = INTEGERS + "add = [x] [y] x + y. b : type. box : integer -> b. same : b -> b -> type. itself : same B B. "
        self.check(signature + "%query 1 * eq (add 1 2) (add 2 1).", "--queries")
        for query in ("%query 1 * eq (add X Y) (add 1 2).", "%query 0 * {x} same B (box (x - x))."):
            self.assertIn(SOLVING, self.check(signature + query, "--queries", status=3)["diagnostics"][0]["message"], query)

    def test_strings_are_counted(self):
        apart = STRINGS + 'apart : string -> string -> type. - : apart "a" "b". - : apart "b" "ab". '
        self.check(apart + '%query 0 * apart X X. %query 1 * apart X ("a" ++ "b").', "--queries")
        self.assertIn("found at least 1", self.error(apart + '- : apart "c" "c". %query 0 * apart X X.', "--queries"))

    def test_provable_does_not_guess(self):
        for clause in ("- : p N <- N >= 0.", "- : p (N + 1) <- eq N 0.", "- : p (N + 1)."):
            text = f"{INTEGERS}p : integer -> type. {clause} %predicate P = provable p. c : %lock P 1 void. d = %unlock c."
            self.assertEqual(len(self.check(text, status=3)["diagnostics"]), 1)


class Claims(Case):
    def total(self, signature, family):
        return f"{signature}p : {family} -> void -> type. %mode p +D -V. %worlds () (p _ _). %total {{}} (p _ _)."

    def test_different_literals_clash(self):
        for signature, family in ((INTEGERS, "eq 1 2"), (STRINGS, 'eq "a" "b"'), (INTEGERS, "eq (1 + 1) 3")):
            self.check(self.total(signature, family))

    def test_an_operator_never_clashes_and_no_comparison_is_empty(self):
        for signature, family in ((INTEGERS, "eq (N + 1) 2"), (INTEGERS, "eq (N + 1) (N * 2)"), (INTEGERS, "eq N (N + 0)"),
                                  (INTEGERS, "1 >= 0"),
                                  (INTEGERS, "integer"), (STRINGS, 'eq (S ++ "b") "ab"'), (STRINGS, "string")):
            self.assertIn("no clause", self.error(self.total(signature, family)), family)

    def test_no_list_of_literals_covers_a_domain(self):
        self.assertIn("no clause",
                      self.error(INTEGERS + "p : integer -> type. %mode p +N. - : p 0. - : p 1. %worlds () (p _). %total {} (p _)."))

    def test_an_operator_is_not_injective(self):
        self.error(INTEGERS + "p : eq (X * Z) (Y * Z) -> eq X Y -> type. %mode p +D -E. - : p refl refl. "
                   "%worlds () (p _ _). %total {} (p _ _).")
        self.error(INTEGERS + "half : integer -> integer -> type. %mode half +N -M. - : half (M + M) M.")

    def test_unique_over_strings(self):
        table = STRINGS + 'kind : type. a : kind. b : kind. name : string -> kind -> type. %mode name +S -K. - : name "x" a. '
        claims = "%worlds () (name _ _). %unique name +S -1K."
        self.check(table + '- : name "y" b. ' + claims)
        for other in ('"x"', '("" ++ "x")', "S"):
            self.error(f"{table}- : name {other} b. {claims}")


class Elsewhere(Case):
    TEXT = RATIONALS + """%use equality/strings. named : string -> rational -> type.
c : named "a.b" (~1/2 + X) <- X > 0.
d = c 2>0.
shift : X > Y -> X + 1 > Y + 1 = [p] +> 1 p.
"""

    def test_export_checks_again_with_the_same_addresses(self):
        self.check(self.TEXT.replace("d = c 2>0.", "d = 2>0."))
        text = self.json("export")["text"]
        self.assertIn("%use inequality/rationals.", text)
        self.lfdb("check", self.write("again.elf", text), "--db", "again.db")
        self.assertEqual([row["hash"] for row in self.json("list", "--db", "again.db")], [row["hash"] for row in self.json("list")])

    def test_export_says_what_it_cannot_write(self):
        self.check(self.TEXT)
        self.assertIn("`d` has an operation on literals", self.lfdb("export", status=2))

    def test_export_keeps_the_meaning_of_notation_and_of_comparisons(self):
        for text in (INTEGERS + "%infix left 9999 +. a : eq ((X * Y) + Z) (X * (Y + Z)).", RATIONALS + "%solve a : 0 >= 0.",
                     INTEGERS + ">>= : eq X Y -> void. a = >>= (refl : eq 1 1)."):
            self.check(text)
            self.lfdb("check", self.write("again.elf", self.json("export")["text"]), "--db", "again.db")
            self.assertEqual(self.json("show", "a", "--db", "again.db")["hash"], self.json("show", "a")["hash"], text)
        self.check(INTEGERS + "inc = [x] x + 1. %solve a : inc 3 >= 2.")
        self.assertIn("`a` has a comparison of operations", self.lfdb("export", status=2))

    def test_a_solver_finds_no_rational_that_is_only_real(self):
        logic = ('%use equality/rationals. o : type. %smt o "Bool". == : rational -> rational -> o. %smt == "=". '
                 'not : o -> o. %smt not "not". ex : (rational -> o) -> o. %smt ex "exists". '
                 'true : o -> type. %predicate Valid. by : {p} %lock Valid p true p. ')
        for formula, reason in (("ex [x] == (x * x) 2", "only an outer `forall`"), ("not (== (X * X) 2)", "not rational")):
            report = self.check(f"{logic}c : true ({formula}) = %unlock (by _).", "--oracle", "Valid=smt:z3", status=3)
            self.assertIn(reason, str(report["diagnostics"]))

    def test_a_slice_has_its_domains(self):
        self.check(self.TEXT)
        self.lfdb("check", self.write("slice.elf", self.lfdb("export", "--only", "d")), "--db", "slice.db")
        self.assertEqual(self.json("show", "d", "--db", "slice.db")["hash"], self.json("show", "d")["hash"])

    def test_a_solver_knows_the_literals_and_the_operators(self):
        for domain, sort, valid, invalid in (("integers", "integer", "(X + ~3) * 2 == X + X - 6", "X * X == 4"),
                                             ("rationals", "rational", "X * 1/2 + X * 1/2 == ~ (~ X)", "X + ~1/3 == X"),
                                             ("strings", "string", '(X ++ "λ\\u{41}") ++ "" == X ++ "λ" ++ "\\u{41}"',
                                              'X ++ "\\u{41}" == X ++ "A"')):
            logic = (f'%use equality/{domain}. o : type. %smt o "Bool". == : {sort} -> {sort} -> o. %smt == "=". %infix none 5 ==. '
                     "true : o -> type. %predicate Valid. by : {p} %lock Valid p true p. ")
            self.check(f"{logic}c : true ({valid}) = %unlock (by _).", "--oracle", "Valid=smt:z3")
            self.assertIn("counter-model", self.error(f"{logic}c : true ({invalid}) = %unlock (by _).", "--oracle", "Valid=smt:z3"))

    def test_a_model_is_written_with_literals(self):
        self.check('%use equality/rationals. o : type. %smt o "Bool". == : rational -> rational -> o. %smt == "=". %infix none 5 ==. '
                   'root : (rational -> o) -> type. %smt root "model". at : {p} rational -> root p. %predicate Solves. '
                   "find : %lock Solves {r : root [x] 2 * x + 1 == 0} o. c = %unlock find.", "--oracle", "Solves=smt:z3")
        self.assertIn("~1/2", self.json("show", "c")["body"])

    def test_a_solution_may_use_a_domain_but_not_extend_it(self):
        challenge = self.write("challenge.elf", INTEGERS + "%goal g : 3 >= 2. p : integer -> type. %open p. %goal %query 0 * p 0.")
        for solution, status in (("%use equality/integers. %solve g : 3 >= 2. - : p 1.", 0), ("g : 3 >= 2.", 1),
                                 ("g = 3>=2. omega : integer.", 1),
                                 ("g = 3>=2. %use equality/strings.", 1), ("g = 3>=2. - : p (N * 0).", 3),
                                 ("g = 3>=2. - : p (N - 1) <- eq N 1.", 1)):
            with self.subTest(solution):
                self.lfdb("judge", challenge, self.write("solution.elf", solution), status=status)


class Editing(Served):
    def test_a_literal_shows_its_type_and_an_operator_is_no_theorem(self):
        self.write("a.elf",
                   '%use inequality/integers. %use equality/strings.\np : string -> type.\nc : p "a b" <- ~7 + N >= 0.\nd = 5>=2.\n')
        editor = self.editor("a.elf")
        self.assertEqual(editor.diagnostics("a.elf"), [])
        for word, shown in (('"a b"', '"a b" : string'), ("~7", "~7 : integer"), ("5>=2", "5>=2 : 5 >= 2"), ("N", "N : integer"),
                            ("+", "+ : integer -> integer -> integer.")):
            self.assertEqual(self.hover(editor, "a.elf", word), shown)
        self.assertEqual(list(self.lenses(editor, "a.elf")), [3])
