// LFSC, alone or as cvc5 prints it. importer.h says how it is read.
#pragma once

#include "import/language.h"

namespace lfdb::lfsc {

const Language& language();

}  // namespace lfdb::lfsc
