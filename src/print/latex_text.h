// Users' text for LaTeX's text mode, as ASCII that needs no package.
#pragma once

#include <string>
#include <string_view>

namespace lfdb {

// A character that LaTeX has no name for is shown by its number.
std::string latex_text(std::string_view text);

}  // namespace lfdb
