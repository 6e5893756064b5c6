// Higher-order pattern unification, up to eta and definitions, with pruning. An equation outside
// the pattern fragment waits until one of its heads is solved.
//
// A *pattern* is a meta applied to distinct parameters. `F x y = M` then has the most general
// solution `F = [x] [y] M`, if M mentions neither F nor any other parameter. To *prune* a meta in M
// is to make it independent of such a parameter.
#pragma once

#include <absl/functional/function_ref.h>

#include "elab/arithmetic.h"

namespace lfdb {

class Naming;

class Unifier {
 public:
  struct Equation {
    // The last two are *constraints*, which wait for values. A comparison is on both sides.
    enum class Kind : std::uint8_t { Pattern, Operation, Comparison };

    Value* left;
    Value* right;
    Span origin;
    Kind kind = Kind::Pattern;
    Value* settled =
        nullptr;  // not null once it has been retried; a pointer, so that the trail can undo it
  };
  struct Checkpoint {
    Evaluator::Checkpoint evaluator;
    std::size_t postponed;
  };

  explicit Unifier(Evaluator& evaluator) : arithmetic(evaluator), evaluator_(evaluator) {}

  Evaluator& evaluator() const { return evaluator_; }
  void reset() {
    postponed_.clear();
    comparing_ = false;
    computes_ = false;
    computed_ = nullptr;
  }

  // Both are values of one classifier, or classifiers. A failure may leave metas solved.
  bool unify(Value* left, Value* right, Span origin = {});
  // The waiting equation that made the last `unify` fail, if one did.
  const Equation* refuted() const { return refuted_; }
  // Retries the waiting equations whose head has been solved since. False if one fails.
  bool propagate();
  // Tries every waiting equation until none moves. Returns one that fails, or null.
  const Equation* retry_all();
  const Equation* first_waiting() const;
  // Gives some solution, not a most general one, to a waiting equation whose meta `is_free`.
  // Returns whether it found such an equation.
  bool guess(absl::FunctionRef<bool(const Variable*)> is_free);
  void postpone(Value* left, Value* right, Equation::Kind kind = Equation::Kind::Pattern);

  // constraints.cpp. At first an operation equals only the same operation, as in the kernel. After
  // this, and until `reset`, it equals its value.
  void start_computing() { computes_ = true; }
  bool is_computing() const { return computes_; }
  // The first operation that had to be computed, or null.
  Value* computed() const { return computed_; }
  // False if the comparison is. Without values, it waits.
  bool require(Value* comparison);
  const Equation* first_constraint() const;
  // The equation with an operation that made the last `unify` or `retry_all` fail, if one did.
  const std::optional<Equation>& unsolved() const { return unsolved_; }

  Checkpoint checkpoint() { return {evaluator_.checkpoint(), postponed_.size()}; }
  void rollback(const Checkpoint& checkpoint);

  // The serial numbers of a spine of distinct parameters, with 0 for a key.
  using Pattern = absl::InlinedVector<std::uint32_t, 12>;
  bool is_pattern(Values spine, Pattern& pattern);
  void solve(Variable* meta, Value* solution);

  Arithmetic arithmetic;
  Naming* naming = nullptr;  // without one, metas are shown as ?1, ?2, …

 private:
  bool equate(Value* left, Value* right);
  bool equate_rigid(Value* left, Value* right);
  bool equate_spines(const Value* left, const Value* right);
  bool equate_metas(Value* left, Value* right);
  bool equate_meta_with_itself(Value* left, Value* right);
  bool equate_meta(Value* meta, Value* other);
  bool prune_absent(const Value* meta, const Pattern& pattern, Value* other);
  bool assign(Value* meta, const Pattern& pattern, Value* other);
  void solve_by_abstraction(Value* meta, const Pattern& pattern, Value* body);
  bool already_equal(const Value* left, const Value* right);
  bool retry(Equation& equation);
  std::uint32_t contracted_parameter(Value* value);
  bool equate_operation(Value* operation, Value* other);
  bool can_compute(const Equation& equation);
  void note_failure(Value* left, Value* right);

  Evaluator& evaluator_;
  Span origin_;
  const Equation* refuted_ = nullptr;
  std::vector<Equation*> postponed_;
  std::size_t solutions_ = 0;
  std::size_t propagated_ = 0;  // `solutions_` when the waiting equations were last looked at
  bool comparing_ = false;      // only testing equality: no meta may be solved
  bool computes_ = false;
  Value* computed_ = nullptr;
  std::optional<Equation> unsolved_;
  std::size_t steps_ = 0;
  absl::flat_hash_set<std::pair<const Value*, const Value*>> equated_;
};

}  // namespace lfdb
