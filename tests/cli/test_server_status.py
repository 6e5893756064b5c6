"""`lfdb lsp`: a save reaches the right library, no status is wrong, and the lenses and lists help."""

import shutil
import signal

from harness import LFDB, NAT, theorems
from test_server import NUMBERS, PLUS, Served, place

WHOLE = {"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}}


class Saving(Served):
    def save(self, editor, name):
        editor.tell("textDocument/didSave", editor.document(name))

    def test_the_working_folder_does_not_matter(self):
        for folder in ("one", "two"):
            self.write(f"{folder}/sources.cfg", "a.elf")
            self.write(f"{folder}/a.elf", "old : type.")
        self.lfdb("-c", 'cd two && "$0" check sources.cfg', LFDB, program="sh")
        shutil.copytree(self.folder / "two", self.folder / "copy")
        for working, edited in (("two", "copy"), ("one", "two")):
            editor = self.editor(self.write(f"{edited}/a.elf", f"{edited} : type."), cwd=self.folder / working)
            self.save(editor, f"{edited}/a.elf")
            editor.settle(f"{edited}/a.elf")
            self.assertEqual(self.names("list", "--db", f"{edited}/lfdb.db"), [edited])

    def test_main_is_kept_for_the_usual_list(self):
        self.project()
        self.write("tests.cfg", self.write("test.elf", "t : type."))
        editor = self.editor(self.write("scratch.elf", "x : type."), "test.elf", "numbers.elf")
        for name in ("scratch.elf", "test.elf", "numbers.elf"):
            self.save(editor, name)
        editor.settle("numbers.elf")
        self.assertEqual([self.names("list", "--library", name)[0] for name in ("main", "scratch.elf", "tests.cfg")], ["nat", "x", "t"])

    def test_two_files_alone_do_not_share_a_library(self):
        editor = self.editor(self.write("a.elf", "a : type."), self.write("b.elf", "b : type."))
        self.assertEqual((editor.diagnostics("a.elf"), editor.diagnostics("b.elf")), ([], []))
        self.save(editor, "a.elf")
        self.save(editor, "b.elf")
        editor.settle("b.elf")
        self.assertEqual((self.names("list"), self.names("list", "--library", "b.elf")), (["a"], ["b"]))

    def test_a_list_takes_over_the_library_of_its_first_file(self):
        self.project()
        self.lfdb("check", "numbers.elf")
        editor = self.editor("lemmas/plus.elf")
        self.save(editor, "lemmas/plus.elf")
        editor.settle("lemmas/plus.elf")
        self.assertIn("plus", self.names("list"))

    def test_every_library_that_reads_the_file_is_checked_again(self):
        self.write("sub/sources.cfg", "a.elf")
        self.write("sub/a.elf", "old : type.")
        self.lfdb("check", "sub/a.elf")
        self.lfdb("check", "sub/a.elf", self.write("c.elf", "c : type."), "--library", "x")
        editor = self.editor(self.write("sub/a.elf", "new : type."))
        self.save(editor, "sub/a.elf")
        editor.settle("sub/a.elf")
        self.assertEqual((self.names("list"), self.names("list", "--library", "x")), (["new"], ["new", "c"]))

    def test_a_closed_library_keeps_its_oracles(self):
        self.write("lfdb.ini", "[P]\noracle = assume\n")
        text = "a : type. k : a. %predicate P. c : %lock P k a. d = %unlock c."
        self.lfdb("check", self.write("lib/a.lfp", text))
        self.lfdb("check", "lib/a.lfp", "--library", "strict", "--oracle", "P=closed a")
        editor = self.editor(self.write("lib/a.lfp", text + " e = d."))
        self.save(editor, "lib/a.lfp")
        editor.settle("lib/a.lfp")
        self.lfdb("audit", "e", "--deny", "assumed", "--library", "strict")
        self.lfdb("audit", "e", "--deny", "assumed", status=1)

    def test_a_program_that_only_the_database_names_is_not_started(self):
        self.oracle()
        self.lfdb("check", self.write("a.lfp", NAT + theorems([1])), "--library", "other")
        (self.folder / "lfdb.ini").unlink()
        self.lfdb("check", "a.lfp", "--oracle", "P=assume")
        self.assertTrue(self.asked())
        editor = self.editor(self.write("a.lfp", NAT + theorems([1, 2])), options={"allowPrograms": True})
        self.save(editor, "a.lfp")
        editor.settle("a.lfp")
        self.assertFalse(self.asked())

    def test_a_library_warns_of_a_base_that_no_longer_checks(self):
        self.lfdb("check", self.write("a.elf", "a : type."))
        self.lfdb("check", self.write("b.elf", "b : a."), "--base", "main", "--library", "solution")
        self.lfdb("check", self.write("a.elf", "a : typ."), status=1)
        printed = self.lfdb("-c", '"$0" show b --library solution 2>&1', LFDB, program="sh")
        self.assertIn("rests on `main`, whose last check failed", printed)

    def test_a_base_gains_no_files(self):
        self.write("sources.cfg", self.write("a.elf", "a : type.") + "\n" + self.write("b.elf", "b : a."))
        self.lfdb("check", "a.elf")
        self.lfdb("check", "b.elf", "--base", "main", "--library", "solution")
        editor = self.editor(self.write("a.elf", "a : type. c : a."))
        self.save(editor, "a.elf")
        editor.settle("a.elf")
        self.assertEqual(self.names("list"), ["a", "c"])

    def test_a_signal_loses_no_save_and_leaves_no_draft(self):
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGKILL):
            name = self.write(f"{number.name}/a.elf", "".join(f"c{i} : type.\n" for i in range(20000)))
            editor = self.editor(name)
            editor.settle(name)
            self.assertEqual(len(list((self.folder / "temporary").iterdir())), 1)
            self.save(editor, name)
            editor.ask("workspace/symbol", {"query": "?"})
            editor.process.send_signal(number)
            self.assertEqual(editor.process.wait(), -number)
            self.wait_for(lambda: not list((self.folder / "temporary").iterdir()))
            self.assertEqual(self.json("check", "--db", f"{number.name}/lfdb.db")["reused"], 20000)

    def test_only_abandoned_drafts_are_removed(self):
        self.editor(self.write("a.elf", "a : type.")).settle("a.elf")
        [live] = (self.folder / "temporary").iterdir()
        (self.folder / "temporary/lfdb-draft-abcdef").mkdir(0o700)
        self.editor()
        self.assertEqual(list((self.folder / "temporary").iterdir()), [live])


