// How lfdb shows Eunoia's terms and declarations.
#pragma once

#include "import/language.h"

namespace lfdb::eunoia {

// Null if the environment has nothing of Eunoia.
std::unique_ptr<Notation> make_notation(const Environment& environment);

}  // namespace lfdb::eunoia
