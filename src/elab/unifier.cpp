#include "elab/unifier.h"

#include "elab/abstraction.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::uint32_t kNotAParameter = UINT32_MAX;

bool is_solved(const Value* value) {
  return value->tag == Tag::Meta && value->variable->solution != nullptr;
}

bool is_stand_in(const Value* meta) { return meta->variable->type.expression == nullptr; }

}  // namespace

bool Unifier::unify(Value* left, Value* right, Span origin) {
  origin_ = origin;
  steps_ = 0;
  refuted_ = nullptr;
  unsolved_.reset();
  if (!equated_.empty()) equated_.clear();
  return equate(left, right) && propagate();
}

bool Unifier::propagate() {
  while (propagated_ != solutions_) {
    propagated_ = solutions_;
    // NOLINTNEXTLINE(modernize-loop-convert): retrying appends.
    for (std::size_t i = 0; i < postponed_.size(); ++i) {
      Equation& equation = *postponed_[i];
      if (equation.settled == nullptr &&
          (is_solved(equation.left) || is_solved(equation.right) || can_compute(equation)) &&
          !retry(equation))
        return false;
    }
  }
  return true;
}

bool Unifier::retry(Equation& equation) {
  evaluator_.assign(equation.settled, equation.left);
  const Span outer = std::exchange(origin_, equation.origin);
  equated_.clear();
  const bool result = equation.kind == Equation::Kind::Comparison
                          ? require(equation.left)
                          : equate(equation.left, equation.right);
  origin_ = outer;
  if (!result) refuted_ = &equation;
  return result;
}

const Unifier::Equation* Unifier::retry_all() {
  unsolved_.reset();
  for (std::size_t before = SIZE_MAX; before != solutions_;) {
    before = solutions_;
    // NOLINTNEXTLINE(modernize-loop-convert): retrying may append.
    for (std::size_t i = 0, count = postponed_.size(); i < count; ++i) {
      if (postponed_[i]->settled == nullptr && !retry(*postponed_[i])) return postponed_[i];
    }
  }
  return nullptr;
}

const Unifier::Equation* Unifier::first_waiting() const {
  const auto found = std::ranges::find(postponed_, nullptr, &Equation::settled);
  return found == postponed_.end() ? nullptr : *found;
}

void Unifier::postpone(Value* left, Value* right, Equation::Kind kind) {
  postponed_.push_back(evaluator_.arena().make(Equation{left, right, origin_, kind}));
}

void Unifier::rollback(const Checkpoint& checkpoint) {
  evaluator_.rollback(checkpoint.evaluator);
  postponed_.resize(checkpoint.postponed);
}

void Unifier::solve(Variable* meta, Value* solution) {
  evaluator_.solve(meta, solution);
  ++solutions_;
}

bool Unifier::equate(Value* left, Value* right) {
  left = evaluator_.force(left);
  right = evaluator_.force(right);
  if (left == right) return true;
  const bool shared = ++steps_ > kStepsBeforeSharing;
  if (shared && equated_.contains({left, right})) return true;
  guard_stack();
  bool result = false;
  if (left->tag == Tag::Lambda || right->tag == Tag::Lambda) {
    Value* argument = evaluator_.argument_for(left->tag == Tag::Lambda ? left : right);
    const Values spine = evaluator_.keep({&argument, 1});
    result = equate(evaluator_.apply(left, spine), evaluator_.apply(right, spine));
  } else if (computes_ && !comparing_ &&
             (arithmetic.is_operation(left) || arithmetic.is_operation(right))) {
    result = arithmetic.is_operation(left) ? equate_operation(left, right)
                                           : equate_operation(right, left);
  } else if (comparing_ || (left->tag != Tag::Meta && right->tag != Tag::Meta)) {
    result = equate_rigid(left, right);
  } else if (left->tag == right->tag) {
    result = equate_metas(left, right);
  } else {
    result = left->tag == Tag::Meta ? equate_meta(left, right) : equate_meta(right, left);
  }
  if (!result && !computes_) note_failure(left, right);
  if (shared && result) equated_.emplace(left, right);
  return result;
}

