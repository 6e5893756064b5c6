// The lines shown above theorems, a challenge's goals and queries.
#pragma once

#include "server/draft.h"

namespace lfdb::server {

// Its arguments are a file's URI and a position in a `%query`.
constexpr const char* kRunQuery = "lfdb.runQuery";

// Both throw `Superseded` once the flag is set.
Json code_lenses(const View& view, Draft& draft, const std::atomic<bool>& is_superseded);
// The first answers, as text. The search knows only what is declared before the query.
std::string run_query(const View& view, Draft& draft, const Json& position,
                      const std::atomic<bool>& is_superseded);

}  // namespace lfdb::server
