// The version that stored results are reused under. It is a component of its own, since any edit
// to the checker recompiles it.
#pragma once

#include <string_view>

namespace lfdb {

// Changes whenever the checker's source does.
std::string_view checker_version();

}  // namespace lfdb
