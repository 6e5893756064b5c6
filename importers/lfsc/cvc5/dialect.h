// What the terms of cvc5's signature mean in SMT-LIB.
#pragma once

#include "oracle/oracle.h"

namespace lfdb::lfsc {

// It knows the signature by the names of its constants, which are part of every judgement's
// address. It passes over a judgement whose type is not a family `term` without a `%smt` mapping.
decltype(OracleHost::smt_dialect) cvc5_dialect(const Environment& environment);

}  // namespace lfdb::lfsc
