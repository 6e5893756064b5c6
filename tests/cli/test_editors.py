"""Real editors and the server, with the manual's settings."""

import os
import re

from harness import LFDB, NAT, ROOT, Case, theorems
from test_proving import CALCULUS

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

SAFETY = CALCULUS + """%block var : some {T : tp} block {y : exp} {dy : of y T}.
subst : ({x} of x T1 -> of (E x) T2) -> of V T1 -> of (E V) T2 -> type.
%mode subst +D +DV -R.
%worlds (var) (subst _ _ _).
%total D (subst D _ _).
pres : of E T -> step E F -> of F T -> type.
%mode pres +D +S -R.
%worlds () (pres _ _ _).
%total S (pres _ S _).
"""

# Only the premises are typed. All else comes from code actions.
NEOVIM_PROVES = r"""
local function ask(method)
  local _, answer = next(vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(), 60000))
  return answer.result
end
local function go(pattern) vim.fn.cursor(1, 1); assert(vim.fn.search('\\V' .. pattern) > 0, pattern) end
local function act(pattern, verb)
  go(pattern)
  ask('textDocument/hover')
  local before = vim.b.changedtick
  vim.ui.select = function(items, _, choose) assert(items[1][2].title:find(verb)); choose(items[1]) end
  vim.cmd('normal ga')
  assert(vim.wait(20000, function() return vim.b.changedtick ~= before end), 'no action at ' .. pattern)
end
local function assume(pattern, premises)
  go(pattern)
  vim.cmd('normal $i ' .. premises)
end
assert(vim.wait(60000, function() return vim.bo.omnifunc ~= '' end), 'not attached')
act('%total D', 'Insert')
act('%total S', 'Insert')
act('pres \\zsD (step/app', 'Split')
act('pres \\zsD step/beta', 'Split')
act('\\zsD2) step/beta', 'Split')
go('step/beta \\zs_')
print(ask('textDocument/hover').contents.value)
assume('[d] of/lam', '<- ({y} {dy : of y T} subst ([x] [d] D x d y dy) DV (R y dy))')
assume('[d] of/app', '<- subst D DV R <- subst D1 DV R1')
assume('(step/app S) _', '<- pres D2 S R')
assume('step/beta _', '<- subst D D1 R')
for _ = 1, 7 do act('\\^- : \\.\\* \\zs_', 'Fill') end
vim.lsp.codelens.refresh()
assert(vim.wait(60000, function() return #vim.lsp.codelens.get(0) == 2 end), 'no lenses')
for _, lens in ipairs(vim.lsp.codelens.get(0)) do print('lens: ' .. lens.command.title) end
vim.cmd('write')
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

# A request for lenses is answered after the check.
NEOVIM_CHECKS = """
assert(vim.wait(60000, function() return vim.bo.omnifunc ~= '' end), 'not attached')
assert(vim.lsp.buf_request_sync(0, 'textDocument/codeLens', {textDocument = vim.lsp.util.make_text_document_params()}, 60000))
print('checked')
"""

EMACS_CHECKS = """
(setq enable-local-variables :all)
(find-file "b.lfp")
(run-hooks 'post-command-hook)
(jsonrpc-request (eglot-current-server) :textDocument/codeLens (list :textDocument (eglot--TextDocumentIdentifier)) :timeout 60)
(message "checked")
(eglot-shutdown (eglot-current-server))
"""


class Editors(Case):
    def setUp(self):
        super().setUp()
        for file, body in re.findall(r"(?ms)^```\w+ (\S+)\n(.*?)^```", (ROOT / "editors/README.md").read_text()):
            self.write(file, body)
        self.write("a.elf", TEXT)
        self.write("sources.cfg", "a.elf")
        (self.folder / "bin").mkdir()
        (self.folder / "bin/lfdb").symlink_to(LFDB)
        self.settings = {"PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}", "HOME": str(self.folder), "LC_ALL": "C.UTF-8"}

    def neovim(self, file):
        return self.lfdb("--headless", "--cmd", f"set runtimepath+={ROOT}/editors/vim", "-u", "init.lua", file,
                         "-c", "luafile session.lua", "-c", "qall!", program="nvim", env=self.settings)

    def emacs(self):
        return self.lfdb("--batch", "-f", "package-initialize", "-l", ROOT / "editors/emacs/lfdb-mode-autoloads.el",
                         "-l", "init.el", "-l", "session.el", program="emacs", env=self.settings)

    def test_neovim(self):
        self.write("session.lua", NEOVIM)
        printed = self.neovim("a.elf")
        self.assertRegex(printed, r"(?s)`id` has no clause for this case.*lens: proved\s*\"a.elf\"")
        self.assertNotIn("rror", printed)
        self.assertEqual((self.folder / "a.elf").read_text(), TEXT.replace("𝕟at", "ℕ").replace("%worlds", "- : id (s X).\n%worlds"))

    def test_substitution_and_preservation_are_proved_in_neovim(self):
        self.write("a.elf", SAFETY)
        self.write("session.lua", NEOVIM_PROVES)
        printed = self.neovim("a.elf")
        self.assertRegex(printed, r"(?s)_ : of \(E E1\) T1.*lens: proved\s+lens: proved(?!,)")
        self.assertIn("(of/lam R) <- ({y}", (self.folder / "a.elf").read_text())
        self.assertIn("- : pres (of/app D1 (of/lam D)) step/beta R <- subst D D1 R.", (self.folder / "a.elf").read_text())
        self.lfdb("check", "sources.cfg")
        self.lfdb("audit", "pres", "--deny", "all")

    def test_emacs(self):
        self.write("session.el", EMACS)
        printed = self.emacs()
        self.assertIn("`id` has no clause for this case", printed)
        self.assertEqual((self.folder / "a.elf").read_text(), TEXT.replace("𝕟at", "ℕ"))

    def starts_oracle(self, session):
        self.write("b.lfp", NAT + theorems([1]))
        self.oracle()
        self.assertRegex(session(), r"(?m)^checked")
        return bool(self.asked())

    def test_neovim_starts_programs_only_where_allowed(self):
        self.write("session.lua", NEOVIM_CHECKS)
        for value, starts in (("nil", False), ("{'/elsewhere'}", False), (f"{{'{self.folder}'}}", True), ("true", True)):
            self.write("init.lua", f"require('lfdb').setup({{allow_programs = {value}}})")
            self.assertEqual(self.starts_oracle(lambda: self.neovim("b.lfp")), starts, value)

    def test_emacs_starts_programs_only_where_the_user_allows(self):
        self.write(".dir-locals.el", '((nil (lfdb-allow-programs . t) (lfdb-program . "missing")))')
        for value, starts in (("nil", False), ('("/elsewhere")', False), (f'("{self.folder}")', True), ("t", True)):
            self.write("session.el", f"(setq lfdb-allow-programs '{value})" + EMACS_CHECKS)
            self.assertEqual(self.starts_oracle(self.emacs), starts, value)

    def test_neovim_says_when_the_program_is_missing(self):
        self.write("init.lua", "require('lfdb').setup({path = 'missing'})")
        self.write("session.lua", "")
        self.assertIn("Files are not checked, because there is no program missing", self.neovim("a.elf"))
