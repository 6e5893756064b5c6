// The files that statements name. Each is included once, and not at all if the base has its text.
#pragma once

#include <set>

#include "source/problem.h"
#include "store/earlier_work.h"

namespace lfdb {

class IncludedFiles {
 public:
  explicit IncludedFiles(EarlierWork& earlier) : earlier_(earlier) {}

  void inherit(RowId unit) { base_.insert(unit); }
  // False if the check has had it already.
  bool add(const std::string& path);
  bool is_in_base(std::string_view text);

  // Throws `Problem`, at `span`, unless it is a plain file of text.
  static std::string read(const std::string& path, Span span);

 private:
  EarlierWork& earlier_;
  std::set<RowId> base_;
  std::set<std::string> paths_;
};

}  // namespace lfdb
