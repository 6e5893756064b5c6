#include "version/checker_version.h"

#include "generated/checker_digest.h"

namespace lfdb {

std::string_view checker_version() { return LFDB_CHECKER_DIGEST; }

}  // namespace lfdb
