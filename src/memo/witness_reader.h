// From an oracle's text to a term, and the check that every witness must pass.
#pragma once

#include "oracle/oracle.h"

namespace lfdb {

decltype(OracleHost::read_witness) witness_reader(Environment& environment);

// Throws `OracleFault` unless the kernel accepts the witness at the judgement's type. The
// predicates of unlocks inside it are left to the check of the declaration that uses it.
void check_witness(const Signature& signature, const Judgement& judgement, Term witness);

}  // namespace lfdb
