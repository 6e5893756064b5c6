// The part of the unifier that meets operators and comparisons. It computes, and solves nothing.
#include "elab/abstraction.h"
#include "elab/unifier.h"

namespace lfdb {

// A meta takes an operation as it stands, so that the kernel can still check the proof.
bool Unifier::equate_operation(Value* operation, Value* other) {
  if (Pattern pattern; other->tag == Tag::Meta && is_pattern(other->spine(), pattern)) {
    if (Value* body = Abstraction(*this, pattern, other->variable).without_pruning(operation)) {
      solve_by_abstraction(other, pattern, body);
      return true;
    }
  }
  comparing_ = true;
  const bool is_same = equate(operation, other);
  comparing_ = false;
  if (is_same) return true;
  Value* left = arithmetic.literal(operation);
  Value* right = arithmetic.is_operation(other) ? arithmetic.literal(other) : other;
  if (left == nullptr || right == nullptr) {
    postpone(operation, other, Equation::Kind::Operation);
    return true;
  }
  if (computed_ == nullptr) evaluator_.assign(computed_, operation);
  return equate(left, right);
}

bool Unifier::require(Value* comparison) {
  const std::optional<bool> holds = arithmetic.holds(comparison);
  if (!holds) postpone(comparison, comparison, Equation::Kind::Comparison);
  return holds.value_or(true);
}

bool Unifier::can_compute(const Equation& equation) {
  if (equation.kind == Equation::Kind::Comparison)
    return arithmetic.holds(equation.left).has_value();
  return equation.kind == Equation::Kind::Operation &&
         arithmetic.literal(equation.left) != nullptr &&
         (!arithmetic.is_operation(equation.right) ||
          arithmetic.literal(equation.right) != nullptr);
}

const Unifier::Equation* Unifier::first_constraint() const {
  const auto found = std::ranges::find_if(postponed_, [](const Equation* equation) {
    return equation->settled == nullptr && equation->kind != Equation::Kind::Pattern;
  });
  return found == postponed_.end() ? nullptr : *found;
}

// Two different values are an ordinary mismatch.
void Unifier::note_failure(Value* left, Value* right) {
  if (comparing_ || (!arithmetic.is_operation(left) && !arithmetic.is_operation(right))) return;
  const Value* first = arithmetic.literal(left);
  const Value* second = arithmetic.literal(right);
  const bool differ = first != nullptr && second != nullptr && !already_equal(first, second);
  unsolved_ = differ ? std::nullopt : std::optional(Equation{left, right, origin_});
}

}  // namespace lfdb
