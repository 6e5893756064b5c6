// Renaming a constant, a predicate, a block or a variable.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

Json prepare_rename(const View& view, const Json& request);
// Refuses a name with which any mention, old or new, would mean something else.
// `views_of` gives each project that has the file with the declaration.
Json rename(const View& view, const Json& request,
            absl::FunctionRef<std::vector<View>(const std::string& path)> views_of);

}  // namespace lfdb::server
