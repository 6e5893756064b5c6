// The runs of lines that an editor may hide: a family with its clauses and claims, a long statement
// and a long comment.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

Json folding_ranges(const View& view);

}  // namespace lfdb::server
