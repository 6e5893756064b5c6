// A verdict is stored in normal form, which people cannot read. This finds how a declaration put
// the question, by having the kernel check the declaration again.
#pragma once

#include <optional>

#include <absl/container/flat_hash_set.h>

#include "audit/audit.h"
#include "print/declaration_printer.h"
#include "store/library.h"
#include "store/verdicts.h"

namespace lfdb {

struct WrittenVerdict {
  PrintedJudgement judgement;
  std::string file;
  std::uint32_t line;       // of the unlock, or else of the declaration
  bool is_witness = false;  // the oracle gave the subject
};

class WrittenVerdicts {
 public:
  explicit WrittenVerdicts(Library& library, std::size_t most_nodes = 2000)
      : library_(library), most_nodes_(most_nodes) {}

  // The declaration relies on the verdict itself. Its judgement is `stored` if the declaration is
  // a solver's proof, which is too large to check for the sake of a display.
  WrittenVerdict of(ConstantId asker, const VerdictRow& verdict, const PrintedJudgement& stored);
  WrittenVerdict of(const AuditedVerdict& audited, const PrintedJudgement& stored);

 private:
  void read(ConstantId asker);

  Library& library_;
  std::size_t most_nodes_;
  absl::flat_hash_set<ConstantId> read_;
  absl::flat_hash_map<std::pair<ConstantId, RowId>, PrintedJudgement> judgements_;
  absl::flat_hash_map<std::pair<ConstantId, std::uint64_t>, std::uint32_t> lines_;  // by judgement
};

}  // namespace lfdb
