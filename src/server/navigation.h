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

constexpr std::size_t kMostSuggestions = 300;

void for_each_declaration(
    const OutlinedFile& file,
    absl::FunctionRef<void(const Outline::Statement&, std::uint32_t mention)> visit);
// The rest of its statement, on one line.
std::string detail_of(const OutlinedFile& file, const Outline::Statement& statement,
                      std::uint32_t mention);

}  // namespace lfdb::server
