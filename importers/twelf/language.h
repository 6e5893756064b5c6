// Twelf's language, with the lock forms. importer.h says how it is read.
#pragma once

#include "import/language.h"

namespace lfdb::twelf {

const NativeLanguage& language();

}  // namespace lfdb::twelf
