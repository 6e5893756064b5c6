// Cuts a long file into parts that can be stored and reused one by one.
//
// Where to cut is guessed from the nearby text alone, so an edit moves few cuts, and an unchanged
// file is never lexed. A guess is tested only if its part has to be read.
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

// Every name that reading the text may look up or declare, but `_`. None if it may concern an
// oracle.
std::optional<std::vector<std::string_view>> names_in(std::string_view text);

}  // namespace lfdb::twelf
