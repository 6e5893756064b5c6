// The names in Twelf's text.
#pragma once

#include "import/outline.h"

namespace lfdb::twelf {

Outline outline(std::string_view text);

}  // namespace lfdb::twelf
