"""Questions about a stored library, with its sources gone."""

import csv
import io
import re

from harness import Case

LIBRARY = r"""nat : type. z : nat. s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
right-zero : {n} plus n z n -> type.
%query 1 1 plus z z z.
%trustme %mode plus +M +N +P.
one-zero : plus (s z) z (s z) = plus/s plus/z.
%predicate Yes = assume. %predicate Found = closed nat.
rule : {n} %lock Yes n plus n n n.
other : {n:nat} %lock Found n nat.
%opaque leap : plus z z z = %unlock (rule z).
both = [u : plus z z z -> nat -> nat] u leap (%unlock (other z)).
guarded = %lock Yes z (plus/s (%unlock (rule z))).
=1+1 : nat. <b>&'\$_ : plus =1+1 z z.
"""


class Queries(Case):
    def setUp(self):
        super().setUp()
        self.check(LIBRARY)
        (self.folder / "a.lfp").unlink()

    def test_list_and_its_filters(self):
        self.assertEqual(self.names("libraries"), ["main"])
        self.assertEqual(self.names("list", "--kind", "family"), ["nat", "plus", "right-zero"])
        self.assertEqual([(d["name"], d["implicit"], d["line"]) for d in self.json("list", "--name", "plus/*")],
                         [("plus/z", 1, 3), ("plus/s", 3, 4)])

    def test_show(self):
        self.assertIn("plus/s : plus (s M) N (s P) <- plus M N P.", self.lfdb("show", "plus"))
        self.assertIn("plus/s z z z (plus/z z)", self.lfdb("show", "one-zero", "--explicit"))
        shown = self.json("show", "plus")
        self.assertEqual([claim["status"] for claim in shown["claims"]], ["unchecked", "assumed"])
        self.assertEqual(self.json("show", shown["hash"][:10])["name"], "plus")
        self.assertIn("did you mean `plus`", self.lfdb("show", "plsu", status=2))

    def test_search(self):
        self.assertEqual(self.names("search", "plus (s _) z _"), ["plus/s", "one-zero", "guarded"])
        self.assertEqual(self.names("search", "plus _ z _", "--rigid", "--name", "*zero"), ["one-zero"])
        self.assertEqual(self.names("search", "plus N z N", "--anywhere", "--name", "right"), ["right-zero"])
        self.assertEqual(self.names("search", "--mentions", "plus/s", "--mentions", "rule"), ["guarded"])
        self.assertIn("<pattern>:1:", self.lfdb("search", "plus nat _ _", status=1))

    def test_dependencies(self):
        self.assertEqual(self.names("users", "rule"), ["leap", "guarded"])
        self.assertEqual(self.names("users", "rule", "--transitive"), ["leap", "both", "guarded"])
        self.assertEqual(self.names("deps", "s"), ["nat"])
        self.assertIn(r'''label="<b>&amp;'\\$_"''', self.lfdb("users", "=1+1", "--format", "dot"))

    def test_derive(self):
        self.assertRegex(self.lfdb("derive", "leap"), r"\(O·Unlock\).*\n.*verdict #\d: Yes assumed")
        self.assertRegex(self.lfdb("derive", "guarded"), r"\(O·Nested·Unlock\).*\n.*guarded by the lock Yes on z")
        self.assertIn("[see 1]", self.lfdb("derive", "one-zero"))
        body = self.json("derive", "one-zero", "--depth", 1)["premises"][1]
        self.assertEqual((body["rule"], body["premises"][0]["cut"]), ("O·Atom", True))
        latex = self.lfdb("derive", r"<b>&'\$_", "--format", "latex")
        self.assertEqual(latex.count(r"\AxiomC{"),
                         latex.count(r"\begin{prooftree}") + latex.count(r"\BinaryInfC") + 2 * latex.count(r"\TrinaryInfC"))
        self.check(LIBRARY + r"d = <b>&'\$_.")
        self.assertIn(r"<b>\char38{}'\char92{}\char36{}\char95{}", self.lfdb("derive", "d", "--format", "latex"))

    def test_audit_and_its_policies(self):
        audit = self.json("audit", "both")
        self.assertEqual([(v["outcome"], v["path"]) for v in audit["verdicts"]], [("holds", ["both"]), ("assumed", ["both", "leap"])])
        self.assertEqual([c["status"] for c in self.json("audit", "right-zero")["claims"]], ["assumed"])
        for name, policy, status in (("both", "assumed", 1), ("one-zero", "assumed", 0), ("both", "oracle=closed", 1),
                                     ("leap", "oracle=closed", 0), ("plus", "unchecked", 1), ("guarded", "open", 1),
                                     ("leap", "predicate=Yes", 1), ("leap", "nonsense", 2)):
            self.lfdb("audit", name, "--deny", policy, status=status)

    def test_impact_reaches_every_library(self):
        self.check("far = both.", "--base", "main", "--library", "top")
        affected = [(item["library"], item["name"]) for item in self.json("impact", "--oracle", "closed")]
        self.assertEqual(affected, [("main", "both"), ("top", "both"), ("top", "far")])
        self.assertEqual([v["predicate"] for v in self.json("verdicts", "--outcome", "assumed")], ["Yes"])

    def test_sql_has_terms_parameters_and_stock_views(self):
        self.assertEqual(self.json("sql", "SELECT term(id) AS t FROM declarations WHERE name = ?", "-p", "plus/z"), [{"t": "plus z N N"}])
        self.assertEqual(self.json("sql", "SELECT count(DISTINCT s.hash) AS n FROM declarations d, subterms(d.id) s"
                                          " WHERE d.name = 'one-zero' AND s.name = 's'"), [{"n": 1}])
        self.assertEqual(self.json("sql", "SELECT 1 FROM declarations WHERE name = ?", "-p", "' OR 1 --"), [])
        for view in ("libraries", "declarations", "dependencies", "reliances", "verdicts", "claims"):
            self.assertEqual(len(self.sql(f"SELECT * FROM {view}")), len(self.json("sql", f"SELECT * FROM {view}")))

    def test_sql_cannot_write(self):
        before = (self.folder / "lfdb.db").read_bytes()
        for statement in ("DELETE FROM uses", "SELECT 1; DELETE FROM uses", "ATTACH 'x.db' AS x", "VACUUM INTO 'x.db'",
                          "PRAGMA user_version = 9", "PRAGMA query_only = OFF", "CREATE TEMP TABLE t (x)"):
            self.lfdb("sql", statement, status=2)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["lfdb.db"])
        self.assertEqual((self.folder / "lfdb.db").read_bytes(), before)

    def test_no_csv_cell_is_a_formula(self):
        text = self.lfdb("sql", "SELECT name, -1 AS '@n' FROM declarations WHERE name LIKE '=%'", "--format", "csv")
        self.assertEqual(list(csv.reader(io.StringIO(text))), [["name", "'@n"], ["'=1+1", "-1"]])

    def test_datalog_over_the_library(self):
        def column(program):
            return [row["X"] for row in self.json("query", program)]
        self.assertEqual(column('q(X) :- name(D, X), rests_on(D, V), verdict(V, _, "assumed", _). ?- q(X).'), ["both", "leap"])
        self.assertEqual(column('q(X) :- name(F, "plus"), X = count { C : clause(C, F) }. ?- q(X).'), [4])
        self.assertEqual(column('q(X) :- name(D, "leap"), root(D, "body", T), node(D, T, _, H), name(H, X). ?- q(X).'), ["rule"])
        self.assertEqual(column('q(X) :- claim(_, X, "assumed", _). ?- q(X).'), ["mode"])

    def test_a_closure_of_one_name_computes_only_that(self):
        for goal, seed in (("depends(D, X)", "bf"), ("depends(X, D)", "fb")):
            sql = self.lfdb("query", "--sql", f'?- name(D, "s"), {goal}.')
            self.assertEqual(set(re.findall(r"prelude:depends/(\w+)", sql)), {seed})
