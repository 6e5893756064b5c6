// Suggestions for a misspelt name.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "source/problem.h"

namespace lfdb {

// "did you mean `…`?" for the nearest candidate, or nothing if none is near.
std::string spelling_hint(std::string_view name, std::span<const std::string_view> candidates);

// Gives the problem that hint, and its name.
void suggest(Problem& problem, std::string_view name, std::span<const std::string_view> candidates);

}  // namespace lfdb
