// What reconstruction finds for one token of a statement.
#pragma once

#include "twelf/importer.h"

namespace lfdb::twelf {

// As `Language::describe`, in a declaration, a `%solve` or a query.
std::vector<std::string> describe(const Inspection& asked);

}  // namespace lfdb::twelf
