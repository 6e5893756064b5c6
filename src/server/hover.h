// What is known of the word under the cursor.
#pragma once

#include "server/documents.h"
#include "server/findings.h"

namespace lfdb::server {

Json hover(const View& view, Findings& findings, const Json& request, bool as_markdown);

}  // namespace lfdb::server
