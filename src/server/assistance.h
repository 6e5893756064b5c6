// Help with writing a proof: the types of variables, and the code actions that split and fill.
#pragma once

#include "server/draft.h"

namespace lfdb::server {

// Both throw `Superseded` once the flag is set.
Json inlay_hints(const View& view, Findings& findings, const Json& request,
                 const std::atomic<bool>& is_superseded);
// For the variable or the `_` at the start of the request's range.
Json proof_actions(const View& view, Draft& draft, const Json& request,
                   const std::atomic<bool>& is_superseded);

}  // namespace lfdb::server
