// The code actions for a range, of the kinds that the client asks for.
#pragma once

#include "server/draft.h"

namespace lfdb::server {

// Its argument is an edit. It is how a client that takes only commands gets one.
constexpr const char* kApplyFix = "lfdb.applyFix";

Json code_actions(const View& view, Draft& draft, const Json& request, bool as_commands,
                  const std::atomic<bool>& is_superseded);

}  // namespace lfdb::server
