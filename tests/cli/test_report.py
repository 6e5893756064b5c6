"""The static site, in a browser."""

import os
import re
import subprocess

from harness import Case


class Report(Case):
    def page(self, fragment=""):
        words = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--virtual-time-budget=5000",
                 f"--user-data-dir={self.folder}/browser", "--dump-dom", f"{(self.folder / 'site/index.html').as_uri()}#{fragment}"]
        done = subprocess.run(words + ["--no-sandbox"] * (os.geteuid() == 0), capture_output=True, text=True, timeout=120)
        self.assertIn("<main", done.stdout, done.stderr)
        return done.stdout[done.stdout.index("<main"):done.stdout.index("</main>")]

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
        self.assertEqual(dict(pair[::-1] for pair in re.findall(r'<a class="(\w+)" href="#d\d+"><title>(.*?)<', page)),
                         {"safety": "conditional", "progress": "conditional", "progress-app": "assumed", "preservation": "proved"})
        self.assertIn("&lt;- <a", page)
        self.assertIn(">safety.elf</a>", page)

    def test_a_folder_in_use_is_left_alone(self):
        self.check("a : type.")
        self.write("site/index.html", "mine")
        self.lfdb("report", "site", status=2)
        self.assertEqual((self.folder / "site/index.html").read_text(), "mine")
