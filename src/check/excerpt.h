// As much of the earlier units as one text can reach, so that an edit in a very large library need
// not load them all.
//
// It has each constant and block that the text names, and is closed: with a constant come those
// that its terms mention, its notes, its clauses, the families below it, and the claims on it with
// all that those mention. So reading the text gets the same answers as from the whole library, but
// for what `suffices_for` tests.
#pragma once

#include <map>

#include "check/unit_brief.h"
#include "store/earlier_work.h"

namespace lfdb {

// What is kept of a unit that has been passed over unloaded.
struct PassedUnit {
  RowId unit;
  std::string names;  // as in its brief
  std::string additions;
  bool has_claims;
};

class Excerpt {
 public:
  // The units are the first of a library, and none has a `%thaw`.
  Excerpt(EarlierWork& earlier, std::span<const PassedUnit> units);

  // False if the names reach a predicate, or more than `most` constants.
  bool choose(std::span<const std::string_view> names, std::size_t most);
  // Adds its part of each unit in turn. `replay` gets what is left of the journal.
  void load(Environment& environment, absl::FunctionRef<void(const TheoryRecord&)> replay) const;
  // Whether the text, which has given this unit, would give the same after the whole library.
  bool suffices_for(const Summary& summary, const std::optional<TheoryRecord>& theory);

 private:
  using Topic = metatheory::Journal::Topic;
  struct Opened {
    std::string bytes;
    Summary summary;  // points into them
    std::optional<TheoryRecord> theory;
  };

  bool choose_named(std::span<const std::string_view> names, std::size_t most);
  void choose_all_of(const Opened& unit);
  bool follow(const Topic& topic);
  void want(const Topic& topic);
  const Opened& open(std::size_t position);
  void link(const Topic& from, const Topic& to) { leads_to_[kept(from)].push_back(kept(to)); }
  Topic kept(const Topic& topic) { return {texts_.copy(topic.text), topic.is_block}; }
  bool has(const Address& constant) const { return wanted_.contains(Topic{constant.view()}); }
  // Positions are in `units_`.
  std::optional<std::size_t> position_of(const Address& constant);

  EarlierWork& earlier_;
  std::span<const PassedUnit> units_;
  absl::flat_hash_map<RowId, std::size_t> positions_;
  absl::flat_hash_map<std::uint32_t, std::vector<std::size_t>> adding_to_;  // by fingerprint

  // Of the units that have been opened.
  std::map<std::size_t, Opened> opened_;
  absl::flat_hash_map<Address, std::pair<std::size_t, Role>> declared_;
  absl::flat_hash_map<Topic, absl::InlinedVector<Topic, 2>> leads_to_;

  Arena texts_;
  absl::flat_hash_set<Topic> wanted_;
  std::vector<Topic> unfollowed_;
};

}  // namespace lfdb
