// The bound variables of a statement, while its outline is made.
#pragma once

#include <vector>

#include "import/outline.h"

namespace lfdb {

class VariableScopes {
 public:
  explicit VariableScopes(Outline& outline) : outline_(outline) {}

  // Adds the mention that is to bind a variable, and returns its number.
  std::uint32_t add_binder(Span span) {
    const auto number = static_cast<std::uint32_t>(outline_.mentions.size());
    outline_.mentions.push_back({span, Mention::Kind::Variable, Namespace::Constants, number});
    return number;
  }
  void enter(std::string_view name, std::uint32_t binder) {
    entered_.emplace_back(name, std::exchange(binders_[name], binder));
  }
  std::size_t size() const { return entered_.size(); }
  void leave_to(std::size_t size) {
    for (; entered_.size() > size; entered_.pop_back())
      binders_[entered_.back().first] = entered_.back().second;
  }
  // Adds a mention if the name is bound.
  bool add_use(std::string_view name, Span span) {
    const auto found = binders_.find(name);
    if (found == binders_.end() || !found->second) return false;
    outline_.mentions.push_back(
        {span, Mention::Kind::Variable, Namespace::Constants, *found->second});
    return true;
  }

 private:
  Outline& outline_;
  absl::flat_hash_map<std::string_view, std::optional<std::uint32_t>> binders_;
  std::vector<std::pair<std::string_view, std::optional<std::uint32_t>>>
      entered_;  // with what each shadows
};

}  // namespace lfdb
