// From the values in a solver's model back to terms, by the `%smt` notes.
#pragma once

#include "oracle/smt/problem.h"

namespace lfdb {

// Throws `Untranslatable` if the mapped constants of the type cannot write the value.
Term term_for_value(Environment& environment, std::string_view value, Term type);

// A literal, written as in Twelf, as SMT-LIB writes it. None if the sort does not have all of its
// domain.
std::optional<std::string> smt_literal(Domain domain, std::string_view word, std::string_view sort);

}  // namespace lfdb