class Places(Served):
    def test_a_file_in_a_sibling_folder(self):
        self.write("lib/numbers.elf", NUMBERS)
        self.write("p/sources.cfg", "../lib/numbers.elf\n../lib/plus.elf")
        self.assertEqual(self.editor(self.write("lib/plus.elf", PLUS)).diagnostics("lib/plus.elf"), [])

    def test_links_to_a_root_a_folder_and_a_file(self):
        self.write("far/numbers.elf", NUMBERS)
        self.write("away/plus.elf", PLUS)
        self.write("real/sources.cfg", "lib/numbers.elf\nplus.elf")
        for link, target in (("link", "real"), ("real/lib", "../far"), ("real/plus.elf", "../away/plus.elf")):
            (self.folder / link).symlink_to(target)
        editor = self.editor("link/plus.elf")
        self.assertEqual(editor.diagnostics("link/plus.elf"), [])
        self.assertEqual(editor.at("definition", "link/plus.elf", *place(PLUS, "nat"))["uri"],
                         editor.document("link/lib/numbers.elf")["textDocument"]["uri"])


class Statuses(Served):
    def test_a_skipped_file_says_so(self):
        self.project()
        self.write("numbers.elf", NUMBERS.replace("z : nat", "z : nta"))
        editor = self.editor("lemmas/plus.elf")
        [note] = editor.diagnostics("lemmas/plus.elf")
        self.assertRegex(note["message"], r"(?s)^NOT checked.*numbers.elf:3")
        editor.open("numbers.elf", NUMBERS)
        editor.settle("numbers.elf")
        self.assertEqual(editor.diagnostics("lemmas/plus.elf"), [])

    def test_a_rejected_claim_is_no_assumption(self):
        text = "e : type. lam : (e -> e) -> e.\np : e -> type. %mode p +E.\n- : p (lam F) <- {x} p (F x).\n" \
            "%worlds () (p _). %total E (p E).\n"
        self.assertEqual(self.lenses(self.editor(self.write("a.elf", text)), "a.elf"), {1: "NOT proved"})

    def test_goals(self):
        self.write("sources.cfg", "a.elf\nb.elf")
        self.write("a.elf", "o : type. t : o. f : o. pf : o -> type. ti : pf t.\n%goal x : pf t.\n%goal y : pf f.\n%goal w : pf f.\n")
        self.write("b.elf", "x = ti. luck : pf f. y = luck.\n%goal v : pf t.")
        editor = self.editor("a.elf", "b.elf")
        self.assertEqual(self.lenses(editor, "a.elf"), {
            1: "met, if `lfdb judge` allows the proof", 2: "NOT met: rests on 1 assumption", 3: "open: `w` is not defined"})
        self.assertEqual(self.lenses(editor, "b.elf")[1], "open: `v` is not defined")
        editor.change("b.elf", "x = nope.")
        self.assertEqual(set(self.lenses(editor, "a.elf").values()), {"NOT tried: the library has errors"})


