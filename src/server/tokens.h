// Semantic tokens: what each word of a file is.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

Json token_legend();
Json semantic_tokens(const View& view);

}  // namespace lfdb::server