bool Unifier::equate_rigid(Value* left, Value* right) {
  if (left->tag == Tag::Key || right->tag == Tag::Key) return left->tag == right->tag;
  if (left->tag == right->tag && left->id == right->id) {
    if (left->tag == Tag::Pi) {
      if (!equate(left->domain(), right->domain())) return false;
      Value* argument = evaluator_.argument_for(left);
      return equate(evaluator_.open(left, argument), evaluator_.open(right, argument));
    }
    if (left->tag == Tag::Leaf) return left->name == nullptr || *left->name == *right->name;
    if (!evaluator_.is_lax(left)) return equate_spines(left, right);
    return already_equal(left, right) || equate(evaluator_.unfold(left), evaluator_.unfold(right));
  }
  const bool left_folded = evaluator_.is_folded(left);
  const bool right_folded = evaluator_.is_folded(right);
  // Where two definitions meet, their arguments become the metas' solutions as they are written.
  const bool may_meet =
      left_folded && right_folded && (left->has(Value::kHasMeta) || right->has(Value::kHasMeta));
  const auto unfold = [&](const Value* value) {
    return may_meet ? evaluator_.unfold(value) : evaluator_.unfold_past_aliases(value);
  };
  if (left_folded && (!right_folded || left->id > right->id)) return equate(unfold(left), right);
  return right_folded && equate(left, unfold(right));
}

bool Unifier::equate_spines(const Value* left, const Value* right) {
  return std::ranges::equal(left->spine(), right->spine(),
                            [this](Value* a, Value* b) { return equate(a, b); });
}

// Whether two spines are equal without solving any meta.
bool Unifier::already_equal(const Value* left, const Value* right) {
  const bool outer = std::exchange(comparing_, true);
  const bool result = equate_spines(left, right);
  comparing_ = outer;
  return result;
}

bool Unifier::equate_metas(Value* left, Value* right) {
  if (left->variable == right->variable) return equate_meta_with_itself(left, right);
  // Either meta could be solved by the other. A stand-in goes first, since it has no type and must
  // not survive. Then the one with more arguments, since the other is less likely to need pruning.
  const auto rank = [](const Value* meta) {
    return std::tuple(is_stand_in(meta), meta->arity, meta->id);
  };
  if (rank(left) < rank(right)) std::swap(left, right);
  Pattern pattern;
  if (is_pattern(left->spine(), pattern)) return assign(left, pattern, right);
  if (is_pattern(right->spine(), pattern)) return assign(right, pattern, left);
  postpone(left, right);
  return true;
}

bool Unifier::equate_meta_with_itself(Value* left, Value* right) {
  Pattern first;
  Pattern second;
  const bool left_is_pattern = is_pattern(left->spine(), first);
  const bool right_is_pattern = is_pattern(right->spine(), second);
  if (!left_is_pattern || !right_is_pattern) {
    if (already_equal(left, right)) return true;
    if ((left_is_pattern && prune_absent(left, first, right)) ||
        (right_is_pattern && prune_absent(right, second, left))) {
      return equate(left, right);
    }
    postpone(left, right);
    return true;
  }
  if (first == second) return true;
  std::vector<bool> keep(first.size());
  for (std::size_t i = 0; i < keep.size(); ++i) keep[i] = first[i] == second[i];
  return prune(*this, left, keep, nullptr);
}

// `meta` must equal `other`, so it cannot use a parameter that does not occur in `other`. Prunes
// those, and returns whether there were any.
bool Unifier::prune_absent(const Value* meta, const Pattern& pattern, Value* other) {
  std::vector<bool> keep;
  for (const std::uint32_t& serial : pattern) {
    keep.push_back(serial == 0 ||
                   Abstraction(*this, {&serial, 1}, nullptr).keeping_others(other)->loose > 0);
  }
  return std::ranges::find(keep, false) != keep.end() && prune(*this, meta, keep, nullptr);
}

