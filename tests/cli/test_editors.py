"""Real editors, with the manual's settings."""

import os
import re

from harness import LFDB, ROOT, Case

TEXT = """𝕟at : type. z : 𝕟at. s : 𝕟at -> 𝕟at.
id : 𝕟at -> type. %mode id +N.
- : id z.
%worlds () (id _).
%total {} (id _).
"""

NEOVIM = """
local function errors() return vim.diagnostic.get(0) end
assert(vim.wait(60000, function() return #errors() == 1 end), 'no diagnostic')
print(errors()[1].message)
vim.api.nvim_win_set_cursor(0, {5, 0})
vim.ui.select = function(items, _, choose) choose(items[1]) end
vim.lsp.buf.code_action()
assert(vim.wait(60000, function() return #errors() == 0 end), 'the fix did not help')
vim.api.nvim_win_set_cursor(0, {2, 5})
vim.lsp.buf.rename('ℕ')
assert(vim.wait(60000, function() return vim.fn.getline(1):find('ℕ') ~= nil end), 'no renaming')
vim.lsp.codelens.refresh()
assert(vim.wait(60000, function() return #vim.lsp.codelens.get(0) == 1 end), 'no lens')
print('lens: ' .. vim.lsp.codelens.get(0)[1].command.title)
vim.cmd('write')
assert(vim.wait(60000, function() return os.execute('lfdb show ℕ >/dev/null 2>&1') == 0 end), 'no snapshot')
"""

EMACS = """
(find-file "a.elf")
(run-hooks 'post-command-hook)
(flymake-start)
(let ((deadline (+ (float-time) 60)))
  (while (and (not (flymake-diagnostics)) (< (float-time) deadline))
    (accept-process-output nil 0.05)
    (flymake-start)))
(message "%s" (flymake-diagnostic-text (car (flymake-diagnostics))))
(search-forward "z : ")
(eglot-rename "ℕ")
(save-buffer)
(eglot-shutdown (eglot-current-server))
"""


class Editors(Case):
    def setUp(self):
        super().setUp()
        for file, body in re.findall(r"(?ms)^```\w+ (\S+)\n(.*?)^```", (ROOT / "docs/editors.md").read_text()):
            self.write(file, body)
        self.write("a.elf", TEXT)
        self.write("sources.cfg", "a.elf")
        (self.folder / "bin").mkdir()
        (self.folder / "bin/lfdb").symlink_to(LFDB)
        self.settings = {"PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}", "HOME": str(self.folder), "LC_ALL": "C.UTF-8"}

    def test_neovim(self):
        self.write("session.lua", NEOVIM)
        printed = self.lfdb("--headless", "-u", "init.lua", "a.elf", "-c", "luafile session.lua", "-c", "qall!",
                            program="nvim", env=self.settings)
        self.assertRegex(printed, r"(?s)`id` has no clause for this case.*lens: proved\s*\"a.elf\"")
        self.assertNotIn("rror", printed)
        self.assertEqual((self.folder / "a.elf").read_text(), TEXT.replace("𝕟at", "ℕ").replace("%worlds", "- : id (s X).\n%worlds"))

    def test_emacs(self):
        self.write("session.el", EMACS)
        printed = self.lfdb("--batch", "-f", "package-initialize", "-l", "init.el", "-l", "session.el", program="emacs", env=self.settings)
        self.assertIn("`id` has no clause for this case", printed)
        self.assertEqual((self.folder / "a.elf").read_text(), TEXT.replace("𝕟at", "ℕ"))
