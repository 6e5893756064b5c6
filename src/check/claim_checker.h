// The metatheory within one check: it reuses the proofs that still stand, stores the new ones, and
// turns what fails into problems. It touches only its own library and the claims of the draft in
// hand, so it can run on another thread.
#pragma once

#include "check/options.h"
#include "check/unit_draft.h"
#include "reuse/reuse.h"
#include "store/lazy_library.h"
#include "store/snapshots.h"

namespace lfdb {

using Verdicts = std::vector<std::shared_ptr<VerdictRecord>>;

class ClaimChecker {
 public:
  ClaimChecker(const CheckOptions& options, LazyLibrary& library);

  // False under --no-claims or `context = full`, and once a base has claims or verdicts from a
  // check for which it was false.
  bool is_on() const { return is_on_; }
  const std::string& obstacle() const { return obstacle_; }
  // What the first claim of each unit then says. A check reports only the first.
  std::string warning() const { return "no claim is checked here, since " + obstacle_; }
  metatheory::Prover& prover() { return prover_; }
  metatheory::Theory& theory() { return prover_.theory(); }
  // Whether a declaration has been reported that may make a `%mode`, or another claim, false.
  bool has_broken_mode() const { return has_broken_mode_; }
  bool has_broken_freeze() const { return has_broken_freeze_; }
  // Call at each goal's place.
  void pass_goal() { facts_before_goals_.push_back(theory().now().facts); }
  std::uint32_t facts_before_goal(std::size_t number) const {
    return facts_before_goals_.at(number);
  }

  // Follows the adding of the declarations of a unit of the base.
  void inherit(RowId unit, const Summary& summary);
  // Says where a stored unit is in this library, for messages.
  void place(const PlacedUnit& placed) { reused_.push_back(placed); }

  void begin_unit(std::shared_ptr<UnitDraft> draft);
  void end_unit();
  // `step` orders what is found among the unit's other findings. The declaration stands whatever
  // is wrong with it.
  void declare(ConstantId id, const std::string& binder_names, Span span, std::uint32_t step);
  void claim(Claim claim, Verdicts verdicts, Span span, std::uint32_t step);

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
  bool has_warned_ = false;  // of that, in this unit
  bool has_broken_mode_ = false;
  bool has_broken_freeze_ = false;
  std::vector<std::uint32_t> facts_before_goals_;
  std::shared_ptr<UnitDraft> draft_;
  std::vector<std::string> paths_;
  absl::flat_hash_map<ConstantId, Written> written_;  // by this check
  std::vector<PlacedUnit> reused_;

  absl::flat_hash_set<ConstantId> lacking_;  // those whose want of a claim has been reported
};

}  // namespace lfdb