class Helping(Served):
    def test_a_query_sees_only_what_comes_before_it(self):
        text = NUMBERS + "p : nat -> type. a : p z.\n%query 1 * D : p N.\nb : p (s z).\n%query * 1 p N.\n%query * * nat.\n" \
            "%query 0 * p (s (s z)).\nloop : type. - : loop <- loop.\n%query * * loop.\n"
        editor = self.editor(self.write("a.elf", text))
        answers = [editor.ask("workspace/executeCommand", lens["command"])
                   for lens in editor.ask("textDocument/codeLens", editor.document("a.elf"))]
        self.assertEqual(answers[:2], ["1 answer\nN = z; D = a", "1 answer\nN = z; proof = a"])
        self.assertEqual([answer.split("\n")[0] for answer in answers[2:]],
                         ["the first 10 answers; there are more", "no answer", "no answer before the search ran out of fuel"])

    def test_completion_inside_names_and_of_directives(self):
        editor = self.editor(self.write("a.elf", "sum : type. plus-sum : type. other : type.\nx : su.\n%tot\n%"))
        labels = [[item["label"] for item in editor.at("completion", "a.elf", *at)["items"]] for at in ((1, 6), (2, 4), (3, 1))]
        self.assertEqual(labels[:2], [["sum", "plus-sum"], ["%total"]])
        self.assertLessEqual({"%mode", "%worlds", "%unlock"}, set(labels[2]))

    def test_folding(self):
        editor = self.editor(self.write("a.elf", "%{ one\ntwo }%\n" + NUMBERS + PLUS.replace(" <-", "\n <-")))
        self.assertEqual([(fold["startLine"], fold["endLine"], fold["kind"])
                          for fold in editor.ask("textDocument/foldingRange", editor.document("a.elf"))],
                         [(0, 2, "comment"), (3, 5, "region"), (6, 12, "region"), (9, 10, "region")])

    def test_only_the_kinds_of_action_that_are_asked_for(self):
        editor = self.editor(self.write("a.elf", "\n" + NUMBERS + PLUS + "x : natt.\n"))
        line, character = place("\n" + NUMBERS + PLUS, "N N.")
        span = {**WHOLE, "start": {"line": line, "character": character}}
        for only, kinds in ((None, {"quickfix", "refactor.rewrite"}), (["quickfix"], {"quickfix"}), (["refactor"], {"refactor.rewrite"}),
                            (["quick", "source", "refactor.extract"], set())):
            actions = editor.ask("textDocument/codeAction", {**editor.document("a.elf"), "range": span, "context": {"only": only}})
            self.assertEqual({action["kind"] for action in actions}, kinds)
