// The part of a library that one declaration needs, as the source that it was checked from.
#pragma once

#include <string>

#include "store/library.h"

namespace lfdb::twelf {

// A family needs its clauses and its claims, and all that they need. Throws std::invalid_argument
// if the source of something needed was not kept.
std::string export_slice(Library& library, ConstantId root);

}  // namespace lfdb::twelf
