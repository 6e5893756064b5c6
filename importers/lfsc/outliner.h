// The names in LFSC's text. Programs and constants count as one namespace.
#pragma once

#include "import/outline.h"

namespace lfdb::lfsc {

Outline outline(std::string_view text);

}  // namespace lfdb::lfsc
