// What reconstruction finds for one token of a statement.
#pragma once

#include "elab/elaborator.h"
#include "twelf/importer.h"

namespace lfdb::twelf {

// `text` is a declaration, a `%solve` or a query, and `offset` is where a variable, a hole or an
// `%unlock` starts in it. The result points into the text.
std::optional<Elaborator::Finding> inspect(std::string_view text, std::uint32_t offset,
                                           const Environment& environment, const Lookup& lookup);

}  // namespace lfdb::twelf
