"""Inputs that are large enough for threads, indexes and limits to come into play."""

from harness import Case, numeral

NAT = "nat : type. z : nat. s : nat -> nat. p : nat -> type.\n"
LFSC_NAT = "(declare nat type) (declare z nat) (declare s (! n nat nat))\n"
LIMIT = 1_000_000


def module(number):
    """Every seventh has a fault or a warning, of the metatheory's or of the elaborator's."""
    extra = {0: "bad@ : n@ = missing.", 7: "o@ : n@.", 14: "%abbrev w@ : n@ -> type = [x] id@ x Hidden.",
             21: "- : id@ z@ X."}.get(number % 28, "")
    return (f"n@ : type. z@ : n@. +@ : n@ -> n@ -> n@. %infix left 1 +@. id@ : n@ -> n@ -> type. %mode id@ +X -Y. {extra}\n"
            "- : id@ z@ z@. - : id@ (A +@ B) A. %block b@ : block {x:n@} {d:id@ x x}.\n"
            "%worlds (b@) (id@ _ _). %total {} (id@ _ _).\n").replace("@", str(number))


class Threads(Case):
    def test_one_thread_and_several_report_and_store_the_same(self):
        for name, numbers in {"faulty": range(600), "sound": [number for number in range(600) if number % 7 or number % 28 == 14]}.items():
            files = [self.write(f"{name}{part}.elf", "".join(map(module, numbers[part::3]))) for part in range(3)]
            one, many = (self.json("check", *files, "--explain", "-j", jobs, "--db", f"{name}{jobs}.db", status=int(name == "faulty"))
                         for jobs in (1, 4))
            self.assertGreater(len(one["diagnostics"]), 20)
            self.assertEqual(one, many)
        for query in ("SELECT key, conditions, summary FROM unit ORDER BY key", "SELECT journal, conditions FROM theory ORDER BY 1"):
            self.assertEqual(self.sql(query, database="sound1.db"), self.sql(query, database="sound4.db"))
        self.lfdb("verify", "--db", "sound4.db")

    def test_a_first_check_proves_claims_over_reused_files(self):
        self.write("a.elf", "".join(map(module, range(1, 7))))
        self.write("b.elf", "".join(map(module, range(8, 14))))
        self.lfdb("check", "b.elf", "--library", "other")
        self.write("c.elf", "f : n8 -> type. %mode f +X. - : f z8. %worlds () (f _). %total {} (f _).")
        report = self.json("check", "a.elf", "b.elf", "c.elf", "-j", 2, status=1)
        self.assertEqual(report["reused"], 36)
        self.assertIn("- : f (X +8 X1).", report["diagnostics"][0]["message"])

    def test_a_long_proof_keeps_every_verdict_and_remark(self):
        self.write("rules.plf", LFSC_NAT + "(declare holds (! n mpz type)) (declare trust (! n mpz (holds n)))"
                   "(declare then (! a mpz (! b mpz (! x (holds a) (! y (holds b) (holds b))))))")
        steps = "".join(f"(then _ _ (trust {n})" + (f" ; from R{n % 2}\n" if n % 3 else " ") for n in range(1, 3001))
        self.write("proof.plf", f"(check {steps} (trust 0){')' * 3001}")
        packs = []
        for jobs in (1, 2):
            self.assertEqual(self.json("check", "rules.plf", "proof.plf", "-j", jobs, "--db", f"{jobs}.db")["assumed"], 3001)
            self.assertEqual(self.sql("SELECT remark, count(*) FROM reliances GROUP BY remark", database=f"{jobs}.db"),
                             [(None, 1001), ("R0", 1000), ("R1", 1000)])
            self.lfdb("verify", "--db", f"{jobs}.db")
            packs.append(self.sql("SELECT hash, bytes FROM pack ORDER BY hash", database=f"{jobs}.db"))
        self.assertEqual(*packs)


class WideFamilies(Case):
    def test_search_tries_the_clauses_that_fit_in_their_order(self):
        constants = "".join(f"k{n} : nat. c{n} : r k{n} k{n % 3}.\n" for n in range(3, 60))
        self.check(NAT + "k0 : nat. k1 : nat. k2 : nat. r : nat -> nat -> type. %abbrev hidden = [x] r x x.\n" + constants
                   + "%solve early : r k50 _. any : r X k0. alias = k50. folded : r alias k1. own : hidden k50. last : r k50 z.\n"
                   + "".join(f"k{n} : nat. c{n} : r k{n} z.\n" for n in range(60, 90))
                   + "%query 5 * r k50 _. %query 20 * r _ k0. %query 0 * r k51 k1. %query 1 * r k89 z."
                   + "%solve a : r k50 k0. %solve b : r k50 k1. %solve c : r k50 k50. %solve d : r k50 z.", "--queries")
        used = [[name for name in self.names("deps", proof) if name[0] not in "krz"] for proof in ("early", "a", "b", "c", "d")]
        self.assertEqual(used, [["c50"], ["any"], ["folded"], ["own"], ["last"]])

    def test_coverage_finds_the_one_missing_case_among_many(self):
        constants = "".join(f"k{n} : k. " for n in range(40))
        clauses = "".join(f"- : f z (box k{n}). " for n in range(40) if n != 17)
        clauses += "- : f (s N) (box k17). - : f (s z) B. - : f (s (s N)) (box K)."
        text = NAT + f"k : type. {constants} b : type. box : k -> b. f : nat -> b -> type. %mode f +N +B. {clauses} @"
        text += " %worlds () (f _ _). %total {} (f _ _)."
        [error] = self.check(text.replace("@", ""), status=1)["diagnostics"]
        self.assertEqual(error["message"].splitlines()[1:], ["- : f z (box k17)."])
        self.check(text.replace("@", "- : f z (box k17)."))
        self.lfdb("verify")


class Nesting(Case):
    def test_what_is_past_the_limit_is_refused_and_the_rest_is_checked(self):
        depth = LIMIT + 10
        texts = {"brackets.elf": f"{NAT} d = {numeral(depth)}. after : nat.",
                 "arrows.elf": f"{NAT} d : {'nat -> ' * depth} nat. after : nat.",
                 "binders.elf": f"{NAT} d : {'{x} ' * depth} nat. after : nat.",
                 "operators.elf": f"n : type. z : n. s : n. , : n -> n -> n. %infix right 1 ,. d = {'z , ' * depth} z. after : n.",
                 "brackets.plf": f"{LFSC_NAT} (declare o nat) (define d {numeral(depth)}) (declare after nat)"}
        for name, text in texts.items():
            with self.subTest(name):
                report = self.check(text, name=name, status=2)
                self.assertEqual([(d["cause"], "1000000 levels" in d["message"]) for d in report["diagnostics"]], [("limit", True)])
                self.assertEqual(report["declarations"], 5)
        self.assertIn("stopped at a limit: 1 error", self.lfdb("check", status=2))

    def test_lets_do_not_move_the_limit(self):
        for depth, status in ((LIMIT - 1, 0), (LIMIT, 2)):
            self.check(f"{LFSC_NAT} (define d {'(@ x z ' * 10}{'(s ' * depth}x{')' * (depth + 11)}", name="d.plf", status=status)

    def test_width_and_lets_are_not_depth(self):
        self.check(f"{LFSC_NAT} (check {'(@ x z ' * (LIMIT + 10)} x{')' * (LIMIT + 11)}", name="lets.plf")
        wide = "z"
        for _ in range(17):
            wide = f"(f ([x] x) {wide} {wide})"
        self.check(f"{NAT} f : (nat -> nat) -> nat -> nat -> nat. d = {wide}.")
