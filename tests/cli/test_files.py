"""Files as people save them, and input at and past the limits."""

import gzip
import resource
from pathlib import Path

from harness import LFDB, NAT, Case, numeral

SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}

FILES = {
    "a.elf": "% café\nnat : type.\nzéro : nat.\n",
    "b.lfp": "% café\n%predicate P.\nk : %lock P zéro nat.\nc = %unlock k.\n",
    "c.plf": "; café\n(declare un nat)\n(check un)\n",
    "all.cfg": "% café\na.elf\nb.lfp\nc.plf\n",
    "lfdb.ini": "# café\n[P]\noracle = assume\n",
    "q.dl": '% café\n?- decl(_, "zéro", K).\n',
}


class Savings(Case):
    def outcome(self, save):
        for name, text in FILES.items():
            self.write(name, save(text))
        (self.folder / "lfdb.db").unlink(missing_ok=True)
        return self.json("check", "all.cfg"), self.json("list"), self.json("query", "-f", "q.dl")

    def test_every_saving_gives_the_same_result(self):
        clean = self.outcome(str.encode)
        self.assertEqual((len(clean[1]), clean[2]), (7, [{"K": "object"}]))
        for name, save in SAVINGS.items():
            with self.subTest(name):
                self.assertEqual(self.outcome(save), clean)

    def test_paths_with_spaces_capitals_and_backslashes(self):
        self.write("my lib/A B.ELF", "nat : type.")
        self.write("my lib/P.PLF", "(declare z nat)")
        self.write("my lib/INNER.CFG", "A B.ELF\nP.PLF % a remark\n")
        self.write("top.cfg", "my lib\\INNER.CFG\nmy lib/A B.ELF\n")
        self.lfdb("check", "top.cfg")
        self.assertEqual(self.names("list"), ["nat", "z"])

    def test_columns_count_characters(self):
        for name, text, column in (("a.elf", "αβ : type. γ : αβ -> nope.", 22), ("a.plf", "(declare αβ type) (check nope)", 26)):
            [error] = self.check(text, name=name, status=1)["diagnostics"]
            self.assertEqual((error["line"], error["column"]), (1, column))

    def test_every_independent_error_is_shown_with_its_line(self):
        shown = self.lfdb("check", self.write("a.elf", NAT + "a : ok nat.\nb = a.\nc : ok z = z.\n"), status=1)
        self.assertEqual(shown.count("error:"), 2)
        self.assertIn("a.elf:5:12: error: ", shown)
        self.assertIn("  5 | c : ok z = z.\n    |            ^\n  expected: ok z\n  found:    nat\n", shown)

    def test_unusable_input_names_its_cause_and_place(self):
        self.write("program.elf", Path(LFDB).read_bytes()[:5000])
        self.write("folder.elf/x", "")
        self.write("a.cfg", "% first\nmissing.elf\n")
        self.write("cut.plf.gz", gzip.compress(b"(declare a type)" * 99)[:30])
        self.write("zero.elf", "a : type.\n\0\0\0")
        self.write("bad.ini", "[P]\noracel = assume\n")
        for words, message in (("missing.elf", "cannot read missing.elf"), ("folder.elf", "is a folder"),
                               ("program.elf", "ELF executable"), ("a.cfg", "a.cfg:2: cannot read missing.elf"),
                               ("cut.plf.gz", "cut short"), ("zero.elf", "zero.elf:2: a zero byte"),
                               ("zero.elf --config bad.ini", "bad.ini:2: unknown setting"), ("-", "--format")):
            self.assertIn(message, self.lfdb("check", *words.split(), status=2))
        self.assertRegex(self.lfdb("check", self.write("open.elf", "a : type.\n  %{ b"), status=1), "open.elf:2:3: .*comment")


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


class Limits(Case):
    DEPTH = 100_000

    def test_deep_terms_check_print_store_and_load(self):
        depth = self.DEPTH
        texts = {"applications.elf": f"{NAT} deep = {numeral(depth)}.",
                 "arrows.elf": f"{NAT} deep : {'nat -> ' * depth} nat.",
                 "lambdas.elf": f"{NAT} f : (nat -> nat) -> nat. deep = {'f [x] ' * depth} x.",
                 "applications.plf": f"(declare nat type) (declare z nat) (declare s (! n nat nat)) (define deep {numeral(depth)})"}
        for name, text in texts.items():
            with self.subTest(name):
                self.check(text, name=name)
                address = self.json("show", "deep")["hash"]
                self.lfdb("verify", "--library", "main")
                self.check(self.json("export")["text"], "--library", "again")
                self.assertEqual(self.json("show", "deep", "--library", "again")["hash"], address)

    def test_past_a_limit_the_refusal_is_clear(self):
        squares = "(program p ((n mpz)) mpz (p (mp_mul n n))) (declare k (! r (^ (p 3) 0) mpz)) (check (k))"
        for name, text, status, message in (
                ("a.elf", NAT + "c = " + "(" * 5_000_000 + "z" + ")" * 5_000_000 + ".", 2, "a limit is exceeded"),
                ("a.plf", "(check " + "(~ " * 5_000_000 + "1" + ")" * 5_000_001, 2, "a limit is exceeded"),
                ("a.plf", squares, 2, "a million digits"),
                ("a.elf", "p : type. loop : p <- p. %solve d : p.", 3, "fuel")):
            with self.subTest(message):
                self.assertIn(message, self.lfdb("check", self.write(name, text), status=status, preexec_fn=capped))

    def test_a_heavily_shared_term_is_elided(self):
        self.check(NAT + "p : nat -> nat -> nat. d = [x] p x x. big = ([f : nat -> nat] " + "(f " * 60 + "z" + ")" * 60 +
                   ") [x] p x x. t = %unlock (rule big).", "--oracle", "P=assume", preexec_fn=capped)
        for words in (["show", "big", "--explicit"], ["audit", "--json"], ["derive", "big"]):
            shown = self.lfdb(*words, preexec_fn=capped)
            self.assertTrue("…" in shown and len(shown) < 500_000)
        self.assertIn("a limit is exceeded", self.lfdb("export", status=2, preexec_fn=capped))
