#include "query/reach.h"

namespace lfdb {

Reach::Reach(std::span<const ConstantId> starts, Neighbours neighbours) {
  const auto visit = [&](ConstantId id, ConstantId parent, std::uint32_t steps) {
    if (parents_.try_emplace(id, parent, steps).second) order_.push_back(id);
  };
  for (const ConstantId start : starts) visit(start, ConstantId::None, 0);
  // NOLINTNEXTLINE(modernize-loop-convert): visiting appends.
  for (std::size_t i = 0; i < order_.size(); ++i) {
    const ConstantId id = order_[i];
    const std::uint32_t steps = distance(id) + 1;
    for (const ConstantId next : neighbours(id)) visit(next, id, steps);
  }
}

std::vector<ConstantId> Reach::path_to(ConstantId id) const {
  std::vector<ConstantId> path;
  for (; id != ConstantId::None; id = parents_.at(id).first) path.push_back(id);
  std::ranges::reverse(path);
  return path;
}

}  // namespace lfdb
