// Eunoia, in which cvc5 prints its CPC proofs, and the SMT-LIB problems that those refute.
//
// calculus/ is the encoding and its oracle, and smtlib/ states a problem in it: these two and
// signature/ are trusted. syntax/ and proofs/ are not, since the kernel checks what they make.
#pragma once

#include "import/language.h"

namespace lfdb::eunoia {

const Language& language();

}  // namespace lfdb::eunoia
