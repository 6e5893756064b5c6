// A library as Twelf source, from its checked terms.
#pragma once

#include "store/library.h"

namespace lfdb::twelf {

// Every argument is explicit, so reading it back depends on no reconstruction. For the same
// reason the claims, which count on implicit arguments, become comments. A constant that is used
// while shadowed is renamed. Throws std::invalid_argument if Twelf has no syntax for a term.
std::string export_twelf(Library& library);

}  // namespace lfdb::twelf
