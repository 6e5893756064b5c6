// A problem with its terms in print.
#pragma once

#include "import/scope.h"
#include "source/diagnostic.h"

namespace lfdb {

// "label: term", for each exhibit.
std::vector<std::pair<std::string, std::string>> print_exhibits(const Environment& environment,
                                                                const Exhibits& exhibits,
                                                                bool explicit_arguments = false);

Diagnostic diagnose(const Problem& problem, const Source& source, const Environment& environment);

}  // namespace lfdb
