// A map whose keys start with a term.
//
// In a large proof most lookups in a hash table miss the cache, but a short-lived table cannot
// afford an array. So once the table is large enough to pay for a slot for every handle, each
// term's first entry moves there.
#pragma once

#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "term/term.h"

namespace lfdb {

template <typename Rest, typename Value>
class TermTable {
 public:
  explicit TermTable(const Terms& terms) : terms_(terms) {}

  std::optional<Value> find(Term term, Rest rest) const {
    if (!firsts_.empty()) {
      if (index_of(term) >= firsts_.size() || !firsts_[index_of(term)].is_used) return std::nullopt;
      if (const First& first = firsts_[index_of(term)]; first.rest == rest) return first.value;
    }
    const auto found = others_.find({term, rest});
    return found == others_.end() ? std::nullopt : std::optional(found->second);
  }

  // A key keeps the first value that it is given.
  void insert(Term term, Rest rest, Value value) {
    if (firsts_.empty() && others_.size() * kHandlesForEachEntry > terms_.size()) {
      firsts_.resize(terms_.size());
      for (const auto& [key, old] : std::exchange(others_, {})) insert(key.first, key.second, old);
    }
    if (!firsts_.empty()) {
      if (index_of(term) >= firsts_.size()) firsts_.resize(terms_.size() + terms_.size() / 8);
      if (First& first = firsts_[index_of(term)]; !first.is_used) {
        first = {rest, value, true};
        return;
      }
    }
    others_.try_emplace({term, rest}, value);
  }

  void clear() {
    firsts_.clear();
    others_.clear();
  }
  // The same, in time for `keys` alone, which has the term of every key.
  void clear(TermSpan keys) {
    for (const Term term : firsts_.empty() ? TermSpan() : keys) firsts_[index_of(term)] = {};
    others_.clear();
  }

 private:
  static constexpr std::size_t kHandlesForEachEntry = 32;
  struct First {
    [[no_unique_address]] Rest rest{};
    Value value{};
    bool is_used = false;
  };

  const Terms& terms_;
  LargeVector<First> firsts_;  // by handle; if there are any, a term in `others_` has one
  absl::flat_hash_map<std::pair<Term, Rest>, Value> others_;
};

}  // namespace lfdb
