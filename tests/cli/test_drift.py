"""After an edit, later files are passed over unread only if reading them would give the same."""

from harness import Case

START = "n : type. z : n. s : n -> n. b : type. t : b. q : n -> type.\n"
TOTAL = "f : b -> type. %mode f +X. - : f t. %worlds () (f _). %total {} (f _)."
# The first file, the same after the edit, and the last file.
EDITS = {
    "a new constructor": ("", "u : b.", TOTAL),
    "a new constructor through a defined family": ("c : type = b.", "c : type = b. u : c.", TOTAL),
    "a constructor removed": ("u : b.", "", TOTAL.replace("- : f t.", "- : f t. - : f u.")),
    "a name shadowed": ("", "z : b.", "x = s z."),
    "namesakes swapped": ("k : b. k : n.", "k : n. k : b.", "x = s k."),
    "a variable that becomes a constant": ("", "X : b.", "c : q X."),
    "a name hidden by a block": ("k : n. %block k : block {x:n}. k : n.", "k : n. k : n. %block k : block {x:n}.", "x = s k."),
    "an identical declaration": ("", "k : n.", "k : n. x = s k."),
    "a fixity in a warning": ("p : n -> n -> n. r : q (p z z) -> type.", "p : n -> n -> n. r : q (p z z) -> type. %infix left 1 p.",
                              "%abbrev k = r _."),
    "a name shadowed in a warning": ("r : q z -> type.", "r : q z -> type. z : b.", "%abbrev k = r _."),
    "a preferred name in a warning": ("r : q X -> type.", "r : q X -> type. %name n M.", "%abbrev k = r _."),
    "a fixity": ("p : n -> n -> n.", "p : n -> n -> n. %infix left 1 p.", "x = p z z."),
    "a subordination": ("", "in : b -> n.", "%freeze n. u : b."),
    "a family frozen": ("", "%freeze b.", "u : b."),
    "a family frozen by a new lemma": ("", TOTAL, "u : b."),
    "a family frozen through a new one": ("", "m : type. in : b -> m. %freeze m.", "u : b."),
    "a subordination through a new family": ("%block l : block {x:b}.", "%block l : block {x:b}. m : type. in : b -> m. out : m -> n.",
                                             "%worlds () (q _). f : type. - : f <- q z. %worlds (l) (f)."),
    "a lemma stated anew": (TOTAL, "f : n -> type. %mode f +X.", "g : type. %mode g. - : g <- f t. %worlds () (g)."),
    "a thaw moved": ("%freeze b. %thaw b.", "%thaw b. %freeze b.", "u : b."),
    "a mode": ("%mode q +X.", "%mode q -X.", "c : q X."),
    "a block": ("%block l : block {x:n}.", "%block l : block {x:b}.", TOTAL.replace("()", "(l)")),
    "a clause for search": ("c : q z.", "d : q (s z). c : q z.", "%solve e : q _."),
    "clauses swapped": ("c : q z. d : q (s z).", "d : q (s z). c : q z.", "%solve e : q _."),
    "a claim that loses its proof": ("%mode q +X. - : q X. %worlds () (q _). %total {} (q _).",
                                     "%mode q +X. - : q X. %worlds () (q _). %trustme %total {} (q _).", "x = z."),
}


class Drift(Case):
    def outcome(self, database):
        report = self.json("check", "a.elf", "b.elf", "c.elf", "--db", database, status=None)
        counts = [report[key] for key in ("declarations", "claims_checked", "claims_assumed")]
        return self.status, counts, report["diagnostics"], self.json("list", "--db", database) if self.status == 0 else None

    def test_each_edit_gives_what_an_empty_database_does(self):
        self.write("b.elf", "unrelated : type.")
        for number, (name, (before, after, last)) in enumerate(EDITS.items()):
            with self.subTest(name):
                self.write("c.elf", last)
                self.write("a.elf", START + before)
                first = self.outcome(f"{number}.db")
                self.assertEqual(first[0], 0, first)
                self.write("a.elf", START + after)
                cold = self.outcome(f"cold-{number}.db")
                self.assertNotEqual(cold, first)
                self.assertEqual(self.outcome(f"{number}.db"), cold)

    def test_a_file_that_the_edit_does_not_touch_is_not_loaded(self):
        lemma = "%mode q +X. - : q z. {} - : q (s X) <- q X. %worlds () (q _). %total X (q X)."
        self.write("a.elf", START + lemma.format(""))
        self.write("b.elf", "c : type. %mode c. - : c <- q z. %worlds () (c). %total {} (c).")
        self.write("c.elf", "r : type. rz : r. %solve e : r.")
        self.outcome("lfdb.db")
        self.sql("UPDATE unit SET summary = x'' WHERE id IN (SELECT unit_id FROM placement WHERE path <> 'a.elf')")
        self.write("a.elf", START + lemma.format("one : q (s z)."))
        report = self.json("check")
        self.assertEqual((report["checked"], report["reused"], report["claims_checked"]), (1, 13, 6))
        self.write("a.elf", START + lemma.format("one : q (s z).") + TOTAL + " %name f F.")
        report = self.json("check")
        self.assertEqual((report["checked"], report["reused"], report["claims_checked"]), (2, 14, 9))

    def test_a_reused_clause_is_placed_where_it_now_is(self):
        clauses = START + "%mode q +X.\n- : q X <- q X.\n"
        self.write("b.elf", "%worlds () (q _). %terminates X (q X).")
        for name in ("a.elf", "moved.elf"):
            self.write(name, clauses)
            for _ in ("read", "reused from a check that failed"):
                [error] = self.json("check", name, "b.elf", status=1)["diagnostics"]
                self.assertIn(f"the clause of `q` at {name}:3", error["message"])

    def test_a_family_that_moves_may_bring_new_subordinates(self):
        self.write("b.elf", "unrelated : type.")
        self.write("d.elf", "%block l : block {x:b}. %worlds () (q _). f : type. - : f <- q z. %worlds (l) (f).")
        for status, first, third in ((0, "", "m : type. out : m -> n."), (1, "m : type. in : b -> m.", "out : m -> n.")):
            self.write("a.elf", START + first)
            self.write("c.elf", third)
            self.json("check", "a.elf", "b.elf", "c.elf", "d.elf", status=status)
