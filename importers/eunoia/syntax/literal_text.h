// Literals as they are written.
#pragma once

#include "eunoia/calculus/literals.h"
#include "eunoia/syntax/lexer.h"

namespace lfdb::eunoia {

// In the category that its form says. Throws `Problem` for a string that is not printable ASCII.
Literal read_literal(const Item& token);
// Throws `Problem` unless it is a numeral from 0 to `most`.
std::size_t read_count(const Item& token, std::size_t most);

std::string literal_text(const Literal& literal);

}  // namespace lfdb::eunoia
