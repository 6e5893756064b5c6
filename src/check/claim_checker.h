// The metatheory within one check: it reuses the proofs that still stand, stores the new ones, and
// turns what fails into problems. It touches only its own library and the claims of the draft in
// hand, so it can run on another thread.
#pragma once

#include "check/options.h"
#include "check/unit_draft.h"
#include "metatheory/prover.h"
#include "store/lazy_library.h"
#include "store/snapshots.h"

namespace lfdb {

class ClaimChecker {
 public:
  ClaimChecker(const CheckOptions& options, LazyLibrary& library);

  // False under --no-claims or `context = full`, and once a base has claims or verdicts from a
  // check for which it was false.
  bool is_on() const { return is_on_; }
  const std::string& obstacle() const { return obstacle_; }
  const metatheory::Theory& theory() { return prover_.theory(); }

  // These follow the adding of a stored file's declarations.
  void inherit(RowId unit, const Summary& summary);
  void replay(const TheoryRecord& theory) {
    metatheory::Journal::replay(theory.journal, prover_.theory());
  }
  // False if claims are off, and each new declaration must still respect those of the base.
  bool can_replay() { return is_on_ || !is_tracking(); }
  // Whether a stored file's claims would come out the same here. It may set `theory`, to be
  // replayed.
  bool allows_reuse(RowId unit, std::optional<TheoryRecord>& theory);

  // Says where a stored unit is in this library, for messages.
  void place(const PlacedUnit& placed) { reused_.push_back(placed); }

  void begin_unit(std::shared_ptr<UnitDraft> draft);
  void end_unit();
  // `step` orders what is found among the unit's other findings. The declaration stands whatever
  // is wrong with it.
  void declare(ConstantId id, const std::string& binder_names, Span span, std::uint32_t step);
  void claim(Claim claim, Span span, std::uint32_t step);
  // A statement on the family has failed, so there is no use in what its claims would now say.
  void mark_damaged(ConstantId family) { damaged_.insert(family); }

 private:
  struct Written {
    std::string binder_names;
    std::uint32_t file;
    std::uint32_t line;
  };

  void note_any(absl::FunctionRef<std::optional<Problem>()> find, Span span, std::uint32_t step);
  // These may throw `DependsOnFailure`. The second sets the claim's status, and its proof.
  std::optional<Problem> fault_of(ConstantId id, Span span);
  std::optional<Problem> decide(Claim& claim, Span span, std::shared_ptr<ProofRecord>& proof);
  std::shared_ptr<ProofRecord> proof_of(const metatheory::Fact& fact, const Claim& claim,
                                        Span span);
  std::optional<Problem> problem_for(const metatheory::Failure& failure, Span span);
  metatheory::Spelling spelling_of(ConstantId id);
  // Its binder names, and "FILE:LINE".
  std::pair<std::string, std::string> source_of(ConstantId id);
  bool is_tracking() { return is_on_ || prover_.theory().now().facts > 0; }

  const CheckOptions& options_;
  EarlierWork& earlier_;
  const Environment& environment_;
  metatheory::Prover prover_;
  std::string obstacle_;  // why it is off, though claims are wanted
  bool is_on_;
  bool has_warned_ = false;  // of that
  std::shared_ptr<UnitDraft> draft_;
  std::vector<std::string> paths_;
  absl::flat_hash_map<ConstantId, Written> written_;  // by this check
  std::vector<PlacedUnit> reused_;
  absl::flat_hash_set<ConstantId> damaged_;
  absl::flat_hash_set<ConstantId> lacking_;  // those whose want of a claim has been reported
};

}  // namespace lfdb
