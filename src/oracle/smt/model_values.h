// From the values in a solver's model back to terms, by the `%smt` notes.
#pragma once

#include "oracle/smt/problem.h"

namespace lfdb {

// Throws `Untranslatable` if the mapped constants of the type cannot write the value.
Term term_for_value(Environment& environment, std::string_view value, Term type);

}  // namespace lfdb
