"""The static site, in a browser."""

import os
import re
import subprocess

from harness import Case


def lemma(name, callee="", trust=""):
    premise = f" <- {callee} N" if callee else ""
    return f"{name} : n -> type. %mode {name} +N. - : {name} N{premise}. %worlds () ({name} _). {trust} %total {{}} ({name} _).\n"


class Report(Case):
    def page(self, fragment=""):
        words = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--virtual-time-budget=5000",
                 f"--user-data-dir={self.folder}/browser", "--dump-dom", f"{(self.folder / 'site/index.html').as_uri()}#{fragment}"]
        done = subprocess.run(words + ["--no-sandbox"] * (os.geteuid() == 0), capture_output=True, text=True, timeout=120)
        self.assertIn("<main", done.stdout, done.stderr)
        return done.stdout[done.stdout.index("<main"):done.stdout.index("</main>")]

    def rows(self, fragment=""):
        """The cells of the page's first table, as text."""
        rows = re.findall(r"<tr>(.*?)</tr>", self.page(fragment).split("</table>")[0], re.S)
        return [[re.sub(r"<.*?>", "", cell) for cell in re.findall(r"<td.*?>(.*?)</td>", row, re.S)] for row in rows[1:]]

    def drawn(self, page):
        return dict(pair[::-1] for pair in re.findall(r'<a class="(\w+)" href="#d\d+"><title>(.*?)<', page))

    def test_home_leads_with_the_theorems_that_nothing_uses(self):
        self.check("n : type. z : n. s : n -> n. ok : n -> type. ok/z : ok z. %predicate P = assume. rule : {x} %lock P x ok x.\n"
                   + lemma("low") + lemma("top", "low") + "%abbrev alias = top.\n"
                   + lemma("gap", trust="%trustme") + lemma("over-gap", "gap")
                   + "even : n -> type. odd : n -> type. %mode even +N. %mode odd +N.\n"
                   + "- : even z. - : odd z. - : even (s N) <- odd N. - : odd (s N) <- even N.\n"
                   + "%worlds () (even _) (odd _). %total (A B) (even A) (odd B).\n"
                   + "begun : n -> type. %mode begun +N.\n"
                   + "one = s z. sure : ok z = ok/z. leap : ok one = %unlock (rule one). after : ok one = leap.")
        self.lfdb("report", "site")
        rows = self.rows()
        self.assertEqual([row[:2] for row in rows], [["conditional", "over-gap"], ["conditional", "after"], ["proved", "odd"],
                                                     ["proved", "even"], ["proved", "top"], ["proved", "sure"]])
        self.assertEqual(rows[-1][2], "ok z")
        self.assertRegex(self.page(), r"NOT proved total \(1\).*?>begun<")

    def test_a_folder_of_solver_proofs_is_a_table(self):
        self.example("eunoia")
        self.lfdb("check", "--library", "logic", "logic.eo")
        for name in ("proof.cpc", "trusting.cpc"):
            self.write(f"proofs/{name}", (self.folder / name).read_text())
        self.write("proofs/wrong.cpc", "(step @p1 false :rule none)")
        self.lfdb("check", "--base", "logic", "--each", "proofs", "--library", "run", status=1)
        for words in ([], ["--library", "logic"], ["--library", "run"]):
            self.assertEqual(self.json("report", "site", *words)["proofs"], 3)
            self.assertEqual([(row[0], row[1], row[2], row[5]) for row in self.rows()],
                             [("not accepted", "run/wrong", "", ""), ("conditional", "run/trusting", "false", "1"),
                              ("proved", "run/proof", "false", "0")])
        self.assertRegex(self.page("p1"), r"(?s)run/trusting.*Steps in doubt \(1\).*Hypotheses that it uses")
        self.lfdb("report", "site", "--library", "other", status=2)
        self.write("proofs/proof.cpc", "(step @p1 false :rule none)")
        self.lfdb("check", "--base", "logic", "--each", "proofs", "--library", "run", status=1)
        self.lfdb("report", "site")
        self.assertIn(["outdated", "run/proof"], [row[:2] for row in self.rows()])

    def test_pages(self):
        self.example("fitch")
        self.write("more.lfp", "<img/src=x> : o. %predicate A = assume. k : %lock A <img/src=x> o. leap = %unlock k. %query 1 1 o.")
        count = self.json("check", "sources.cfg", "more.lfp")["declarations"]
        self.lfdb("report", "site")
        names = self.names("list")

        overview = self.page()
        for tile in (f"<b>{count}</b>declarations checked", "<b>1</b>steps and claims assumed", "<b>1</b>claims not checked"):
            self.assertIn(tile, overview)
        self.assertIn("&lt;img/src=x&gt;", overview)
        self.assertNotIn("<img", overview)

        theorem = self.page(f"d{names.index('or-commutes-twice')}")
        self.assertRegex(theorem, rf'<pre>.*<a href="#d{names.index("imp-i")}">imp-i</a>'.replace(".*", "(?s:.*)"))
        self.assertRegex(theorem, r"<svg.*Fitch: holds.*or-commutes<")
        self.assertIn("Users (1)", self.page(f"d{names.index('or-commutes')}"))
        self.assertIn("Names (3)", self.page("qcommutes"))
        for file in (self.folder / "site").iterdir():
            self.assertEqual(set(re.findall(r"https?://[\w.]+", file.read_text())) - {"http://www.w3.org"}, set())

    def test_a_metatheorem_has_its_statement_and_its_lemmas_by_status(self):
        self.example("type-safety")
        self.write("safety.elf", (self.folder / "safety.elf").read_text().replace("%total {}", "%trustme %total {}"))
        self.lfdb("check", self.folder / "sources.cfg")
        self.lfdb("report", "site")
        page = self.page(f"d{self.names('list').index('safety')}")
        self.assertIn("there exists U : unstuck E'", page)
        direct = {"safety": "conditional", "progress": "conditional", "preservation": "proved"}
        self.assertEqual(self.drawn(page), direct)
        self.assertRegex(page, r"assumed or unchecked \(1\).*?>progress-app<")
        with (self.folder / "site/lfdb-index.js").open("a") as script:
            script.write("document.querySelector('.toggle').dispatchEvent(new Event('click'));")
        self.assertEqual(self.drawn(self.page(f"d{self.names('list').index('safety')}")), {**direct, "progress-app": "assumed"})
        self.assertIn("&lt;- <a", page)
        self.assertIn(">safety.elf</a>", page)

    def test_a_folder_in_use_is_left_alone(self):
        self.check("a : type.")
        self.write("site/index.html", "mine")
        self.lfdb("report", "site", status=2)
        self.assertEqual((self.folder / "site/index.html").read_text(), "mine")
