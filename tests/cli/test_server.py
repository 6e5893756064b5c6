"""`lfdb lsp`, message by message."""

import os

from editor import Editor
from harness import LFDB, NAT, Case

NUMBERS = """% The natural numbers.
nat : type.
z : nat.  % zero
s : nat -> nat.
"""
PLUS = """plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
%worlds () (plus _ _ _).
%total M (plus M _ _).
"""


def place(text, word, occurrence=0):
    """As (line, UTF-16 character)."""
    offset = -1
    for _ in range(occurrence + 1):
        offset = text.index(word, offset + 1)
    before = text[:offset].split("\n")
    return len(before) - 1, len(before[-1].encode("utf-16-le")) // 2


def start(item):
    return item["range"]["start"]["line"], item["range"]["start"]["character"]


def applied(text, edits):
    lines = text.split("\n")
    for edit in sorted(edits, key=start, reverse=True):
        (line, begin), end = start(edit), edit["range"]["end"]["character"]
        lines[line] = lines[line][:begin] + edit["newText"] + lines[line][end:]
    return "\n".join(lines)


class Served(Case):
    def editor(self, *opened, **settings):
        (self.folder / "temporary").mkdir(exist_ok=True)
        editor = Editor(LFDB, self.folder.resolve(), env={**os.environ, "TMPDIR": str(self.folder / "temporary")}, **settings)
        self.addCleanup(editor.process.__exit__, None, None, None)
        self.addCleanup(editor.process.kill)
        for name in opened:
            editor.open(name)
        return editor

    def project(self):
        self.write("numbers.elf", NUMBERS)
        self.write("lemmas/plus.elf", PLUS)
        self.write("sources.cfg", "numbers.elf\nlemmas/plus.elf\n")

    def hover(self, editor, name, word, occurrence=0):
        result = editor.at("hover", name, *place((self.folder / name).read_text(), word, occurrence))
        return result and result["contents"]["value"]

    def lenses(self, editor, name):
        return {start(lens)[0]: lens["command"]["title"] for lens in editor.ask("textDocument/codeLens", editor.document(name))}


