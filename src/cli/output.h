// Standard output and standard error.
#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "print/count.h"

namespace lfdb::cli {

using Json = nlohmann::ordered_json;

// Control characters from users' text are replaced.
void write_text(std::string_view text);
// Byte for byte, for formats that have their own escapes.
void write_raw(std::string_view text);
void write_json(const Json& value);
void write_error(std::string_view text);
void write_warning(std::string_view message);
// What stopped a command: on standard error, and as JSON on standard output if that is wanted.
void write_failure(const std::string& message, bool json);

template <typename... Values>
void line(fmt::format_string<Values...> format, Values&&... values) {
  write_text(fmt::format(format, std::forward<Values>(values)...) + "\n");
}

// Standard error is a terminal that shows colour, and NO_COLOR is not set.
bool use_colour();

// $COLUMNS, or the width of the terminal, or 100.
std::size_t terminal_width();
// Breaks lines at spaces, and indents those after the first. Unless `whole`, all but the first few
// are left out.
void write_wrapped(std::string_view text, std::size_t indentation, bool whole);

// Columns, padded to their widest cell.
void write_table(const std::vector<std::vector<std::string>>& rows,
                 std::string_view indentation = "");

}  // namespace lfdb::cli
