// Finds the stored units that still stand, and adds them to the library.
//
// A check is *in step* with the library's last snapshot for as long as a `Drift` can say how the
// two differ. A unit of the snapshot then stands if its key recurs, it asked no oracle, and the
// drift does not touch it. Its names are not even loaded until something after it has to be read or
// tested in full. So a check of unchanged files only hashes them, and most edits load only what
// comes before them.
#pragma once

#include <deque>

#include "check/claim_queue.h"
#include "check/drift.h"

namespace lfdb {

class UnitReuse {
 public:
  struct Found {
    RowId unit;
    std::vector<Summary::Warning> warnings;
  };

  UnitReuse(CheckState& state, ClaimQueue& claims);

  // Call for each unit of the base, and for each that is read, in order.
  void follow(RowId unit);
  void follow(const UnitDraft& draft);
  std::optional<Found> find(const Address& key);
  // Completes the environment. Call before reading it.
  void catch_up();

 private:
  bool is_in_step() const { return next_ < expected_.size(); }
  void lose_step() { next_ = expected_.size(); }
  // Whether the next expected unit is now one with this key.
  bool rejoin_at(const Address& key);
  Drift::Addition addition_of(RowId unit);
  std::optional<Found> find_in_step(const Address& key);
  std::optional<Found> try_unit(RowId unit, std::string_view stored_conditions);

  CheckState& state_;
  EarlierWork& earlier_;
  ClaimQueue& claims_;
  std::vector<RowId> expected_;                                               // the last snapshot
  absl::flat_hash_map<Address, absl::InlinedVector<std::size_t, 1>> places_;  // in it, by key
  std::size_t next_ = 0;
  Drift drift_;                         // up to `next_`,
  std::vector<Drift::Addition> added_;  // and before these
  std::vector<RowId> unloaded_;
};

}  // namespace lfdb
