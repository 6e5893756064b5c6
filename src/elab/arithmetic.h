// The values of operations on literals, for the elaborator's terms.
#pragma once

#include "analysis/domains.h"
#include "elab/evaluator.h"

namespace lfdb {

class Arithmetic {
 public:
  explicit Arithmetic(Evaluator& evaluator) : evaluator_(evaluator) {}

  // Of a forced value: whether an operator is at its head.
  bool is_operation(const Value* value) const {
    return value->tag == Tag::Constant && operator_of(evaluator_.signature(), value->constant());
  }
  // Null unless the value is made of literals, operators and definitions of such.
  Value* literal(Value* value);
  // Of `M >= N` or `M > N`. None unless both sides have values.
  std::optional<bool> holds(const Value* comparison);
  // The work since the last call, in units of fuel.
  std::uint64_t take_cost() { return std::exchange(cost_, 0); }

 private:
  using Known = absl::flat_hash_map<const Value*, std::optional<DomainValue>>;

  std::optional<DomainValue> value_of(Value* value, Known& known);

  Evaluator& evaluator_;
  std::uint64_t cost_ = 0;
};

}  // namespace lfdb
