// `lfdb check --each`: every file in a library of its own, several at a time.
#pragma once

#include <string>
#include <vector>

#include "check/options.h"

namespace lfdb {

struct FileReport {
  std::string file;
  std::string library;
  Report report;
  std::string error;  // if the file could not be read
};

// A folder among the files stands for the sources under it. A library's name is `prefix` and the
// file's path from that folder, without its extension. `warn` hears first of each library that
// was made from other files. Throws `InputError` and `StoreError`.
std::vector<FileReport> check_each(const CheckOptions& options, const std::string& prefix,
                                   const std::function<void(const std::string&)>& warn);

}  // namespace lfdb
