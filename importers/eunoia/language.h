// Eunoia, in which cvc5 prints its CPC proofs, and the SMT-LIB problems that those refute.
//
// calculus/ is the encoding and its oracle, signature/ declares rules in it, and smtlib/ states a
// problem: these are trusted. So is syntax/, to say what a signature's text says. What it and
// proofs/ make of a proof is checked by the kernel against the problem's goal.
#pragma once

#include "import/language.h"

namespace lfdb::eunoia {

const Language& language();

}  // namespace lfdb::eunoia
