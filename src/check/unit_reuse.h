// Finds the stored units that still stand, and adds them to the library.
//
// A check is *in step* with the library's last snapshot for as long as a `Drift` can say how the
// two differ. A unit of the snapshot then stands if its key recurs, it asked no oracle, and the
// drift does not touch it. Its names are not even loaded until something after it has to be read or
// tested in full. So a check of unchanged files only hashes them, and most edits load only what
// comes before them; or, if that is very much, an `Excerpt` of it.
#pragma once

#include <deque>

#include "check/claim_queue.h"
#include "check/drift.h"
#include "check/excerpt.h"

namespace lfdb {

// An excerpt has proved too little. The check must start again, and take none.
struct ExcerptFallsShort {};

class UnitReuse {
 public:
  struct Found {
    RowId unit;
    std::uint32_t lines;  // of a Twelf unit
    std::vector<Summary::Warning> warnings;
  };
  // Of a Twelf unit.
  struct Text {
    std::shared_ptr<const Source> source;
    Span part;
  };

  // With `may_excerpt`, any method may throw `ExcerptFallsShort`.
  UnitReuse(CheckState& state, ClaimQueue& claims, bool may_excerpt);

  // Call for each unit of the base, and for each that is read, in order.
  void follow(RowId unit);
  void follow(const UnitDraft& draft);
  std::optional<Found> find(const Address& key, const Text& text);
  // Completes the environment. Call before reading it.
  void catch_up();
  // The same, as far as this unit needs it.
  void catch_up_for(const Text& text);

 private:
  bool is_in_step() const { return next_ < expected_.size(); }
  void lose_step() { next_ = expected_.size(); }
  // Whether the next expected unit is now one with this key.
  bool rejoin_at(const Address& key);
  Drift::Addition addition_of(RowId unit);
  std::optional<Found> find_in_step(const Address& key);
  std::optional<Found> try_unit(RowId unit, const Address& key, const Text& text);
  bool load_excerpt(const Text& text);

  CheckState& state_;
  EarlierWork& earlier_;
  ClaimQueue& claims_;
  std::vector<RowId> expected_;  // the last snapshot
  std::size_t next_ = 0;
  Drift drift_;                         // up to `next_`,
  std::vector<Drift::Addition> added_;  // and before these
  std::vector<PassedUnit> unloaded_;

  // A check takes at most one excerpt, at the first unit that it must read or test.
  bool may_excerpt_;
  std::vector<PassedUnit> excerpted_;
  std::optional<Excerpt> excerpt_;
  Text served_;  // by the excerpt
};

}  // namespace lfdb
