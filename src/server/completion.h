// The names and directives that may stand at the cursor.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

Json completion(const View& view, const Json& request);

}  // namespace lfdb::server