bool Unifier::equate_meta(Value* meta, Value* other) {
  if (Pattern pattern; is_pattern(meta->spine(), pattern)) return assign(meta, pattern, other);
  // `other` may unfold to a pattern, which can then be solved.
  if (evaluator_.is_lax(other)) return equate(meta, evaluator_.unfold(other));
  postpone(meta, other);
  return true;
}

bool Unifier::assign(Value* meta, const Pattern& pattern, Value* other) {
  Abstraction abstraction(*this, pattern, meta->variable);
  // If `other` is a meta that is not a pattern, pruning would put a stand-in for all of it and
  // leave the same equation. If it is a definition that is not strict, unfolding may remove the
  // need.
  Pattern others;
  const bool lax = evaluator_.is_lax(other);
  const bool flexible = other->tag == Tag::Meta && !is_pattern(other->spine(), others);
  Value* solution = lax || flexible ? abstraction.without_pruning(other) : abstraction.of(other);
  if (solution == nullptr) {
    if (lax) return equate(meta, evaluator_.unfold(other));
    if (flexible) postpone(other, meta);
    return flexible;
  }
  // Pruning another meta abstracts over that meta's type, which may mention this one and prune it.
  if (meta->variable->solution != nullptr) return equate(meta, other);
  solve_by_abstraction(meta, pattern, solution);
  return true;
}

void Unifier::solve_by_abstraction(Value* meta, const Pattern& pattern, Value* body) {
  for (std::size_t i = pattern.size(); i-- > 0;) {
    body = evaluator_.lambda(body, pattern[i] == 0 ? Value::kSealed : 0, nullptr);
  }
  solve(meta->variable, body);
}

bool Unifier::guess(absl::FunctionRef<bool(const Variable*)> is_free) {
  const auto attempt = [&](Value* meta, Value* other) {
    if (meta->tag != Tag::Meta || is_solved(meta) || !is_free(meta->variable)) return false;
    Pattern arguments;
    for (Value* item : meta->spine()) arguments.push_back(contracted_parameter(item));
    Value* body = Abstraction(*this, arguments, meta->variable).without_pruning(other);
    if (body != nullptr) solve_by_abstraction(meta, arguments, body);
    return body != nullptr;
  };
  return std::ranges::any_of(postponed_, [&](const Equation* equation) {
    return equation->settled == nullptr &&
           (attempt(equation->left, equation->right) || attempt(equation->right, equation->left));
  });
}

bool Unifier::is_pattern(Values spine, Pattern& pattern) {
  pattern.clear();
  std::uint32_t highest = 0;
  for (Value* item : spine) {
    const std::uint32_t serial = contracted_parameter(item);
    if (serial == kNotAParameter) return false;
    if (serial != 0 && serial <= highest && std::ranges::find(pattern, serial) != pattern.end()) {
      return false;
    }
    highest = std::max(highest, serial);
    pattern.push_back(serial);
  }
  return true;
}

// The serial number of the parameter that `value` is an eta-expansion of; 0 for a key; otherwise
// `kNotAParameter`.
std::uint32_t Unifier::contracted_parameter(Value* value) {
  if (value->tag == Tag::Parameter && value->arity == 0) return value->id;
  guard_stack();
  Pattern bound;
  for (value = evaluator_.force(value); value->tag == Tag::Lambda || evaluator_.is_lax(value);
       value = evaluator_.force(value)) {
    if (value->tag == Tag::Lambda) {
      Value* argument = evaluator_.argument_for(value);
      bound.push_back(argument->id);
      value = evaluator_.open(value, argument);
    } else {
      value = evaluator_.unfold(value);
    }
  }
  if (value->is_bare_key()) return 0;
  const bool expansion =
      value->tag == Tag::Parameter && std::ranges::find(bound, value->id) == bound.end() &&
      std::ranges::equal(value->spine(), bound, [this](Value* item, std::uint32_t serial) {
        return contracted_parameter(item) == serial;
      });
  return expansion ? value->id : kNotAParameter;
}

}  // namespace lfdb
