// The metatheory within one check: it reuses the proofs that still stand, stores the new ones, and
// turns what fails into problems.
#pragma once

#include "check/check_state.h"
#include "metatheory/prover.h"

namespace lfdb {

class ClaimChecker {
 public:
  explicit ClaimChecker(CheckState& state);

  // False under --no-claims or `context = full`, and once a base has claims or verdicts from a
  // check for which it was false.
  bool is_on() const { return is_on_; }
  const std::string& obstacle() const { return obstacle_; }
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

  void begin_file(const Source& source);
  std::optional<TheoryRecord> end_file();
  // What is wrong with the declaration, which stands all the same. May throw `DependsOnFailure`.
  std::optional<Problem> declare(ConstantId id, const std::string& binder_names, Span span);
  // Sets the claim's status, and the proof that it has. May throw `DependsOnFailure`.
  std::optional<Problem> decide(Claim& claim, std::uint32_t ordinal, Span span,
                                std::shared_ptr<ProofRecord>& proof);
  // A statement on the family has failed, so there is no use in what its claims would now say.
  void mark_damaged(ConstantId family) { damaged_.insert(family); }

 private:
  struct Written {
    std::string binder_names;
    std::uint32_t file;
    std::uint32_t line;
  };

  std::shared_ptr<ProofRecord> proof_of(const metatheory::Fact& fact, const Claim& claim,
                                        Span span);
  std::optional<Problem> problem_for(const metatheory::Failure& failure, Span span);
  metatheory::Spelling spelling_of(ConstantId id);
  bool is_tracking() { return is_on_ || prover_.theory().now().facts > 0; }

  CheckState& state_;
  const Environment& environment_;
  metatheory::Prover prover_;
  std::string obstacle_;  // why it is off, though claims are wanted
  bool is_on_;
  bool has_warned_ = false;  // of that
  const Source* source_ = nullptr;
  std::vector<std::string> paths_;
  absl::flat_hash_map<ConstantId, Written> written_;  // by this check
  absl::flat_hash_set<ConstantId> damaged_;
  absl::flat_hash_set<ConstantId> lacking_;  // those whose want of a claim has been reported
};

}  // namespace lfdb
