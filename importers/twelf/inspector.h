// What reconstruction finds for one token of a statement.
#pragma once

#include "twelf/importer.h"

namespace lfdb::twelf {

// As `NativeLanguage::parse_statement`.
std::vector<Written> parse_statement(std::string_view text, const Scope& scope, Arena& arena,
                                     const Lookup& lookup);

// As `Language::describe`, in a declaration, a `%solve` or a query.
std::vector<std::string> describe(const Inspection& asked);

}  // namespace lfdb::twelf