class Checking(Served):
    def test_an_edit_reaches_dependent_files_and_only_a_save_makes_a_snapshot(self):
        self.project()
        editor = self.editor("numbers.elf")
        self.assertEqual(editor.diagnostics("numbers.elf"), [])
        editor.change("numbers.elf", "more : nat.\n", (4, 0))
        editor.settle("numbers.elf")
        dependent = editor.document("lemmas/plus.elf")["textDocument"]["uri"]
        [error] = editor.published[dependent]["diagnostics"]
        self.assertEqual((start(error), error["severity"]), ((5, 0), 1))
        self.assertIn("plus more", error["message"])
        editor.change("numbers.elf", "", (4, 0), (5, 0))
        editor.settle("numbers.elf")
        self.assertEqual(editor.published[dependent]["diagnostics"], [])
        self.assertFalse((self.folder / "lfdb.db").exists())

        editor.tell("textDocument/didSave", editor.document("numbers.elf"))
        editor.ask("shutdown", None)
        editor.tell("exit", None)
        self.assertEqual(editor.close(), 0)
        self.assertEqual(list((self.folder / "temporary").iterdir()), [])
        report = self.json("check")
        self.assertEqual((report["snapshot"], report["checked"], report["claims_checked"]), (1, 0, 3))

    def test_a_newer_edit_cancels_an_older_check(self):
        self.oracle("time.sleep(0.05)")
        self.write("a.lfp", NAT)
        editor = self.editor("a.lfp", options={"allowPrograms": True})
        editor.change("a.lfp", NAT + "".join(f"c{i} : nat. t{i} = %unlock (rule c{i}).\n" for i in range(2000)))
        self.wait_for((self.folder / "asked.log").exists)
        editor.send({"id": "waiting", "method": "textDocument/codeLens", "params": editor.document("a.lfp")})
        editor.change("a.lfp", NAT + "bad.")
        self.assertEqual(editor.answer()["error"]["code"], -32801)
        self.assertEqual(len(editor.diagnostics("a.lfp")), 1)
        self.assertLess(len(self.asked()), 1000)

    def test_no_program_starts_unless_it_is_allowed(self):
        self.oracle()
        self.check(NAT + "old = %unlock (rule z).\n")
        self.asked()
        for allowed, starts in ((None, False), (["/elsewhere"], False), ([str(self.folder)], True)):
            editor = self.editor("a.lfp", options={"allowPrograms": allowed})
            editor.tell("workspace/didChangeConfiguration", {"settings": {"allowPrograms": True}})
            self.assertEqual(editor.diagnostics("a.lfp"), [])
            editor.change("a.lfp", "new = %unlock (rule (s z)).\n", (3, 0))
            self.assertEqual(["allowPrograms" in error["message"] for error in editor.diagnostics("a.lfp")], [] if starts else [True])
            self.assertEqual(len(self.asked()), starts)

    def test_a_revocation_by_another_command_is_seen(self):
        self.check(NAT.replace("P.", "P = closed nat.") + "t = %unlock (rule z).\n")
        editor = self.editor("a.lfp")
        self.assertEqual(editor.diagnostics("a.lfp"), [])
        self.lfdb("revoke", 1)
        self.assertEqual(self.lenses(editor, "a.lfp"), {})
        self.assertIn("revoked", editor.diagnostics("a.lfp")[0]["message"])

    def test_a_saved_base_reaches_its_users(self):
        self.project()
        self.lfdb("check", "numbers.elf", "--library", "z-base")
        self.lfdb("check", "lemmas/plus.elf", "--base", "z-base")
        editor = self.editor("numbers.elf", "lemmas/plus.elf")
        self.assertEqual(len(editor.at("rename", "numbers.elf", 2, 0, newName="zero")["changes"]), 2)
        editor.change("numbers.elf", NUMBERS + "more : nat.")
        editor.tell("textDocument/didSave", editor.document(self.write("numbers.elf", NUMBERS + "more : nat.")))
        self.assertEqual(self.lenses(editor, "lemmas/plus.elf"), {0: "NOT proved"})

    def test_half_of_a_surrogate_pair_does_not_lose_an_edit(self):
        editor = self.editor(self.write("a.elf", "a : type."))
        editor.change("a.elf", "%{ \ud800 \\ud800 }% b : c.")
        self.assertEqual(start(editor.diagnostics("a.elf")[0]), (0, 19))

    def test_a_save_does_not_replace_a_library_of_other_files(self):
        self.check("a : type.", name="a.elf")
        editor = self.editor(self.write("b.elf", "b : type."))
        editor.tell("textDocument/didSave", editor.document("b.elf"))
        editor.settle("b.elf")
        self.assertEqual((self.names("list"), self.names("list", "--library", "b.elf")), (["a"], ["b"]))

    def test_a_new_file_and_a_missing_one(self):
        self.write("sources.cfg", "new.elf\ngone.elf\n")
        editor = self.editor()
        editor.open("new.elf", "a : type.")
        self.assertIn("gone.elf", editor.diagnostics("new.elf")[0]["message"])
        self.write("gone.elf", "b : a.")
        editor.change("new.elf", "\r\n", (0, 0))
        self.assertEqual(editor.diagnostics("new.elf"), [])

    def test_an_lfsc_proof_is_checked_against_its_base(self):
        self.write("base.plf", "; Truth values.\n(declare bool type)\n(declare tt bool)\n(declare holds (! b bool type))\n")
        self.lfdb("check", "base.plf", "--library", "base")
        text = "(check (% p (holds tt) (: (holds tt) p)))\n"
        self.check(text, "--base", "base", name="proof.plf")
        editor = self.editor("proof.plf")
        self.assertEqual(editor.diagnostics("proof.plf"), [])
        self.assertEqual(start(editor.at("definition", "proof.plf", *place(text, "tt"))), (2, 9))
        self.assertEqual(start(editor.at("definition", "proof.plf", *place(text, "p)"))), (0, 10))
        self.assertEqual(self.hover(editor, "proof.plf", "holds"), "holds : bool -> type.")
        self.assertEqual(self.hover(editor, "proof.plf", "p)"), "p : (holds tt)")
        editor.change("proof.plf", text.replace("holds tt", "hold tt", 1))
        self.assertEqual(start(editor.diagnostics("proof.plf")[0]), (0, 13))


