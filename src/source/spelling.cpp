#include "source/spelling.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include <fmt/core.h>

namespace lfdb {
namespace {

constexpr std::size_t kLongestName = 200;

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string_view nearest(std::string_view name, std::span<const std::string_view> candidates) {
  if (name.size() < 2 || name.size() > kLongestName) return {};
  const std::size_t allowed = std::clamp<std::size_t>(name.size() / 3, 1, 3);
  std::pair<std::size_t, std::string_view> best(allowed + 1, "");
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > name.size() + allowed || name.size() > candidate.size() + allowed)
      continue;
    if (candidate.starts_with('%') && !name.starts_with('%')) continue;  // no source can write it
    best = std::min(best, {edit_distance(name, candidate), candidate});
  }
  return best.second;
}

std::string hint_for(std::string_view name) {
  return name.empty() ? "" : fmt::format("did you mean `{}`?", name);
}

}  // namespace

std::string spelling_hint(std::string_view name, std::span<const std::string_view> candidates) {
  return hint_for(nearest(name, candidates));
}

void suggest(Problem& problem, std::string_view name,
             std::span<const std::string_view> candidates) {
  problem.replacement = nearest(name, candidates);
  problem.hint = hint_for(problem.replacement);
}

}  // namespace lfdb
