// Γ, together with the locks that enclose the term being checked.
#pragma once

#include <tuple>
#include <vector>

#include "term/term.h"

namespace lfdb {

// An enclosing lock, which the Nested·Unlock rules may use.
struct Guard {
  Term unlock;          // the unlock it permits, in the context of its body
  std::uint32_t outer;  // how many variables are bound outside it
  std::uint32_t inner;  // the same, with its witness
  bool in_family;
  std::uint32_t around;  // the next visible guard outwards
};

class Context {
 public:
  static constexpr std::uint32_t kNoGuard = UINT32_MAX;

  Context() {
    types_.reserve(32);
    changes_.reserve(32);
  }

  // Undoes, when it dies, every change made to the context in its lifetime.
  class Frame {
   public:
    explicit Frame(Context& context)
        : context_(context),
          variables_(context.types_.size()),
          guards_(context.guards_.size()),
          innermost_(context.innermost_),
          changes_(context.changes_.size()) {}
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame() {
      context_.types_.resize(variables_);
      context_.guards_.resize(guards_);
      context_.innermost_ = innermost_;
      context_.changes_.resize(changes_);
      context_.keyed_ = std::min(context_.keyed_, changes_);
    }

   private:
    Context& context_;
    std::size_t variables_;
    std::size_t guards_;
    std::uint32_t innermost_;
    std::size_t changes_;
  };

  std::uint32_t size() const { return static_cast<std::uint32_t>(types_.size()); }
  TermSpan types() const { return types_; }
  // The type of a variable, in the context before that variable.
  Term type_of(std::uint32_t index) const { return types_[types_.size() - 1 - index]; }
  std::uint32_t innermost_guard() const { return innermost_; }
  const Guard& guard(std::uint32_t number) const { return guards_[number]; }
  // Contexts with one key have the same variables and the same visible guards.
  std::uint32_t key() const {
    for (; keyed_ < changes_.size(); ++keyed_) {
      Change& change = changes_[keyed_];
      const std::uint32_t before = keyed_ == 0 ? 0 : changes_[keyed_ - 1].key;
      change.key =
          keys_.try_emplace({before, change.step, change.operand}, keys_.size() + 1).first->second;
    }
    return changes_.empty() ? 0 : changes_.back().key;
  }

  void bind(Term type) {
    types_.push_back(type);
    changes_.push_back({Step::Bind, index_of(type)});
  }
  // A witness lock binds its variable first.
  void add_guard(Term unlock, bool binds, bool in_family) {
    guards_.push_back({unlock, size() - (binds ? 1 : 0), size(), in_family, innermost_});
    innermost_ = static_cast<std::uint32_t>(guards_.size() - 1);
    changes_.push_back({Step::Guard, index_of(unlock)});
  }
  void hide_guards_inside(std::uint32_t number) {
    innermost_ = number;
    changes_.push_back({Step::Hide, number});
  }

 private:
  enum class Step : std::uint8_t { Bind, Guard, Hide };

  struct Change {
    Step step;
    std::uint32_t operand;
    std::uint32_t key = 0;  // of the context that it leads to
  };

  std::vector<Term> types_;
  std::vector<Guard> guards_;
  std::uint32_t innermost_ = kNoGuard;
  // Most contexts are never asked for their key, so only the first `keyed_` changes have one.
  mutable std::vector<Change> changes_;
  mutable std::size_t keyed_ = 0;
  mutable absl::flat_hash_map<std::tuple<std::uint32_t, Step, std::uint32_t>, std::uint32_t> keys_;
};

}  // namespace lfdb
