#!/usr/bin/env python3
"""Writes a Twelf library of a given size, or an LFSC proof over cvc5's signatures."""

import argparse
import random
from pathlib import Path

PRELUDE = """nat : type.  %name nat N.
z : nat.
s : nat -> nat.
"""

# A small typed calculus with its metatheory. `@` is the module's number, and `$` an earlier one's.
MODULE = """
% Calculus @, which embeds calculus $.
tp@ : type.  %name tp@ T.
base@ : nat -> tp@.
=>@ : tp@ -> tp@ -> tp@.  %infix right 10 =>@.
tm@ : type.  %name tm@ E x.
num@ : nat -> tm@.
app@ : tm@ -> tm@ -> tm@.
lam@ : tp@ -> (tm@ -> tm@) -> tm@.
embed@ : tm$ -> tm@.
of@ : tm@ -> tp@ -> type.
of/num@ : of@ (num@ N) (base@ z).
of/app@ : of@ (app@ E1 E2) T <- of@ E1 (S =>@ T) <- of@ E2 S.
of/lam@ : of@ (lam@ S E) (S =>@ T) <- ({x} of@ x S -> of@ (E x) T).
of/embed@ : of@ (embed@ E) (base@ (s z)) <- of$ E _.
step@ : tm@ -> tm@ -> type.
step/beta@ : step@ (app@ (lam@ T E1) E2) (E1 E2).
step/left@ : step@ (app@ E1 E2) (app@ E1' E2) <- step@ E1 E1'.
step/right@ : step@ (app@ E1 E2) (app@ E1 E2') <- step@ E2 E2'.
preserve@ : of@ E T -> step@ E E' -> of@ E' T -> type.
%mode preserve@ +D1 +D2 -D3.
- : preserve@ (of/app@ D2 (of/lam@ D1)) step/beta@ (D1 _ D2).
- : preserve@ (of/app@ D2 D1) (step/left@ S) (of/app@ D2 D1') <- preserve@ D1 S D1'.
- : preserve@ (of/app@ D2 D1) (step/right@ S) (of/app@ D2' D1) <- preserve@ D2 S D2'.
%worlds () (preserve@ _ _ _).
%total S (preserve@ _ S _).
id@ : tp@ -> tm@ = [t] lam@ t [x] x.
id/typed@ : of@ (id@ T) (T =>@ T) = of/lam@ [x] [d] d.
twice@ : tm@ = lam@ (base@ z =>@ base@ z) [f] lam@ (base@ z) [x] app@ f (app@ f x).
twice/typed@ : of@ twice@ _ = of/lam@ [f] [df] of/lam@ [x] [dx] of/app@ (of/app@ dx df) df.
"""
DECLARATIONS_IN_MODULE = 25
MODULES_IN_FILE = 8


def write_library(folder: Path, declarations: int) -> None:
    choices = random.Random(1)
    folder.mkdir(parents=True, exist_ok=True)
    modules = range(declarations // DECLARATIONS_IN_MODULE)
    with (folder / "sources.cfg").open("w") as config:
        for first in modules[::MODULES_IN_FILE]:
            name = f"part{first // MODULES_IN_FILE}.elf"
            print(name, file=config)
            texts = [MODULE.replace("@", str(number)).replace("$", str(choices.randint(0, number)))
                     for number in modules[first:first + MODULES_IN_FILE]]
            (folder / name).write_text((PRELUDE if first == 0 else "") + "".join(texts))


def write_proof(path: Path, size: int) -> None:
    """A refutation of at least `size` bytes: p0, a chain of implications, and the last one's negation."""
    def atom(number: int) -> str:
        return f"(a.>= (a.+ (var {number} Int) (a.+ (int {number % 97}) (int 0))) (int 0))"

    with path.open("w") as proof:
        proof.write(f"(check (@ t0 {atom(0)} (# a0 (holds t0) (: (holds false) (plet _ _ a0 (\\ p0\n")
        steps = 0
        while proof.tell() < size:
            steps += 1
            old, new = f"t{steps - 1}", f"t{steps}"
            proof.write(
                f"(@ {new} {atom(steps)} (plet _ _ (eq_resolve _ _ (resolution _ _ _ p{steps - 1}\n"
                f"(trust (or (not {old}) (or (not (not {new})) false))) ; from THEORY_LEMMA\n"
                f"tt {old}) (trans _ _ _ (cong _ _ _ _ (refl f_not) (cong _ _ _ _ (refl f_not) (refl {new})))\n"
                f"(trust (= (not (not {new})) {new})) ; from THEORY_REWRITE\n)) (\\ p{steps}\n")
        proof.write(f"(contra _ p{steps} (trust (not t{steps})))" + ")" * (3 * steps + 6) + "\n")


def write_cpc_proof(path: Path, size: int) -> None:
    """A refutation of at least `size` bytes, with congruence, rewriting, scopes and resolution. Every step is needed."""
    with path.open("w") as proof:
        proof.write("unsat\n(\n(declare-const x Int)\n(declare-const a Bool)\n(assume @n (not a))\n(assume @p0 a)\n")
        i = 0
        while proof.tell() < size:
            i += 1
            proof.write(f"""(define @s{i} () (+ x {i}))
(define @t{i} () (>= @s{i} 0))
(define @u{i} () (not (not @t{i})))
(step @a{i} :rule bool-double-not-elim :args (@t{i}))
(step @b{i} :rule cong :premises (@a{i}) :args ((not @u{i})))
(step @c{i} :rule symm :premises (@b{i}))
(step @d{i} :rule trans :premises (@b{i} @c{i}))
(assume-push @e{i} @t{i})
(step @f{i} :rule and_intro :premises (@e{i} @d{i} @p{i - 1}))
(step @g{i} :rule and_elim :premises (@f{i}) :args (2))
(step-pop @h{i} :rule scope :premises (@g{i}))
(step @i{i} :rule process_scope :premises (@h{i}) :args (a))
(step @j{i} :rule implies_elim :premises (@i{i}))
(step @k{i} :rule split :args (@t{i}))
(step @l{i} (or (not @t{i}) a) :rule chain_m_resolution :premises (@k{i} @j{i}) :args ((or (not @t{i}) a) (@list true) (@list @t{i})))
(step @m{i} :rule and_intro :premises (@l{i} @a{i} @p{i - 1}))
(step @p{i} :rule and_elim :premises (@m{i}) :args (2))
""")
        proof.write(f"(step @z false :rule contra :premises (@p{i} @n))\n)\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=["twelf", "lfsc", "cpc"])
    parser.add_argument("size", type=int, help="declarations, or for a proof bytes")
    parser.add_argument("target", type=Path, help="a folder, or for a proof a file")
    options = parser.parse_args()
    {"twelf": write_library, "lfsc": write_proof, "cpc": write_cpc_proof}[options.language](options.target, options.size)


if __name__ == "__main__":
    main()
