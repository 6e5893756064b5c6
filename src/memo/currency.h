// Compares stored answers with the oracles that a library has today. It starts no program.
#pragma once

#include "memo/bindings.h"
#include "memo/surveyor.h"
#include "store/verdicts.h"

namespace lfdb {

// Whether lfdb's own part in the verdict's oracle has changed since it answered.
bool is_corrected_since(const VerdictRow& verdict);

class LibraryCurrency final : public Currency {
 public:
  // `options.bindings` are today's; the library's defaults serve for the other predicates.
  LibraryCurrency(MemoOptions options, Library& library);

  bool is_stale(const VerdictRow& verdict) override;
  std::vector<ConstantId> arguments_for(const VerdictRow& verdict) override;
  bool applies(const VerdictRow& opinion) override;

 private:
  // As `Bindings::find`.
  const BoundOracle* oracle_of(ConstantId predicate);
  ConstantId predicate_of(const VerdictRow& verdict);

  MemoOptions options_;
  Library& library_;
  EarlierWork earlier_;
  Bindings bindings_;
  Surveyor surveyor_;
  JudgementReader judgements_;
  absl::flat_hash_map<ConstantId, const BoundOracle*> oracles_;
};

}  // namespace lfdb
