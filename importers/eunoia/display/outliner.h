// Eunoia for an editor, from the text alone.
#pragma once

#include "import/language.h"

namespace lfdb::eunoia {

Outline outline(std::string_view text);
// What binds a variable, as the source has it.
std::vector<std::string> describe_binding(const Inspection& asked);

}  // namespace lfdb::eunoia
