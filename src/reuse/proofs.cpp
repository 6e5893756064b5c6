// The reuse of claims' proofs.
#include <absl/cleanup/cleanup.h>

#include "reuse/claim_conditions.h"
#include "reuse/reuse.h"

namespace lfdb {

ReusedProof reuse_or_prove(metatheory::Prover& prover, EarlierWork& earlier,
                           std::string_view checker, const metatheory::Fact& fact,
                           absl::FunctionRef<ProofRecord()> prove) {
  metatheory::Theory& theory = prover.theory();
  Hasher hasher;
  hasher.text(checker).text(
      metatheory::encode_assertion(fact.assertion.unnamed(), theory.signature()));
  for (const metatheory::Block* block : fact.blocks) hasher.address(block->address);
  const Address key = hasher.finish();

  std::optional<std::string> reason;
  for (ProofRecord& stored : earlier.proofs(key)) {
    std::optional<std::string> change =
        reuse::changed_condition(theory, prover.wording(), stored.conditions);
    if (!change) return {std::make_shared<ProofRecord>(std::move(stored))};
    if (!reason) reason = std::move(change);
  }

  // The unit depends on all that its claims read, even one that stays unchecked.
  metatheory::Reads of_unit = std::exchange(theory.reads, {});
  const absl::Cleanup restore = [&] {
    of_unit.add(theory.reads);
    theory.reads = std::move(of_unit);
  };
  const auto record = std::make_shared<ProofRecord>(prove());
  record->key = key;
  record->conditions = reuse::proof_conditions(theory, theory.reads);
  return {record, reason.value_or("it is new, or its text or its family changed")};
}

TheoryRecord theory_record(metatheory::Prover& prover) {
  std::string journal = prover.journal();
  return {reuse::theory_conditions(prover.theory(), prover.take_reads()), std::move(journal)};
}

}  // namespace lfdb
