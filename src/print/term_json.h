// Terms as JSON trees, with every argument. docs/oracles.md gives the format.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "print/term_printer.h"

namespace lfdb {

// `printer` names the variables, and its context is the term's.
nlohmann::json term_to_json(const Environment& environment, TermPrinter& printer, Term term);

}  // namespace lfdb
