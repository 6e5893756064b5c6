"""Programs as oracles, and the memo."""

import os
from pathlib import Path

from harness import NAT, Case, numeral, theorems

WITNESS = NAT + "some : %lock P {n} ok n. w = %unlock some.\n"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] not in "ZX"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Protocol(Case):
    def test_a_question_has_text_trees_and_only_the_context_it_needs(self):
        self.oracle('reply["evidence"] = "seen"')
        self.check(NAT + "next = [n] s n. t = [a:nat] [b:nat] %unlock (rule (next b)).")
        [question] = self.asked()
        [variable] = question["context"]
        self.assertEqual((question["ask"], question["predicate"], question["subject"], question["type"]),
                         ("check", "P", f"s {variable['name']}", "nat"))
        self.assertEqual(question["subject_tree"], {"const": "s", "args": [{"var": variable["name"], "args": []}]})
        self.assertEqual(self.json("audit", "t")["verdicts"][0]["evidence"], "seen")

    def test_outcomes_and_their_exit_statuses(self):
        self.assertIn("no oracle is bound", self.check(NAT + theorems([1]), status=3)["diagnostics"][0]["message"])
        for verdict, status in (("unknown", 3), ("fails", 1), ("holds", 0)):
            self.oracle(f'reply["verdict"] = "{verdict}"')
            self.assertEqual(self.check(NAT + theorems([1]), status=status)["oracle_calls"], 1)

    def test_a_command_never_meets_a_shell(self):
        self.check(NAT + theorems([1]), "--oracle", "P=exec:echo $(touch ran) ; touch ran", status=3)
        self.assertFalse((self.folder / "ran").exists())

    def test_a_database_cannot_start_a_program(self):
        self.oracle()
        self.check(NAT + theorems([1]))
        self.asked()
        (self.folder / "lfdb.ini").unlink()
        self.write("a.lfp", NAT + theorems([2]))
        self.lfdb("check", status=3)
        self.lfdb("verify", "--oracles", status=3)
        self.assertEqual(self.asked(), [])

    def test_each_fault_is_undecided_named_and_leaves_nothing(self):
        faults = {"time.sleep(600)": "timed out", "os.abort()": "signal", "sys.exit(4)": "status 4",
                  "print('}{', flush=True)": "not a JSON object", "reply['id'] = 77": "wrong id",
                  "reply['verdict'] = 'sure'": "no verdict", "pass": "no witness",
                  "reply['witness'] = 'ok z'": "ill-typed", "reply['witness'] = 'z. x : nat'": "ill-typed",
                  "sys.stdout.write('x' * 10**6); sys.stdout.flush(); time.sleep(600)": "more than its limit"}
        prologue = ("import subprocess; child = subprocess.Popen(['sleep', '600'], stdout=subprocess.DEVNULL); "
                    "open('pids', 'w').write(f'{os.getpid()} {child.pid}'); print('last words', file=sys.stderr, flush=True); ")
        for behaviour, cause in faults.items():
            with self.subTest(behaviour):
                self.oracle(prologue + behaviour)
                self.write("lfdb.ini", (self.folder / "lfdb.ini").read_text() + "output-limit = 10000\n")
                limit = 2 if cause == "timed out" else 60
                [error] = self.check(WITNESS, "--timeout", limit, status=3)["diagnostics"]
                for part in (cause, "oracle.py", "last words"):
                    self.assertIn(part, error["message"])
                pids = (self.folder / "pids").read_text().split()
                self.wait_for(lambda: not any(map(is_running, pids)))
                self.assertEqual(self.json("verdicts"), [])


