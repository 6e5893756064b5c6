"""File types, colours and comments in Vim, Neovim and Emacs, without the server."""

import itertools
import json
import os
import re
import shutil

from harness import ROOT, Case

EDITORS = ROOT / "editors"
LANGUAGES = {"elf": "twelf", "thm": "twelf", "lfp": "twelf", "plf": "lfsc", "eo": "eunoia", "cpc": "eunoia"}

# Each gives a list for each line, with the style of each character.
VIM_STYLES = r"""
function Style(line, index)
  let name = synIDattr(synID(a:line, byteidx(getline(a:line), a:index) + 1, 1), 'name')
  return name == '' ? '' : matchstr(execute('highlight ' . name), 'links to \zs\w\+')
endfunction
let result = map(range(1, line('$')), {_, line -> map(range(strchars(getline(line))), {index -> Style(line, index)})})
"""
EMACS_STYLES = """
(font-lock-ensure)
(vconcat (mapcar (lambda (line) (vconcat (mapcar (lambda (index) (format "%s" (get-text-property index 'face line)))
                                                 (number-sequence 0 (1- (length line))))))
                 (split-string (buffer-string) "\n")))
"""
COLOURS = {"comment": "comment", "keyword": "keyword", "function": "name", "operator": "operator", "string": "string",
           "number": "number", "constant": "number", "identifier": "variable", "variable": "variable"}


def marked(line, styles):
    """The line, with each coloured run written as `«colour run»`."""
    colours = [next((colour for word, colour in COLOURS.items() if word in style.lower()), None) for style in styles]
    runs = ((colour, "".join(letter for letter, _ in run)) for colour, run in itertools.groupby(zip(line, colours), lambda pair: pair[1]))
    return "".join(f"«{colour} {text}»" if colour else text for colour, text in runs)


class Packages(Case):
    def run_editor(self, program, *words):
        self.write("result.json", "")
        self.lfdb(*words, program=program, input="", env={"PATH": os.environ["PATH"], "HOME": str(self.folder), "LC_ALL": "C.UTF-8"})
        return json.loads((self.folder / "result.json").read_text())

    def vim(self, program, file, script):
        """The value that the script gives to `result`."""
        self.write("vimrc", re.search(r"(?s)```vim vimrc\n(.*?)```", (EDITORS / "README.md").read_text())[1])
        self.write("session.vim", script + "\ncall writefile([json_encode(result)], 'result.json')")
        return self.run_editor(program, "-N", "-n", "-es", "--cmd", f"set runtimepath+={EDITORS}/vim", "-u", "vimrc", file,
                               "-S", "session.vim", "-c", "qall!")

    def emacs(self, file, forms):
        """The value of the last form."""
        self.write("session.el", f"""(require 'json) (find-file "{file}")
(write-region (json-encode (progn {forms})) nil "result.json")""")
        return self.run_editor("emacs", "-Q", "--batch", "-l", EDITORS / "emacs/lfdb-mode-autoloads.el", "-l", "session.el")

    def test_colours(self):
        samples = sorted((EDITORS / "colours").iterdir())
        self.assertEqual({LANGUAGES[sample.stem.split(".")[1]] for sample in samples}, set(LANGUAGES.values()))
        for sample, editor in itertools.product(samples, ("vim", "nvim", "emacs")):
            with self.subTest(sample=sample.stem, editor=editor):
                text = re.sub(r"«\w+ |»", "", sample.read_text())
                file = self.write(sample.stem, text)
                styles = self.emacs(file, EMACS_STYLES) if editor == "emacs" else self.vim(editor, file, VIM_STYLES)
                self.assertEqual(list(map(marked, text.splitlines(), styles)), sample.read_text().splitlines())

    def test_file_types_comments_and_names(self):
        for extension, language in LANGUAGES.items():
            with self.subTest(extension):
                file = self.write(f"a.{extension}", "(plus/s'+ a)\n")
                comment = "% " if language == "twelf" else "; "
                for program in ("vim", "nvim"):
                    self.assertEqual(self.vim(program, file, "call cursor(1, 3)\nlet result = [&filetype, &cms, expand('<cword>')]"),
                                     [language, comment + "%s", "plus/s'+"])
                forms = """(vector major-mode (progn (goto-char 3) (thing-at-point 'symbol))
                                   (progn (comment-region 1 (point-max)) (buffer-string))
                                   (progn (uncomment-region 1 (point-max)) (buffer-string)))"""
                self.assertEqual(self.emacs(file, forms),
                                 [f"lfdb-{language}-mode", "plus/s'+", comment + "(plus/s'+ a)\n", "(plus/s'+ a)\n"])

    def test_vim_does_not_take_an_executable_for_twelf(self):
        self.assertEqual(self.vim("vim", self.write("a.elf", b"\x7fELF\x02\x01"), "let result = &filetype"), "")

    def test_the_emacs_mode_compiles_without_warnings(self):
        shutil.copy(EDITORS / "emacs/lfdb-mode.el", self.folder)
        self.assertEqual(self.lfdb("-Q", "--batch", "-f", "batch-byte-compile", "lfdb-mode.el", program="emacs"), "")
