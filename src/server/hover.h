// What is known of the word under the cursor, and of each theorem.
#pragma once

#include <atomic>

#include "server/documents.h"
#include "server/findings.h"

namespace lfdb::server {

Json hover(const View& view, Findings& findings, const Json& request, bool as_markdown);
// Throws `Superseded` once the flag is set.
Json code_lenses(const View& view, Findings& findings, const std::atomic<bool>& is_superseded);

}  // namespace lfdb::server
