"""The Debian package, unpacked in another folder."""

import os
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
        self.assert_editors_load_their_packages(prefix)

        self.lfdb("-S", examples / "embedding", "-B", "primes", f"-DCMAKE_PREFIX_PATH={prefix}", program="cmake")
        self.lfdb("--build", "primes", program="cmake")
        for calls in (1, 0):
            self.assertEqual(self.lfdb("primes.db", examples / "embedding/primes.lfp", program="primes/primes"),
                             f"{calls} oracle calls\nfive-is-prime: holds, by trial division of 5\n")

    def assert_editors_load_their_packages(self, prefix):
        """Each editor searches its own default folders, moved from /usr to the prefix."""
        settings = {"PATH": os.environ["PATH"], "HOME": str(self.folder)}
        self.write("vimrc", f"let &packpath = substitute(&packpath, '/usr/', '{prefix}/', 'g')\nfiletype plugin on\nsyntax on\n")
        report = ["a.elf", "-c", "call writefile([b:current_syntax, &commentstring], 'found')", "-c", "qall!"]
        for editor, *words in (["vim", "-N", "-es"], ["nvim", "--headless"]):
            self.write("found", "")
            self.lfdb(*words, "-u", "vimrc", *report, program=editor, env=settings, input="")
            self.assertEqual((self.folder / "found").read_text(), "twelf\n% %s\n", editor)
        self.write("init.el", f"""(require 'package)
(setq package-directory-list (mapcar (lambda (folder) (replace-regexp-in-string "^/usr" "{prefix}" folder)) package-directory-list))
(package-initialize)
(find-file "a.elf")
(message "%s" major-mode)""")
        self.assertIn("lfdb-twelf-mode", self.lfdb("--batch", "-l", "init.el", program="emacs", env=settings))
        self.assertTrue((prefix / "share/doc/lfdb/editors/README.md").exists())
