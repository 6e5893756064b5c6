// Removing what is no longer wanted, and measuring what is left.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/content_lock.h"
#include "store/database.h"

namespace lfdb {

// Its content stays until `collect_garbage`. Throws `StoreError` if there is no such library.
void drop_library(Database& database, std::string_view name);

struct Retention {
  std::optional<std::uint64_t> snapshots;  // the newest so many of each library, or else all
  bool unused_verdicts = true;
};

// Deletes what no kept snapshot or kept verdict needs, and shrinks the file. A revoked verdict
// always stays, and so does every answer on a judgement that is relied on.
void collect_garbage(Database& database, const Retention& retention, const ContentLock& held);

struct TableSize {
  std::string name;
  std::int64_t rows;
  std::int64_t bytes;  // with its indexes
};

struct Sizes {
  std::int64_t bytes = 0;
  std::int64_t free_bytes = 0;
  std::vector<TableSize> tables;  // largest first
};

Sizes measure(Database& database);

}  // namespace lfdb
