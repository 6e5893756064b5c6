// Whether stored work still stands: a unit, the declaration of a statement, or the proof of a
// claim. docs/reuse.md follows one edit through it. This header is all that a check sees of the
// folder.
//
// Each result is found by a key, and stands if its conditions hold. Both come from recorder.h and,
// for claims, from claim_conditions.h. drift.h spares most units even the test of their conditions.
#pragma once

#include "memo/memo.h"
#include "metatheory/prover.h"
#include "reuse/drift.h"
#include "reuse/explainer.h"
#include "reuse/recorder.h"

namespace lfdb {

class Reuse {
 public:
  struct Settings {
    const MemoOptions& options;
    std::string library;
    bool explains = false;
  };
  // The claims of the library that is being built.
  class Claims {
   public:
    virtual ~Claims() = default;
    virtual bool are_proved() const = 0;
    // Whether they may be proved after later units have been read.
    virtual bool lag() const = 0;
    // With all claims so far.
    virtual metatheory::Theory& theory() = 0;
    // Hears of a stored unit that has been added to the environment.
    virtual void add_unit(const std::string& summary) = 0;
  };
  struct StoredUnit {
    RowId id;
    std::uint32_t lines;
    std::uint32_t declarations;
    std::array<std::uint32_t, 3> claims;  // by status
    std::vector<Summary::Warning> warnings;
    std::vector<std::uint64_t> assumed;  // as in its summary
  };

  Reuse(Settings settings, WorkingLibrary& library, Memo& memo, Claims& claims);

  // Call for each unit of the base.
  void inherit(RowId unit);
  // The unit becomes the next of the library, though its names may wait for `catch_up`.
  std::optional<StoredUnit> find_unit(const Address& key);
  // Completes the environment.
  void catch_up();
  // Whether the text is that of a stored unit which is read by every check.
  bool is_always_read(const Address& key);

  // It hears what is learnt while a unit is read.
  reuse::Recorder& recorder() { return recorder_; }
  // Call for each unit that was read, in order, once its record is complete. Gives the record its
  // stored conditions, and returns a stored unit that is just the same, if there is one.
  std::optional<RowId> seal(UnitRecord& record, bool has_failed, bool must_be_read);

  // Of a statement with this wording, which has learnt what the recorder has heard.
  Address statement_key(const Address& wording);
  std::optional<StoredElaboration> find_statement(const Address& key);
  // Why the statement in hand had to be checked. `settings.explains` must be set.
  std::string explain(const CheckedRecord& record) const;

 private:
  // Whether the drift can still say how this check differs from the last snapshot.
  bool is_in_step() const { return next_ < expected_.size(); }
  void lose_step() { next_ = expected_.size(); }
  // Whether the next expected unit is now one with this key.
  bool rejoin_at(const Address& key);
  reuse::Drift::Addition addition_of(RowId unit);
  std::optional<StoredUnit> pass_over(const Address& key);
  std::optional<StoredUnit> test_in_full(RowId unit, const Address& key);
  // Null if it may be reused.
  const char* obstacle_to(const StoredElaboration& stored, const Conditions& conditions);
  bool hold(const Conditions& conditions) const;
  bool has_claims_to_respect();

  Settings settings_;
  Environment& environment_;
  EarlierWork& earlier_;
  const Surveyor& surveyor_;
  Claims& claims_;
  reuse::Recorder recorder_;
  std::optional<reuse::Explainer> explainer_;
  const char* obstacle_ = nullptr;  // to the last statement's reuse, if its key was known

  std::vector<RowId> expected_;  // the last snapshot
  std::size_t next_ = 0;
  reuse::Drift drift_;                         // up to `next_`,
  std::vector<reuse::Drift::Addition> added_;  // and before these
  std::vector<RowId> unloaded_;
  std::size_t unloaded_declarations_ = 0;
};

// The same for proofs, on the thread of the claims.
struct ReusedProof {
  std::shared_ptr<ProofRecord> record;
  std::string reason;  // why it had to be proved; empty if it was stored
};
// `prove` returns the record's splits and lemmas, and may throw. `checker` names the prover's
// version.
ReusedProof reuse_or_prove(metatheory::Prover& prover, EarlierWork& earlier,
                           std::string_view checker, const metatheory::Fact& fact,
                           absl::FunctionRef<ProofRecord()> prove);
// Of the unit that the prover has just finished.
TheoryRecord theory_record(metatheory::Prover& prover);

}  // namespace lfdb
