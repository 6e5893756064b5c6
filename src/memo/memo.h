// Stands between the kernel and the oracles, so that no question is paid for twice.
//
// A question is normalized, `Bindings` finds its oracle, and the two make a key. A stored answer
// under that key is used; otherwise the oracle is asked and its answer goes to the writer. The
// answer depends on its key alone, so an observer hears of the key's parts, and not of what the
// oracle reads. second_opinion.h puts stored verdicts through the
// same steps with another oracle.
#pragma once

#include <absl/container/node_hash_map.h>

#include "import/elaborated.h"
#include "memo/bindings.h"
#include "memo/surveyor.h"
#include "store/working_library.h"
#include "term/normalizer.h"

namespace lfdb {

class Memo final : public Predicates {
 public:
  Memo(const MemoOptions& options, WorkingLibrary& library);

  Bindings& bindings() { return bindings_; }
  const Surveyor& surveyor() const { return surveyor_; }
  void report_to(Observer& observer) { observer_ = &observer; }

  void begin_statement() {
    oracles_.clear();
    granted_.clear();
    asker_ = nullptr;
  }
  // The declaration whose questions follow, for wording their refusals. It must outlive them.
  void set_asker(const Elaborated* asker) { asker_ = asker; }
  // Hands the instant oracles' new verdicts to the writer. Call before handles are invalidated.
  void flush();

  Answer ask(const Question& question) override;
  // Throws `Problem`, at `span`, if there is none to be had.
  Term witness(const WitnessRequest& request);
  // Null, with a reason, if the predicate has no oracle that can be identified and can decide such
  // a lock.
  const BoundOracle* oracle_for(ConstantId predicate, bool for_witness, std::string& reason);
  VerdictKey key_of(const Judgement& judgement, const BoundOracle& oracle) {
    return keyed(judgement, oracle).key;
  }
  // On a judgement in normal form. The answer has a receipt unless the oracle gave none.
  Answer decide(const Judgement& judgement, const BoundOracle& oracle);

  const std::shared_ptr<VerdictRecord>& verdict(Receipt receipt) const {
    return verdicts_[receipt];
  }
  // Of the verdicts that this statement got on unlocks with a remark.
  absl::flat_hash_map<Receipt, std::string> remarks(const Remarks& by_subject) const;
  // Of this statement: each `%unlock` that got a verdict, and that verdict.
  std::vector<UnlockSite> sites(const Elaborated& elaborated) const;

  std::size_t oracle_calls() const { return oracle_calls_; }
  // The oracles that have gone back on their word since this was last called.
  std::vector<std::string> take_contradictions() { return std::exchange(contradictions_, {}); }

 private:
  // A question, ready to be looked up.
  struct Keyed {
    const Judgement& judgement;
    const BoundOracle& oracle;
    Term closed;
    VerdictKey key;
    std::vector<Observation> read;  // what `key.basis` is a digest of
    bool basis_is_notation = false;
  };

  struct Granted {
    ConstantId predicate;
    Term subject;
    Receipt receipt;
  };

  Answer look_up(const Keyed& question);
  // Adds the question to the reason for a refusal.
  void word_refusal(Answer& answer, const Question& question, const NormalJudgement& normal,
                    std::span<const std::string> variables) const;
  std::vector<StoredVerdict> stored_verdicts(const Keyed& question);

  Keyed keyed(const Judgement& judgement, const BoundOracle& oracle);
  Term recall_witness(const Keyed& question);
  Term find_witness(const Keyed& question, Answer& answer);
  // Throws `OracleFault`.
  Reply consult(const Keyed& question, std::int64_t& microseconds);
  // Records a reply, in the light of what the oracle said before.
  Answer accept(const Keyed& question, const Reply& reply, std::int64_t microseconds,
                std::span<const StoredVerdict> stored,
                const std::optional<Address>& witness_question = std::nullopt);
  void withdraw_contradicted(const Keyed& question, Outcome outcome,
                             std::span<const StoredVerdict> stored);
  std::optional<Answer> recall(const Keyed& question, std::span<const StoredVerdict> stored);
  Answer answer_from(const Keyed& question, std::shared_ptr<VerdictRecord> record);
  std::string explain(const Keyed& question, std::string_view what, std::string_view evidence = "",
                      bool fails = false) const;

  const MemoOptions& options_;
  Environment& environment_;
  Bindings bindings_;
  Surveyor surveyor_;
  Observer nobody_;
  Observer* observer_ = &nobody_;
  EarlierWork& earlier_;
  Writer& writer_;
  Packer& packer_;
  Normalizer& normalizer_;
  absl::flat_hash_map<ConstantId, const BoundOracle*> oracles_;  // of this statement
  absl::node_hash_map<VerdictKey, Answer> answers_;
  absl::flat_hash_map<VerdictKey, std::string> witnesses_;  // packs of the judgements with them
  std::vector<std::shared_ptr<VerdictRecord>> verdicts_;    // by receipt
  std::vector<Granted> granted_;                            // to this statement
  const Elaborated* asker_ = nullptr;
  std::vector<Term> unpacked_roots_;
  std::shared_ptr<PackRecord> unpacked_;                   // the pack that those will be
  std::vector<std::shared_ptr<VerdictRecord>> unwritten_;  // their verdicts
  std::size_t last_pack_size_ = 0;
  std::size_t oracle_calls_ = 0;
  std::vector<std::string> contradictions_;
};

}  // namespace lfdb
