// The requests that need only the names in the text. Each takes the request's parameters.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

Json definition(const View& view, const Json& request);
Json references(const View& view, const Json& request);
// As a tree, with clauses under their families, or else flat.
Json document_symbols(const View& view, bool as_tree);
// Adds to `symbols` those of all the view's files whose names have the letters of the query.
void add_workspace_symbols(const View& view, std::string_view query, Json& symbols);
Json completion(const View& view, const Json& request);

}  // namespace lfdb::server
