// Suggestions for a misspelt name.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace lfdb {

// "did you mean `…`?" for the nearest candidate, or nothing if none is near.
std::string spelling_hint(std::string_view name, std::span<const std::string_view> candidates);

// The name that such a hint suggests; empty for any other text.
std::string name_in_hint(std::string_view hint);

}  // namespace lfdb
