"""What a statement learns on the side counts for reuse and for audits, as its declaration does."""

from harness import NAT, Case

ASSUMED = NAT.replace("%predicate P.", "%predicate P = assume.") + "seen : ok N -> type. seen/any : seen D.\n"
USES = {"query": "%query 1 1 seen (%unlock (rule z)).", "block": "%block b : block {h : seen (%unlock (rule z))}."}


class Recorded(Case):
    def assert_as_cold(self, *words):
        """Returns the report."""
        (self.folder / "cold.db").unlink(missing_ok=True)
        reports = [self.json("check", *words, "--db", name, status=None) for name in ("lfdb.db", "cold.db")]
        kept = [{key: report[key] for key in report if key.startswith("claims_") and key not in ("claims_proved", "claims_reused")
                 or key in ("skipped", "diagnostics", "declarations")} for report in reports]
        self.assertEqual(*kept)
        return reports[0]

    def test_a_verdict_under_a_claim_is_audited_kept_and_revoked(self):
        for kind, text in USES.items():
            with self.subTest(kind):
                self.setUp()
                self.lfdb("check", self.write("a.elf", ASSUMED), self.write("b.elf", text), "--queries")
                self.lfdb("gc", "--verdicts")
                self.assertEqual([v["standing"] for v in self.json("audit", "--deny", "all", status=1)["verdicts"]], ["assumed"])
                self.assertIn(text, self.lfdb("impact", 1))
                self.lfdb("verify")
                self.lfdb("revoke", 1, "--reason", "wrong")
                self.assertIn("b.elf:1", self.lfdb("check", status=3))

    def test_claims_on_a_family_with_a_failed_clause_are_skipped(self):
        family = NAT + "any : nat -> type. %mode any +N. - : any N.\n"
        self.lfdb("check", self.write("a.elf", family), self.write("b.elf", "%worlds () (any _). %total {} (any _)."))
        self.write("a.elf", family + "- : any none.")
        self.assertGreater(self.assert_as_cold("a.elf", "b.elf")["skipped"], 0)

    def test_a_warning_names_the_line_that_a_clause_has_now(self):
        family = ASSUMED + "%mode ok +N. up : nat -> type. %mode up +N.\n- : up z <- (%lock P z ok z).\n"
        self.lfdb("check", self.write("a.elf", family), self.write("b.elf", "%worlds () (up _)."))
        self.write("a.elf", "\n\n" + family)
        self.assertIn("a.elf:7", str(self.assert_as_cold("a.elf", "b.elf")["diagnostics"]))

    def test_the_warning_that_claims_are_off_moves_to_the_first_file_that_has_one(self):
        self.check(NAT + "%freeze nat.", "--no-claims", "--library", "base")
        files = [self.write(f"{name}.elf", f"{name} : nat -> type. %mode {name} +N.") for name in "pq"]
        for given in (files, files[1:]):
            self.assertEqual([d["file"] for d in self.json("check", *given, "--base", "base")["diagnostics"]], given[:1])

    def test_the_version_counts_the_format(self):
        self.check(NAT)
        self.assertIn(f" 0.{self.sql('PRAGMA user_version')[0][0]}.", self.lfdb("--version"))
