// Breadth-first search over declarations, which also yields a shortest path to each.
#pragma once

#include "store/graph.h"

namespace lfdb {

class Reach {
 public:
  using Neighbours = absl::FunctionRef<std::vector<ConstantId>(ConstantId)>;

  Reach(std::span<const ConstantId> starts, Neighbours neighbours);

  // Nearest first, beginning with the starts.
  const std::vector<ConstantId>& order() const { return order_; }
  bool contains(ConstantId id) const { return parents_.contains(id); }
  // From a start to `id`, both included.
  std::vector<ConstantId> path_to(ConstantId id) const;
  // None for a start.
  ConstantId parent(ConstantId id) const { return parents_.at(id).first; }
  std::uint32_t distance(ConstantId id) const { return parents_.at(id).second; }

 private:
  std::vector<ConstantId> order_;
  absl::flat_hash_map<ConstantId, std::pair<ConstantId, std::uint32_t>> parents_;
};

}  // namespace lfdb
