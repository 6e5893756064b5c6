"""The Debian package, unpacked in another folder."""

from pathlib import Path

from harness import LFDB, ROOT, Case


class Package(Case):
    def test_it_has_all_that_it_needs(self):
        self.lfdb("--config", Path(LFDB).parent / "CPackConfig.cmake", program="cpack")
        [package] = self.folder.glob("lfdb_*.deb")
        self.assertIn("libsqlite3", self.lfdb("--field", package, "Depends", program="dpkg-deb"))
        self.lfdb("--extract", package, ".", program="dpkg-deb")
        prefix = self.folder / "usr"
        examples = prefix / "share/doc/lfdb/examples"
        for binary in (prefix / "bin/lfdb", *prefix.glob("lib/**/liblfdb.so")):
            self.assertNotIn(str(ROOT), self.lfdb("--dynamic", binary, program="readelf"))

        self.lfdb("check", examples / "fitch/sources.cfg", program=prefix / "bin/lfdb")
        self.lfdb("report", "site", program=prefix / "bin/lfdb")
        self.assertIn(".TH LFDB 1", (prefix / "share/man/man1/lfdb.1").read_text())
        completion = f". {prefix}/share/bash-completion/completions/lfdb; COMP_WORDS=(lfdb audit --de); COMP_CWORD=2; _lfdb"
        self.assertEqual(self.lfdb("-c", completion + '; echo "${COMPREPLY[@]}"', program="bash"), "--deny\n")

        self.lfdb("-S", examples / "embedding", "-B", "primes", f"-DCMAKE_PREFIX_PATH={prefix}", program="cmake")
        self.lfdb("--build", "primes", program="cmake")
        for calls in (1, 0):
            self.assertEqual(self.lfdb("primes.db", examples / "embedding/primes.lfp", program="primes/primes"),
                             f"{calls} oracle calls\nfive-is-prime: holds, by trial division of 5\n")
