// Twelf's language, with the lock forms.
#pragma once

#include "elab/elaborator.h"
#include "elab/session.h"

namespace lfdb::twelf {

std::unique_ptr<Importer> make_importer(Session& session);

// Parses a term that makes up all of `text`, under a Lambda for each of `variables`. The result
// points into `text`, `variables` and `arena`. Throws `Problem`.
Syntax* parse_term(std::string_view text, std::span<const std::string> variables,
                   const Scope& scope, Arena& arena);

}  // namespace lfdb::twelf
