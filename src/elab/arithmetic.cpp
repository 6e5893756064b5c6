#include "elab/arithmetic.h"

#include "term/limits.h"

namespace lfdb {

std::optional<DomainValue> Arithmetic::value_of(Value* value, Known& known) {
  const Value* given = value = evaluator_.force(value);
  if (const auto found = known.find(given); found != known.end()) return found->second;
  guard_stack();
  ++cost_;
  while (evaluator_.is_folded(value)) value = evaluator_.force(evaluator_.unfold(value));
  if (value->tag != Tag::Constant || value->arity == 0) return std::nullopt;
  const Signature& signature = evaluator_.signature();
  if (const std::optional<Domain> domain = domain_of_literals(signature[value->constant()].name)) {
    const Value* number = evaluator_.force(value->items[0]);
    if (number->tag != Tag::Leaf || number->name == nullptr) return std::nullopt;
    return DomainValue{*domain, value->constant(), std::string(*number->name)};
  }
  const std::optional<DomainOperator> applied = operator_of(signature, value->constant());
  if (!applied || value->arity != applied->arity()) return std::nullopt;
  std::vector<std::string> operands;
  for (Value* item : value->spine()) {
    std::optional<DomainValue> operand = value_of(item, known);
    if (!operand || operand->literals != applied->literals) return std::nullopt;
    cost_ += operands.emplace_back(std::move(operand->numeral)).size() / 16;
  }
  return known[given] = DomainValue{applied->domain, applied->literals, applied->compute(operands)};
}

Value* Arithmetic::literal(Value* value) {
  Known known;
  const std::optional<DomainValue> found = value_of(value, known);
  if (!found) return nullptr;
  Value* number =
      evaluator_.make(Tag::Leaf, static_cast<std::uint32_t>(form_in(found->domain)), {});
  number->name = evaluator_.arena().make(evaluator_.arena().copy(std::string_view(found->numeral)));
  return evaluator_.make(Tag::Constant, index_of(found->literals), {number});
}

std::optional<bool> Arithmetic::holds(const Value* comparison) {
  const ComparisonRule* rule = comparison_of(evaluator_.signature(), comparison->constant());
  if (rule == nullptr || comparison->arity != 2) return std::nullopt;
  Known known;
  const std::optional<DomainValue> left = value_of(comparison->items[0], known);
  const std::optional<DomainValue> right = value_of(comparison->items[1], known);
  if (!left || !right) return std::nullopt;
  return holds_of_numerals(rule->is_strict(), left->numeral, right->numeral);
}

}  // namespace lfdb