class Hovering(Served):
    def test_constants_variables_holes_and_claims(self):
        self.project()
        self.write("lemmas/plus.elf", PLUS + "one : plus (s z) z _ = plus/s plus/z.\nid = [x] s x.\n")
        editor = self.editor("lemmas/plus.elf")
        for word, occurrence, shown in (
                ("nat", 0, "nat : type.\n\n% The natural numbers."), ("z N", 0, "z : nat.\n\n% zero"), ("M)", 0, "M : nat"),
                ("plus/s", 1, "plus/s : plus (s M) N (s P) <- plus M N P."), ("_ =", 0, "_ = s z : nat"), ("x]", 0, "x : nat"),
                ("x.", 0, "x : nat"), ("%worlds", 0, "this %worlds is checked")):
            self.assertEqual(self.hover(editor, "lemmas/plus.elf", word, occurrence), shown)
        self.assertRegex(self.hover(editor, "lemmas/plus.elf", "%total"), r"plus: proved\nfor all +M : nat\n +N : nat\nthere exists P")

    def test_a_name_means_what_it_did_at_its_place_and_errors_elsewhere_do_no_harm(self):
        editor = self.editor(self.write("a.elf", "a : type. c : a. f : a -> a. bad : nope.\nd = [x] f x.\nb : type. f : b -> b.\n"))
        self.assertEqual(self.hover(editor, "a.elf", "f x"), "f : a -> a.")
        self.assertEqual(self.hover(editor, "a.elf", "x."), "x : a")
        self.assertIn("not accepted", self.hover(editor, "a.elf", "bad"))

    def test_unlocks(self):
        text = NAT.replace("P.", "P = assume.") + "two = s (s z).\nt : {n} %lock P n (ok n -> ok two -> nat) -> nat\n" \
            " = [n] %lock P n [f] f (%unlock (rule n)) (%unlock (rule two)).\n"
        editor = self.editor(self.write("a.lfp", text))
        self.assertEqual(self.hover(editor, "a.lfp", "%unlock", 0), "no oracle is asked: this is guarded by `%lock P (n : nat)`")
        self.assertEqual(self.hover(editor, "a.lfp", "%unlock", 1), "P of two : nat\nASSUMED, by assume")

    def test_a_lens_never_calls_proved_what_is_not(self):
        self.project()
        caller = "twice : nat -> nat -> type. %mode twice +M -N.\n- : twice M N <- plus M M N.\n" \
            "%worlds () (twice _ _). %total {} (twice _ _).\n"
        editor = self.editor(self.write("lemmas/plus.elf", PLUS + caller))
        for old, new, titles in (
                ("", "", ["proved", "proved"]), ("%total M", "%trustme %total M", ["ASSUMED", "rests on 1 assumption"]),
                ("plus/z : plus z N N.", "", ["NOT proved", "NOT proved: it needs the %total of `plus`"]),
                ("(twice _ _).\n", "(twice _ _). late : nat.\n", ["proved, but the library has errors"] * 2)):
            editor.change("lemmas/plus.elf", (PLUS + caller).replace(old, new))
            self.assertEqual(self.lenses(editor, "lemmas/plus.elf"), dict(zip((0, 6), titles)))

    def test_a_lens_counts_an_axiom_but_not_a_name_used_again(self):
        self.write("a.lfp", "o : type. f : o. t : o. pf : o -> type. ti : pf t.")
        self.write("sources.cfg", "a.lfp\nb.lfp")
        editor = self.editor(self.write("b.lfp", "f : o = t. %opaque thm : pf f = ti.\nc : pf t.\n%opaque other : pf t = c."))
        self.assertEqual(self.lenses(editor, "b.lfp"), {0: "proved", 2: "rests on 1 assumption"})


