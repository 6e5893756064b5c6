// Puts the judgements of stored verdicts to an oracle again.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "memo/memo_options.h"
#include "store/snapshots.h"
#include "store/verdicts.h"

namespace lfdb {

struct Opinion {
  RowId verdict;  // that it is about
  std::string predicate;
  std::string library;  // the first that relies on it
  std::string remark;
  Outcome outcome = Outcome::Unknown;
  std::string evidence;
  bool is_fault = false;  // the oracle gave no answer; `evidence` says why
};

struct Opinions {
  std::vector<Opinion> list;  // one for each verdict, and each setting that its oracle reads
  std::size_t oracle_calls = 0;
};

// Asks the oracles that `options` binds about the assumptions, on one predicate, that these
// libraries rely on. The answers are stored, and stored ones are reused.
Opinions confirm(const MemoOptions& options, std::span<const LibraryRow> libraries,
                 const std::string& predicate);

// Asks today's oracles about the verdicts `holds` that these libraries rely on. Stores nothing.
Opinions ask_again(const MemoOptions& options, std::span<const LibraryRow> libraries);

}  // namespace lfdb
