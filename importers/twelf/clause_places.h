// Where a clause's text has a variable that the metatheory complains of.
#pragma once

#include <optional>

#include "source/problem.h"

namespace lfdb::twelf {

// Its first occurrence in the premise with this number, counted from the conclusion outwards, or
// its last in the conclusion. Failing that it is the first anywhere, or else the whole `clause`.
Span place_of_variable(std::string_view text, Span clause, std::string_view name,
                       std::optional<std::size_t> premise);

}  // namespace lfdb::twelf
