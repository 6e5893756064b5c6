// LFSC, alone or as cvc5 prints it after `unsat`.
//
// reader/ cuts the text into commands and elaborates their terms, and commands.h declares the
// results to the `Session`. side_conditions/ compiles and runs programs, which are oracles to the
// kernel. cvc5/ gives that solver's terms their meaning in SMT-LIB, for second opinions.
#pragma once

#include <memory>

#include "import/session.h"
#include "lfsc/side_conditions/programs.h"

namespace lfdb::lfsc {

// `programs` are those of the session's environment.
std::unique_ptr<Importer> make_importer(Session& session, Programs& programs);

// Whether the constant's type ends under a lock on the predicate `trust`.
bool is_trusted_rule(const Signature& signature, ConstantId id);

}  // namespace lfdb::lfsc
