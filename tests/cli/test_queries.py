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


def lemma(name, *callees):
    premises = "".join(f" <- {callee} N" for callee in callees)
    return f"{name} : n -> type. %mode {name} +N. {name}/all : {name} N{premises}. %worlds () ({name} _). %total {{}} ({name} _).\n"


class Lemmas(Case):
    def setUp(self):
        super().setUp()
        self.check("n : type. z : n.\n" + lemma("low") + lemma("mid", "low") + lemma("apart")
                   + "%abbrev alias = mid.\n" + lemma("top", "alias") + "begun : n -> type. - : begun N <- top N.\n"
                   + "example : mid z -> mid z = [d] d.")

    def families(self, *words):
        return [item["name"] for item in self.json(*words) if item["kind"] == "family"]

    def test_users_go_from_lemma_to_lemma(self):
        self.assertEqual(self.families("users", "low", "--transitive"), ["mid", "top", "begun"])
        self.assertEqual(self.families("users", "mid/all", "--transitive"), ["mid", "top", "begun"])
        self.assertEqual(self.names("users", "low"), ["low/all", "mid/all"])
        self.assertEqual(self.names("users", "z", "--transitive"), ["example"])

    def test_deps_follow_the_clauses_of_lemmas_only(self):
        self.assertEqual(self.names("deps", "mid"), ["n", "low"])
        self.assertEqual(self.families("deps", "begun", "--transitive"), ["n", "low", "mid", "top"])
        self.assertEqual(self.names("deps", "example", "--transitive"), ["n", "z", "mid"])
        self.assertEqual(self.names("deps", "n"), [])

    def test_a_picture_has_lemmas_and_no_clauses(self):
        picture = self.lfdb("users", "top", "--transitive", "--format", "dot")
        self.assertEqual(re.findall(r'label="(.*?)"', picture), ["top", "begun"])
        self.assertEqual(picture.count("->"), 1)


class Differences(Case):
    def changes(self, before, after):
        self.check("n : type. z : n. s : n -> n.\n" + before)
        self.check("n : type. z : n. s : n -> n.\n" + after)
        return [(item["change"], item["label"], item["line"], item.get("what")) for item in self.json("diff")["declarations"]]

    def test_anonymous_and_repeated_names_stay_in_their_family(self):
        for name, p, q in (("-", "p (line 3)", "q (line 4)"), ("c", "c", "c")):
            families = "p : n -> type. q : n -> type.\n"
            self.assertEqual(self.changes(f"{families}{name} : p z.\n{name} : q z.", f"{families}\n{name} : q (s z)."),
                             [("changed", q, 4, "statement"), ("removed", p, 3, None)])

    def test_families_of_one_name_are_kept_apart(self):
        self.assertEqual(self.changes("p : n -> type. - : p z.\np : n -> n -> type.", "p : n -> type.\np : n -> n -> type. - : p z z."),
                         [("added", "p (line 3)", 3, None), ("removed", "p (line 2)", 2, None)])

    def test_a_unique_name_may_change_its_family(self):
        self.assertEqual(self.changes("p : type. q : type. c : p.", "p : type. q : type. c : q."), [("changed", "c", 2, "statement")])

    def test_an_unedited_clause_is_paired_with_itself(self):
        self.assertEqual(self.changes("k = z. p : n -> type.\n- : p k.\n- : p (s k).", "k = s z. p : n -> type.\n\n- : p (s k).")[1:],
                         [("changed", "p (line 4)", 4, "dependency"), ("removed", "p (line 3)", 3, None)])


class Searches(Case):
    PLUS = "n : type. z : n. s : n -> n. plus : n -> n -> n -> type. pz : plus z N N. ps : plus (s M) N (s P) <- plus M N P.\n"

    def test_a_search_is_no_oracle_call_in_text(self):
        self.write("a.lfp", self.PLUS + "%solve d : plus z z _. %query 1 1 plus z z _.\n"
                   + "%predicate P = assume. k : %lock P z n. t = %unlock k.")
        self.assertIn(", 1 oracle call;", self.lfdb("check", "a.lfp", "--queries"))
        self.assertRegex(self.lfdb("check", "a.lfp", "--queries", "--each", "--db", "each.db"), r"accepted +\d+ +1 +1 +a")
        report = self.json("check", "a.lfp", "--queries", "--db", "other.db")
        self.assertEqual((report["oracle_calls"], report["searches"]), (3, 2))

    def test_solve_names_its_proof(self):
        self.check(self.PLUS)
        for goal in ("D : plus (s z) z N", " D:plus (s z) z N."):
            self.assertEqual(self.lfdb("solve", goal), "N = s z\nD = ps pz\n")
        self.assertEqual(self.json("solve", "d : plus z z z")["solutions"], [{"values": {"d": "pz"}, "proof": "pz"}])
        self.assertEqual(self.lfdb("solve", "_ : plus z z z"), "proof: pz\n")
        self.assertEqual(self.lfdb("solve", "{x:n} plus z x x"), self.lfdb("solve", "_ : {x:n} plus z x x"))
        self.assertIn("<goal>:1:10: error: `D` names the proof", self.lfdb("solve", "D : plus D z z", status=1))