class Memo(Case):
    def test_a_verdict_serves_other_declarations_and_libraries_up_to_renaming_and_weakening(self):
        self.oracle()
        self.check(NAT + "t = [a] %unlock (rule (s a)).")
        other = self.check(NAT + "u = [x:ok z] [b] [c:nat] %unlock (rule (s b)).", "--library", "other")
        self.assertEqual((other["checked"], other["oracle_calls"], len(self.asked())), (1, 0, 1))

    def test_a_changed_oracle_is_asked_again_and_the_old_verdict_stays(self):
        self.oracle()
        self.check(NAT + theorems([1]))
        self.oracle("pass  # changed")
        self.assertEqual(self.json("audit", "--deny", "stale", status=1)["verdicts"][0]["standing"], "stale")
        self.assertEqual(self.json("check")["oracle_calls"], 1)
        self.assertEqual([v["stale"] for v in self.json("verdicts")], [True, False])

    def test_unknown_is_never_reused(self):
        self.oracle('reply["verdict"] = "holds" if os.path.exists("ready") else "unknown"')
        self.check(NAT + theorems([1]), status=3)
        self.write("ready", "")
        self.assertEqual(self.json("check")["oracle_calls"], 1)

    def test_verdicts_survive_a_failed_run_and_a_killed_one(self):
        self.oracle('q["subject"].count("s") == 5 and not os.path.exists("calm") and os.kill(os.getppid(), 9)')
        self.check(NAT + theorems([1, 2]) + "bad : nope.", status=1)
        self.lfdb("check", self.write("a.lfp", NAT + theorems([1, 2, 3, 4, 5])), status=-9)
        self.write("calm", "")
        self.assertEqual(self.json("check", "a.lfp")["oracle_calls"], 1)

    def test_readers_are_told_of_a_killed_check(self):
        self.oracle('q["subject"].count("s") == 5 and os.kill(os.getppid(), 9)')
        good = NAT + theorems([1])
        self.check(good)
        self.lfdb("check", self.write("a.lfp", NAT + theorems([1, 5])), status=-9)
        for words in ("list", "verify", "impact 1", "confirm --predicate P --with never", "merge lfdb.db --db other.db"):
            self.assertIn("is still running or was stopped", self.lfdb(*words.split()))
        self.assertEqual([(row["last_check_unfinished"], row["last_check_failed"]) for row in self.json("libraries")], [(True, False)])
        self.assertEqual(self.check(good)["checked"], 0)
        self.assertNotIn("warning", self.lfdb("list"))

    def test_a_search_depends_on_a_family_that_a_later_clause_brings_in(self):
        def text(fact):
            return ("k : type. a : k. b : k. in : k -> type. via : k -> type. %predicate In = provable in. "
                    f"take : {{x:k}} %lock In x k. ca : in a. ta = %unlock (take a). {fact} cv : in X <- via X. tb = %unlock (take b).")
        self.assertEqual(self.check(text("vb : via b."))["oracle_calls"], 2)
        self.assertEqual(self.check(text("vb : via b. va : via a."))["oracle_calls"], 1)
        self.check(text("va : via a."), status=1)

    def test_a_stored_witness_keeps_addresses_stable(self):
        self.oracle('n = len(open("asked.log").readlines()); reply["witness"] = "(s " * n + "z" + ")" * n')
        self.check(WITNESS)
        address = self.json("show", "w")["hash"]
        self.assertEqual(self.json("check", "--refresh")["oracle_calls"], 2)  # for a witness, then on the old one
        self.assertEqual(self.check(WITNESS.replace("some.", "(some)."), "--library", "other")["oracle_calls"], 0)
        self.assertEqual({self.json("show", "w", "--library", name)["hash"] for name in ("main", "other")}, {address})

    def test_offline_uses_stored_answers_even_without_the_program(self):
        self.oracle()
        script = self.folder / self.write("solver", '#!/bin/sh\nexec python3 oracle.py\n')
        script.chmod(0o755)
        self.write("lfdb.ini", "[P]\noracle = exec:./solver\n")
        self.check(NAT + theorems([1]))
        script.unlink()
        self.assertEqual(self.check(NAT + f"u = %unlock (rule {numeral(1)}).", "--offline")["checked"], 1)
        self.assertIn("offline", self.check(NAT + theorems([2]), "--offline", status=3)["diagnostics"][0]["message"])

    def test_refresh_and_verify_report_an_oracle_that_changes_its_mind(self):
        self.oracle('reply["verdict"] = os.environ.get("VERDICT", "holds")')
        self.check(NAT + theorems([1]))
        contrary = {**os.environ, "VERDICT": "fails"}
        self.assertIn("is now `fails`", self.lfdb("verify", "--oracles", status=1, env=contrary))
        self.lfdb("audit")
        self.assertIn("contradicts itself", self.lfdb("check", "--refresh", status=1, env=contrary))
        self.assertEqual(self.json("audit", status=1)["verdicts"][0]["outcome"], "revoked")


class Search(Case):
    PLUS = NAT + "plus : nat -> nat -> nat -> type. pz : plus z N N. ps : plus (s M) N (s P) <- plus M N P.\n"

    def test_solve_lists_solutions_in_clause_order(self):
        self.check(self.PLUS)
        found = self.json("solve", "plus M N (s z)", "--solutions", 5)["solutions"]
        self.assertEqual([(s["values"]["M"], s["proof"]) for s in found], [("z", "pz"), ("s z", "ps pz")])
        self.lfdb("solve", "plus (s z) z z", status=1)

    def test_queries_are_checked_only_on_request(self):
        text = self.PLUS + "%query 2 * plus M N (s z)."
        self.assertEqual(self.check(text)["claims_unchecked"], 1)
        self.assertEqual(self.check(text, "--queries")["claims_checked"], 1)
        self.check(text.replace("%query 2", "%query 3"), "--queries", status=1)
