// A library as a static site that opens from disk. The pages are in site/; this writes their data.
#pragma once

#include <filesystem>

#include "audit/audit.h"

namespace lfdb {

// Throws std::invalid_argument if the folder holds anything but an earlier report.
void write_report(Library& library, Currency& currency, const std::filesystem::path& folder);

}  // namespace lfdb