class Names(Served):
    SHADOWED = "t : type. T : type. c : t. p : t -> type.\nu : {c : t} p c -> p X.\nv : p c. c : t. w : p c.\n%mode p +T. %total T (p T).\n"

    def test_definitions_references_and_symbols(self):
        self.project()
        editor = self.editor("lemmas/plus.elf")
        found = editor.at("definition", "lemmas/plus.elf", *place(PLUS, "s M"))
        self.assertEqual((found["uri"], start(found)), (editor.document("numbers.elf")["textDocument"]["uri"], (3, 0)))
        uses = editor.at("references", "lemmas/plus.elf", 0, 0, context={"includeDeclaration": False})
        self.assertEqual([start(use)[0] for use in uses], [1, 2, 3, 3, 4, 5])
        symbols = editor.ask("textDocument/documentSymbol", editor.document("lemmas/plus.elf"))
        self.assertEqual([symbol["name"] for symbol in symbols], ["plus", "plus/z", "plus/s"])
        self.assertEqual([symbol["name"] for symbol in editor.ask("workspace/symbol", {"query": "z"})], ["z", "plus/z"])
        editor = self.editor("lemmas/plus.elf",
                             capabilities={"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        [family] = editor.ask("textDocument/documentSymbol", editor.document("lemmas/plus.elf"))
        self.assertEqual([clause["name"] for clause in family["children"]], ["plus/z", "plus/s"])

    def test_completion_offers_what_is_in_scope(self):
        self.project()
        editor = self.editor("lemmas/plus.elf")
        editor.change("lemmas/plus.elf", "a : {pl} plus/\nb : plus/z pl.\n", (3, 0))
        self.assertEqual([item["label"] for item in editor.at("completion", "lemmas/plus.elf", 3, 14)["items"]], ["plus/z"])
        self.assertEqual([item["label"] for item in editor.at("completion", "lemmas/plus.elf", 4, 13)["items"]], ["pl", "plus/z", "plus"])

    def renamed(self, editor, word, name, occurrence=0):
        line, character = place(self.SHADOWED, word, occurrence)
        reply = editor.request("textDocument/rename", {**editor.document("a.elf"), "newName": name,
                                                       "position": {"line": line, "character": character}})
        return reply["error"]["message"] if "error" in reply else applied(self.SHADOWED, *reply["result"]["changes"].values())

    def test_rename_under_shadowing(self):
        editor = self.editor(self.write("a.elf", self.SHADOWED))
        text = self.SHADOWED
        self.assertEqual(self.renamed(editor, "c :", "d"), text.replace("c : t. p", "d : t. p").replace("v : p c", "v : p d"))
        self.assertEqual(self.renamed(editor, "c ->", "d"), text.replace("{c : t} p c", "{d : t} p d"))
        self.assertEqual(self.renamed(editor, "T :", "U"), text.replace("T : type", "U : type"))
        for word, name in (("p :", "c"), ("c :", "X"), ("X", "x"), ("c ->", "p"), ("X", "T")):
            self.assertIn("would mean something else", self.renamed(editor, word, name))
        for name in ("", "a b", "a.b", "type", "_", "%c", "(c)"):
            self.assertIn("is not a name", self.renamed(editor, "c :", name))

    def test_rename_spares_bindings_and_built_in_words(self):
        self.write("lfdb.ini", "[Q]\noracle = closed nat\n")
        self.write("a.plf", "(declare t type) (program f ((x t)) t x) (program g ((x t)) t (f x))")
        editor = self.editor(self.write("a.lfp", NAT), "a.plf")
        for file, word, name in (("a.lfp", "P.", "Q"), ("a.lfp", "nat", "n"), ("a.plf", "f (", "do"), ("a.plf", "t type", "mpz")):
            line, character = place((self.folder / file).read_text(), word)
            request = {**editor.document(file), "newName": name, "position": {"line": line, "character": character}}
            self.assertEqual(editor.request("textDocument/rename", request)["error"]["code"], -32803)

    def test_quick_fixes(self):
        self.project()
        editor = self.editor("lemmas/plus.elf")
        broken = PLUS.replace("plus/z : plus z N N.\n", "")
        for text, fixed in ((PLUS.replace("plus z", "plsu z"), PLUS), (broken, broken.replace("%worlds", "- : plus z N _.\n%worlds"))):
            editor.change("lemmas/plus.elf", text)
            error = editor.diagnostics("lemmas/plus.elf")[0]
            [fix] = editor.ask("textDocument/codeAction", {**editor.document("lemmas/plus.elf"), "range": error["range"],
                                                           "context": {"diagnostics": [error]}})
            self.assertEqual(applied(text, *fix["edit"]["changes"].values()), fixed)

    def test_positions_in_each_encoding(self):
        text = "𝔸 : type. é : 𝔸. % 𝔹\nΛ𝔸 : 𝔸 = 𝕏é.\n"
        self.write("ü #1.elf", text)
        for offered, chosen, codec, unit in ((None, "utf-16", "utf-16-le", 2), (["utf-8", "utf-16"], "utf-8", "utf-8", 1),
                                             (["utf-32"], "utf-32", "utf-32-le", 4)):
            def size(part):
                return len(part.encode(codec)) // unit
            editor = self.editor("ü #1.elf", capabilities={"general": {"positionEncodings": offered}})
            self.assertEqual(editor.offered["positionEncoding"], chosen)
            [error] = editor.diagnostics("ü #1.elf")
            self.assertEqual((start(error), error["range"]["end"]["character"]), ((1, size("Λ𝔸 : 𝔸 = ")), size("Λ𝔸 : 𝔸 = 𝕏é")))
            editor.change("ü #1.elf", "", start(error), (1, size("Λ𝔸 : 𝔸 = 𝕏")))
            self.assertEqual(editor.diagnostics("ü #1.elf"), [])
            self.assertEqual(start(editor.at("definition", "ü #1.elf", *start(error))), (0, size("𝔸 : type. ")))
            data = editor.ask("textDocument/semanticTokens/full", editor.document("ü #1.elf"))["data"]
            types = editor.offered["semanticTokensProvider"]["legend"]["tokenTypes"]
            self.assertEqual([(*data[i:i + 3], types[data[i + 3]]) for i in range(0, 30, 5)], [
                (0, 0, size("𝔸"), "type"), (0, size("𝔸 : "), 4, "keyword"), (0, 6, size("é"), "enumMember"),
                (0, size("é : "), size("𝔸"), "type"), (0, size("𝔸. "), size("% 𝔹"), "comment"), (1, 0, size("Λ𝔸"), "function")])


class Protocol(Served):
    def test_each_bad_message_gets_its_error_and_the_server_lives_on(self):
        editor = self.editor(initialize=False)
        self.assertEqual(editor.request("shutdown", None)["error"]["code"], -32002)
        editor.ask("initialize", {"capabilities": {}})
        editor.open(self.write("a.elf", "a : type."))
        position = {**editor.document("a.elf"), "position": {"line": -1, "character": 0}}
        for message, code in (
                (b"{", -32700), (b'"\xff"', -32700), (b"[" * 100000, -32700), (b"[]", -32600), (b'{"id": 1, "method": "shutdown"}', -32600),
                ({"id": 1}, -32600), ({"id": {}, "method": "shutdown"}, -32600), ({"id": 1, "method": "initialize"}, -32600),
                ({"id": 1, "method": "nope"}, -32601), ({"id": 1, "method": "$/nope"}, -32601),
                ({"id": 1, "method": "textDocument/hover", "params": []}, -32602),
                ({"id": 1, "method": "textDocument/definition", "params": position}, -32602)):
            editor.send(message)
            self.assertEqual(editor.answer()["error"]["code"], code, message)
        editor.write(b"Content-Type: text/plain\r\n\r\n{}")
        self.assertEqual(editor.answer()["error"]["code"], -32700)
        editor.tell("nope", {})
        editor.tell("textDocument/didChange", {**editor.document("a.elf"), "contentChanges": 1})
        self.assertEqual(start(editor.at("definition", "a.elf", 0, 0)), (0, 0))
        self.assertIsNone(editor.at("definition", "a.elf", 99, 99))
        editor.ask("shutdown", None)
        self.assertEqual(editor.request("workspace/symbol", {"query": ""})["error"]["code"], -32600)

    def test_exit_without_shutdown(self):
        editor = self.editor()
        editor.tell("exit", None)
        self.assertEqual(editor.close(), 1)
