"""Nothing is forged: `verify` finds it, and `merge` refuses it."""

import hashlib

from harness import NAT, Case, theorems

LIBRARY = NAT + theorems([1]) + "one = s z. %opaque proof : ok one = t1. last : ok one -> nat. %trustme %mode ok +N."


def of(name):
    return f"(SELECT id FROM constant WHERE name = '{name}')"


def derivation(name):
    return f"(SELECT id FROM derivation WHERE constant_id = {of(name)})"


class Forgeries(Case):
    def setUp(self):
        super().setUp()
        self.check(LIBRARY, "--oracle", "P=assume")
        self.copy_database("lfdb.db", "good.db")

    def test_each_damaged_row_is_found_and_named(self):
        for statement, named in (
                (f"UPDATE constant SET address = randomblob(32) WHERE id = {of('one')}", "`one`"),
                ("UPDATE constant SET name = 'two' WHERE name = 'one'", "`two`"),
                ("UPDATE constant SET kind = 'object' WHERE name = 'proof'", "`proof`"),
                ("UPDATE constant SET pack_id = (SELECT pack_id FROM constant WHERE name = 'z') WHERE name = 'last'", "`last`"),
                ("UPDATE derivation SET pack_id = NULL", "`proof`"),
                ("DELETE FROM verdict", "`t1`"), ("DELETE FROM relies", "`t1`"),
                ("UPDATE verdict SET outcome = 'holds'", "`t1`"), ("UPDATE verdict SET predicate = 'Q'", "`t1`"),
                ("UPDATE verdict SET judgement = randomblob(32)", "`t1`"),
                (f"INSERT INTO relies SELECT {derivation('one')}, id, NULL FROM verdict", "`one`"),
                (f"DELETE FROM uses WHERE derivation_id = {derivation('proof')} AND constant_id = {of('t1')}", "`proof`"),
                (f"DELETE FROM declaration WHERE constant_id = {of('last')}", "`last`"),
                (f"UPDATE elaboration SET family_id = NULL WHERE derivation_id = {derivation('z')}", "`z`"),
                ("UPDATE claim SET status = 'checked'", "its claims"), ("UPDATE source SET text = 'x'", "its hash"),
                ("UPDATE unit SET summary = substr(summary, 1, 99)", "damaged"), ("DELETE FROM placement", "snapshot"),
                ("DELETE FROM pack WHERE id = (SELECT pack_id FROM constant WHERE name = 's')", "`s`")):
            with self.subTest(statement):
                self.copy_database("good.db", "lfdb.db")
                self.sql(statement)
                self.assertIn(named, self.lfdb("verify", status=1))
                self.assertIn("nothing was merged", self.lfdb("merge", "lfdb.db", "--db", "mine.db", status=1))
                self.assertEqual(self.sql("SELECT count(*) FROM pack", database="mine.db"), [(0,)])

    def test_an_ill_typed_proof_with_every_hash_right(self):
        self.check(NAT + "%opaque number : nat = z.", "--library", "other")
        self.sql(f"UPDATE derivation SET pack_id = (SELECT pack_id FROM derivation WHERE id = {derivation('number')})"
                 f" WHERE id = {derivation('proof')}")
        [fault] = self.json("verify", status=1)["faults"]
        self.assertEqual(fault["declaration"], "proof")
        self.assertIn("the kernel refuses it", fault["message"])

    def test_every_flipped_byte_of_a_pack(self):
        [(row, pack)] = self.sql(f"SELECT id, bytes FROM pack WHERE id = (SELECT pack_id FROM constant WHERE id = {of('last')})")
        for place in range(len(pack)):
            flip = hashlib.sha256(bytes([place])).digest()[0] | 1
            self.sql("UPDATE pack SET bytes = ? WHERE id = ?", pack[:place] + bytes([pack[place] ^ flip]) + pack[place + 1:], row)
            self.assertIn("`last`", self.lfdb("verify", status=1))
            self.lfdb("show", "last", "--explicit", status=None)
            self.assertIn(self.status, (0, 2))

    def test_a_damaged_page(self):
        good = (self.folder / "good.db").read_bytes()
        [(page,)] = self.sql("SELECT rootpage FROM sqlite_schema WHERE name = 'uses_by_constant'")
        self.write("lfdb.db", good[:(page - 1) * 4096] + bytes(4096) + good[page * 4096:])
        self.assertIn("SQLite reports", self.lfdb("verify", status=1))
