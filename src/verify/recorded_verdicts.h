// Stored verdicts in the place of oracles.
#pragma once

#include "kernel/predicates.h"
#include "store/verdicts.h"
#include "term/normalizer.h"

namespace lfdb {

// Answers the kernel from the verdicts that one derivation relied on. A receipt is an index.
class RecordedVerdicts final : public Predicates {
 public:
  RecordedVerdicts(const Signature& signature, std::span<const VerdictRow> verdicts,
                   TermAddresses& addresses);
  Answer ask(const Question& question) override;

 private:
  const Signature& signature_;
  std::span<const VerdictRow> verdicts_;
  Terms& terms_;
  TermAddresses& addresses_;
  Normalizer normalizer_;
  absl::flat_hash_map<Address, Receipt> receipts_;
};

}  // namespace lfdb
