// Cuts a long file into parts that can be stored and reused one by one.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace lfdb::twelf {

// The length of the first part: whole lines, the last of which ends in a full stop; or everything.
std::size_t guess_first_part(std::string_view text);

// Whether the text ends between statements, outside any comment, and does not end the file. What
// follows can then be read without it.
bool is_whole_part(std::string_view text);

}  // namespace lfdb::twelf
