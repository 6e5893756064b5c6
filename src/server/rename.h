// Renaming a constant, a predicate, a block or a variable.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

Json prepare_rename(const View& view, const Json& request);
// Refuses a name with which any mention, old or new, would mean something else.
Json rename(const View& view, const Json& request);

}  // namespace lfdb::server
