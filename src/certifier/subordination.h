// Which families' terms can occur in which, and which families are closed to additions.
//
// Only the direct edges are kept. The closure is computed for the few families that are asked
// about, and remembers when each fact arose, so it can also answer for an earlier time.
#pragma once

#include <vector>

#include "certifier/statement.h"

namespace lfdb::certifier {

class Subordination {
 public:
  // How many edges there are.
  using Time = std::uint32_t;

  Time now() const { return static_cast<Time>(edges_.size()); }
  void add(ConstantId lower, ConstantId upper);
  // Whether a term of `lower` can occur in one of `upper`, or is one.
  bool holds(ConstantId lower, ConstantId upper, Time time);

  // Closes the family and all below it. `reason` is not 0.
  void freeze(ConstantId family, std::uint32_t reason);
  // Reopens the family and all above it, and returns those that were closed.
  std::vector<ConstantId> thaw(ConstantId family);
  // 0 if it is open.
  std::uint32_t frozen_by(ConstantId family) const {
    return slot(family) < families_.size() ? families_[slot(family)].frozen_by : 0;
  }

 private:
  static constexpr std::uint32_t kNever = UINT32_MAX;
  struct Edge {
    std::uint32_t lower;
    std::uint32_t upper;
    std::uint32_t previous_up;    // the edge before it from `lower`
    std::uint32_t previous_down;  // the edge before it into `upper`
  };
  struct Family {
    std::uint32_t last_up = kNever;
    std::uint32_t last_down = kNever;
    std::uint32_t first_up = kNever;
    std::uint32_t frozen_by = 0;
  };
  // The families above one, each with the time from which it has been.
  struct Ancestors {
    Time since(std::uint32_t family) const {
      return family - first < times.size() ? times[family - first] : kNever;
    }
    void set(std::uint32_t family, Time time);

    std::uint32_t first = 0;
    std::vector<Time> times;
    Time seen = 0;  // the edges before this are accounted for
  };

  // `kNumbers` has the first.
  static std::uint32_t slot(ConstantId family) { return index_of(family) + 1; }
  Family& entry(ConstantId family);
  Time next_way_up(const Ancestors& ancestors, Time time) const;
  void catch_up(Ancestors& ancestors, Time time) const;

  std::vector<Edge> edges_;
  std::vector<Family> families_;
  absl::flat_hash_map<ConstantId, Ancestors> ancestors_;
};

}  // namespace lfdb::certifier
