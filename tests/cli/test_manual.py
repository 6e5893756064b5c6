"""The manual's commands run, and print what it says."""

import os
import re
import shlex
import shutil

from harness import LFDB, ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pattern_for(shown):
    """`…` stands for any text, and a date for any other."""
    pattern = re.escape(shown.strip()).replace("\\\n…\\\n", "….").replace("…", ".*")
    return "(?s)\\A" + re.sub(r"\d{4}\\-\d\d\\-\d\dT[\d:]+Z", r"\\S+Z", pattern) + "\\Z"


class Manual(Case):
    def test_each_page_does_what_it_shows(self):
        commands = 0
        for page in PAGES:
            with self.subTest(page.name):
                self.setUp()
                shutil.copytree(ROOT / "examples", self.folder / "examples")
                (self.folder / "scripts").mkdir()
                (self.folder / "scripts/lfdb").symlink_to(LFDB)
                path = {**os.environ, "PATH": f"{self.folder / 'scripts'}:{os.environ['PATH']}"}
                for language, file, body in re.findall(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```", page.read_text()):
                    if file:
                        self.write(file, body)
                    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n|\n)*?)(?=\$ |\Z)", body if language == "console" else ""):
                        printed = self.lfdb("-c", f"exec 2>&1; {command}", program="bash", env=path)
                        self.assertRegex(printed.strip(), pattern_for(shown), command)
                        commands += 1
        self.assertEqual(commands, sum(page.read_text().count("\n$ ") for page in PAGES))

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for file, anchor in re.findall(r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text()):
                with self.subTest(page=page.name, file=file, anchor=anchor):
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings])

    def test_the_readme_quotes_the_files_that_it_checks(self):
        quotes = re.findall(r"(?s)```twelf\n(.*?)```\s+```console\n\$ \S+ check (\S+)", (ROOT / "README.md").read_text())
        self.assertEqual(len(quotes), 2)
        for quote, file in quotes:
            self.assertIn(quote, (ROOT / file).read_text())

    def test_every_command_has_help_with_an_example_that_parses(self):
        names = re.findall(r"(?m)^  (\w[\w-]*)  ", self.lfdb("--help"))
        self.assertGreater(len(names), 20)
        for name in names:
            example = shlex.split(self.lfdb(name, "--help").split("Example:")[1].split(" > ")[0])
            self.assertEqual(example[:2], ["lfdb", name])
            self.assertIn(f"Usage: lfdb {name}", self.lfdb(*example[1:], "--help"))
