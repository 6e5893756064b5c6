#include "check/included_files.h"

#include <fmt/core.h>

#include "source/paths.h"
#include "source/source.h"

namespace lfdb {

bool IncludedFiles::add(const std::string& path) { return paths_.insert(real_path(path)).second; }

bool IncludedFiles::is_in_base(std::string_view text) {
  return !base_.empty() && std::ranges::any_of(earlier_.units_with_text(text),
                                               [&](RowId unit) { return base_.contains(unit); });
}

std::string IncludedFiles::read(const std::string& path, Span span) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored) && !std::filesystem::is_regular_file(path, ignored))
    throw Problem(span, fmt::format("{} is not a plain file", path));
  try {
    return read_text(path == "-" ? "./-" : path);
  } catch (const InputError& error) {
    throw Problem(span, error.what());
  }
}

}  // namespace lfdb
