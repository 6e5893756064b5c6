// Finds the stored units that still stand, and adds them to the library.
//
// While a check is *in step* with the library's last snapshot, having chosen the same units so far,
// the next of those stands if its key recurs and it asked no oracle. Its names are then not even
// loaded until something has to be read, so a check of unchanged files only hashes them.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "check/check_state.h"
#include "check/claim_checker.h"

namespace lfdb {

class UnitReuse {
 public:
  struct Found {
    RowId unit;
    std::vector<Summary::Warning> warnings;
  };

  UnitReuse(CheckState& state, ClaimChecker& claims);

  // Call for each unit of the base, in order.
  void inherit(RowId unit) { follow(unit); }
  std::optional<Found> find(const Address& key);
  // Completes the environment. Call before reading it.
  void catch_up();
  // The same, before a unit that is not a stored one.
  void diverge();

 private:
  std::optional<Found> find_in_step(const Address& key);
  std::optional<Found> try_unit(RowId unit, std::string_view stored_conditions);
  void follow(RowId unit);

  CheckState& state_;
  EarlierWork& earlier_;
  ClaimChecker& claims_;
  std::deque<RowId> expected_;  // the rest of the last snapshot; empty once out of step
  std::vector<std::pair<RowId, std::string>> unloaded_;  // with their summaries
  bool has_reserved_ = false;
};

}  // namespace lfdb
