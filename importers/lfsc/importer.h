// LFSC, alone or as cvc5 prints it after `unsat`.
#pragma once

#include <memory>

#include "elab/session.h"
#include "lfsc/programs.h"

namespace lfdb::lfsc {

// `programs` are those of the session's environment.
std::unique_ptr<Importer> make_importer(Session& session, Programs& programs);

}  // namespace lfdb::lfsc
