"""A long file is stored in parts. Nothing but the cost may show it."""

import random

from harness import Case


def family(number):
    return (f"n{number} : type. z{number} : n{number}.\n\nid{number} : n{number} -> n{number} -> type.\n%mode id{number} +X -Y.\n"
            f"- : id{number} z{number}\n  z{number}.\n%worlds () (id{number} _ _).\n%total {{}} (id{number} _ _).\n")


FAMILIES = [family(number) for number in range(1000)]
VIEWS = ("SELECT name, hash, file, line, position FROM declarations ORDER BY rank, position",
         "SELECT text, status, line FROM claims ORDER BY line, text", "SELECT files, declarations FROM libraries")


class Parts(Case):
    def units(self):
        return self.sql("SELECT count(*) FROM unit")[0][0]

    def test_places_count_from_the_start_of_the_file(self):
        self.check("".join(FAMILIES))
        self.assertGreater(self.units(), 3)
        self.assertEqual(self.sql("SELECT line, position FROM declarations WHERE name = 'id999'"), [(8 * 999 + 3, 4 * 999 + 2)])
        self.assertEqual(self.sql("SELECT count(DISTINCT rank) FROM declarations UNION ALL SELECT files FROM libraries"), [(1,), (1,)])
        shown = self.json("show", "id999")
        self.assertEqual((shown["line"], shown["source"]), (8 * 999 + 3, "id999 : n999 -> n999 -> type."))
        self.assertEqual([claim["line"] - 8 * 999 for claim in shown["claims"]], [4, 7, 8])
        self.lfdb("verify")
        self.lfdb("merge", "lfdb.db", "--db", "merged.db")
        self.assertEqual(self.json("list"), self.json("list", "--db", "merged.db"))

    def test_an_edit_stores_one_part_and_moves_the_warnings_after_it(self):
        tail = "".join(FAMILIES) + "%abbrev w : n0 -> type = [x] id0 x Hidden.\n"
        self.check(tail)
        before = self.units()
        report = self.check("new : type.\n" + tail)
        self.assertEqual((report["checked"], self.units() - before), (1, 1))
        self.assertEqual([(d["severity"], d["line"]) for d in report["diagnostics"]], [("warning", 8 * 1000 + 2)])
        self.assertEqual(self.json("check")["diagnostics"], report["diagnostics"])

    def test_a_comment_or_the_end_of_the_file_hides_parts_that_are_stored(self):
        self.check("".join(FAMILIES))
        first, middle, last = "".join(FAMILIES[:10]), "".join(FAMILIES[10:990]), "".join(FAMILIES[990:])
        self.assertEqual(self.check(first + "%{\n" + middle + "}%\n" + last)["declarations"], 4 * 20)
        self.assertEqual(self.check(first + "%.\n" + middle + last)["declarations"], 4 * 10)
        self.assertIn("not closed", self.check(first + "%{\n" + middle + last, status=1)["diagnostics"][0]["message"])
        self.assertEqual(self.check(first + "long : n0\n" + "% a line.\n" * 9000 + "-> type.\n" + last)["declarations"], 4 * 20 + 1)

    def test_the_end_of_one_file_does_not_end_another_that_starts_alike(self):
        first = "a : type.\n%.\n" + "% a line.\n" * 3300
        for lines in range(0, 8200, 650):
            self.check(first[:len(first) - 10 * lines])
            self.assertEqual(self.check(first + "".join(FAMILIES))["declarations"], 1)

    def test_a_later_part_cannot_extend_what_an_earlier_one_froze(self):
        late = "".join(FAMILIES[1:]) + "late : n0.\n"
        self.check(FAMILIES[0].split("%worlds")[0] + late)
        self.assertIn("frozen", self.check(FAMILIES[0] + late, status=1)["diagnostics"][0]["message"])

    def test_random_edits_give_what_an_empty_database_does(self):
        choose, lines = random.Random(7), "".join(FAMILIES).splitlines(keepends=True)
        outcomes = set()
        for turn in range(12):
            edited = list(lines)
            place = choose.randrange(len(edited))
            edited[place:place + choose.randrange(2)] = [choose.choice(["", "\n", f"new{turn} : type.\n", "%{ }%\n"])]
            kept, cold = (self.check("".join(edited), "--db", name, status=None) for name in ("lfdb.db", f"{turn}.db"))
            self.assertEqual(kept["diagnostics"], cold["diagnostics"])
            outcomes.add(self.status)
            if self.status == 0:
                lines = edited
                for view in VIEWS:
                    self.assertEqual(self.sql(view), self.sql(view, database=f"{turn}.db"))
        self.assertEqual(outcomes, {0, 1})
