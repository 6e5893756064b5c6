#include "metatheory/coverage/pattern_index.h"

#include <algorithm>

namespace lfdb::metatheory {
namespace {

constexpr std::size_t kFewPatterns = 16;
constexpr std::size_t kMostNodesSearched = 256;

// The numbers of the arguments that lead from the goal to a place.
using ArgumentPath = std::vector<std::uint32_t>;

bool is_rigid_constant(const Unknowns& unknowns, const Node& node) {
  return node.form == Form::Constant && unknowns.is_rigid(node, 0);
}

bool find_place(const Unknowns& unknowns, TermSpan arguments, std::uint32_t unknown,
                ArgumentPath& path, std::size_t& searched) {
  for (std::uint32_t i = 0; i < arguments.size() && ++searched < kMostNodesSearched; ++i) {
    const Node node = unknowns.terms()[unknowns.resolve(arguments[i], 0)];
    path.push_back(i);
    if (node.arity == 0 && unknowns.flexible_head(node, 0) == unknown) return true;
    if (is_rigid_constant(unknowns, node) &&
        find_place(unknowns, node.children(), unknown, path, searched))
      return true;
    path.pop_back();
  }
  return false;
}

ConstantId constant_at(const Unknowns& unknowns, TermSpan arguments, const ArgumentPath& path) {
  ConstantId found = ConstantId::None;
  for (const std::uint32_t step : path) {
    if (step >= arguments.size()) return ConstantId::None;
    const Node node = unknowns.terms()[arguments[step]];
    if (!is_rigid_constant(unknowns, node)) return ConstantId::None;
    found = node.constant();
    arguments = node.children();
  }
  return found;
}

}  // namespace

PatternIndex::PatternIndex(const Unknowns& unknowns, TermSpan goal, std::uint32_t unknown,
                           const Patterns& patterns)
    : all_(patterns) {
  ArgumentPath path;
  std::size_t searched = 0;
  if (patterns.size() <= kFewPatterns || !find_place(unknowns, goal, unknown, path, searched))
    return;
  for (const Pattern* pattern : patterns) {
    const ConstantId constant = constant_at(unknowns, pattern->arguments, path);
    (constant == ConstantId::None ? others_ : by_constant_[constant]).push_back(pattern);
  }
}

PatternIndex::Patterns PatternIndex::for_head(const Case::Head& head) const {
  if (by_constant_.empty() || head.kind != Case::Head::Kind::Constant) return all_;
  const auto own = by_constant_.find(ConstantId{head.number});
  if (own == by_constant_.end()) return others_;
  Patterns merged;
  std::ranges::merge(own->second, others_, std::back_inserter(merged));
  return merged;
}

}  // namespace lfdb::metatheory
