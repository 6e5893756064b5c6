// What the parts of one check share: the library so far, its oracles, and the report.
#pragma once

#include "check/options.h"
#include "memo/memo.h"

namespace lfdb {

class CheckState {
 public:
  CheckState(const CheckOptions& given, Database& database);

  // Adds a file's claims and assumptions to the report.
  void count(const std::array<std::uint32_t, 3>& by_status, std::span<const std::uint64_t> assumed);

  const CheckOptions& options;
  WorkingLibrary library;
  Memo memo;
  Report report;

 private:
  absl::flat_hash_set<std::uint64_t> assumed_;
};

}  // namespace lfdb
