#include "certifier/subordination.h"

#include <algorithm>
#include <utility>

namespace lfdb::certifier {

Subordination::Family& Subordination::entry(ConstantId family) {
  if (families_.size() <= slot(family)) families_.resize(std::size_t{slot(family)} * 3 / 2 + 1);
  return families_[slot(family)];
}

void Subordination::add(ConstantId lower, ConstantId upper) {
  const Time number = now();
  entry(lower).first_up = std::min(entry(lower).first_up, number);
  edges_.push_back({slot(lower), slot(upper), std::exchange(entry(lower).last_up, number), kNever});
  edges_.back().previous_down = std::exchange(entry(upper).last_down, number);
}

bool Subordination::holds(ConstantId lower, ConstantId upper, Time time) {
  if (lower == upper) return true;
  if (entry(lower).first_up >= time || entry(upper).last_down == kNever) return false;
  const auto [place, is_new] = ancestors_.try_emplace(lower);
  Ancestors& ancestors = place->second;
  if (is_new) ancestors = {slot(lower), {0}, entry(lower).first_up};
  if (ancestors.since(slot(upper)) == kNever) catch_up(ancestors, time);
  return ancestors.since(slot(upper)) <= time;
}

void Subordination::Ancestors::set(std::uint32_t family, Time time) {
  if (family < first) times.insert(times.begin(), std::exchange(first, family) - family, kNever);
  if (family - first >= times.size()) times.resize(family - first + 256, kNever);
  times[family - first] = time;
}

// The first edge that is not accounted for and leads from an ancestor to another family; or `time`.
Subordination::Time Subordination::next_way_up(const Ancestors& ancestors, Time time) const {
  const auto found =
      std::find_if(edges_.begin() + ancestors.seen, edges_.begin() + time, [&](const Edge& edge) {
        return ancestors.since(edge.lower) != kNever && ancestors.since(edge.upper) == kNever;
      });
  return static_cast<Time>(found - edges_.begin());
}

void Subordination::catch_up(Ancestors& ancestors, Time time) const {
  std::vector<std::uint32_t> reached;
  for (; ancestors.seen < time; ++ancestors.seen) {
    ancestors.seen = next_way_up(ancestors, time);
    if (ancestors.seen == time) return;
    const Edge& edge = edges_[ancestors.seen];
    for (reached = {edge.upper}; !reached.empty();) {
      const std::uint32_t family = reached.back();
      reached.pop_back();
      if (ancestors.since(family) != kNever) continue;
      ancestors.set(family, ancestors.seen + 1);
      if (families_[family].first_up >= ancestors.seen) continue;
      for (std::uint32_t up = families_[family].last_up; up != kNever;
           up = edges_[up].previous_up) {
        if (up < ancestors.seen) reached.push_back(edges_[up].upper);
      }
    }
  }
}

// All that is below a frozen family is frozen, so the walk stops at one.
void Subordination::freeze(ConstantId family, std::uint32_t reason) {
  if (entry(family).frozen_by != 0) return;
  entry(family).frozen_by = reason;
  for (std::vector<std::uint32_t> reached = {slot(family)}; !reached.empty();) {
    std::uint32_t down = families_[reached.back()].last_down;
    reached.pop_back();
    for (; down != kNever; down = edges_[down].previous_down) {
      Family& lower = families_[edges_[down].lower];
      if (lower.frozen_by != 0) continue;
      lower.frozen_by = reason;
      reached.push_back(edges_[down].lower);
    }
  }
}

std::vector<ConstantId> Subordination::thaw(ConstantId family) {
  std::vector<ConstantId> thawed;
  for (std::vector<std::uint32_t> reached = {slot(family)}; !reached.empty();) {
    const ConstantId next{reached.back() - 1};
    reached.pop_back();
    if (std::exchange(entry(next).frozen_by, 0) == 0) continue;
    if (next != kNumbers) thawed.push_back(next);
    for (std::uint32_t up = entry(next).last_up; up != kNever; up = edges_[up].previous_up)
      reached.push_back(edges_[up].upper);
  }
  return thawed;
}

}  // namespace lfdb::certifier
