#include "analysis/domains.h"

#include <gmpxx.h>

#include "term/definitions.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::size_t kMostDigits = 1'000'000;

std::string_view name_at(const Signature& signature, std::size_t place) {
  return place < signature.size() ? signature[static_cast<ConstantId>(place)].name : "";
}

}  // namespace

std::span<const std::string_view> operator_names(Domain domain) {
  static constexpr std::array<std::string_view, 4> kOfNumbers = {"~", "+", "-", "*"};
  static constexpr std::array<std::string_view, 1> kOfStrings = {"++"};
  if (domain == Domain::Naturals) return {};
  return domain == Domain::Strings ? std::span<const std::string_view>(kOfStrings) : kOfNumbers;
}

std::string DomainOperator::compute(std::span<const std::string> operands) const {
  if (operands.front().size() + operands.back().size() > kMostDigits)
    throw LimitExceeded("a literal would have more than a million digits");
  if (domain == Domain::Strings) return operands[0] + operands[1].substr(1);
  const mpq_class left(operands.front(), 10);
  const mpq_class right(operands.back(), 10);
  const mpq_class result = name == "~"   ? mpq_class(-left)
                           : name == "+" ? mpq_class(left + right)
                           : name == "-" ? mpq_class(left - right)
                                         : mpq_class(left * right);
  return domain == Domain::Rationals ? result.get_num().get_str() + "/" + result.get_den().get_str()
                                     : result.get_str();
}

std::optional<Domain> domain_of_family(const Signature& signature, ConstantId family) {
  const std::size_t next = std::size_t{index_of(family)} + 1;
  const std::optional<Domain> domain = domain_of_literals(name_at(signature, next));
  if (!domain || domain == Domain::Naturals || signature[family].role != Role::Family)
    return std::nullopt;
  Terms& terms = signature.terms();
  const Term type = terms.pi(Terms::type_of_literal(form_in(*domain)), terms.constant(family));
  return signature.classifier(static_cast<ConstantId>(next)) == type ? domain : std::nullopt;
}

std::optional<DomainOperator> operator_of(const Signature& signature, ConstantId id) {
  const Constant& constant = signature[id];
  if (constant.role != Role::Theorem || constant.name.size() > 2) return std::nullopt;
  for (const Domain domain : {Domain::Rationals, Domain::Integers, Domain::Strings}) {
    const std::span<const std::string_view> names = operator_names(domain);
    const auto number =
        static_cast<std::uint32_t>(std::ranges::find(names, constant.name) - names.begin());
    const ConstantId family{index_of(id) - number - 2};
    if (number == names.size() || index_of(id) < number + 2 ||
        domain_of_family(signature, family) != domain)
      continue;
    const DomainOperator found{domain, ConstantId{index_of(family) + 1}, names[number]};
    Terms& terms = signature.terms();
    Term type = terms.constant(family);
    for (std::size_t i = 0; i < found.arity(); ++i) type = terms.pi(terms.constant(family), type);
    if (signature.classifier(id) == type) return found;
  }
  return std::nullopt;
}

const ComparisonRule* comparison_of(const Signature& signature, ConstantId family) {
  const ComparisonRule* rule =
      comparison_rule_named(name_at(signature, std::size_t{index_of(family)} + 2));
  return rule != nullptr && signature[family].role == Role::Family &&
                 signature[ConstantId{index_of(family) + 1}].role == Role::Predicate
             ? rule
             : nullptr;
}

bool is_law_of_comparison(const Signature& signature, ConstantId id) {
  constexpr std::array<std::string_view, 4> kLaws = {"+>=", "+>", ">>=", "0>=0"};
  const auto number =
      static_cast<std::uint32_t>(std::ranges::find(kLaws, signature[id].name) - kLaws.begin());
  const std::uint32_t back = number + kConstantsOfComparison;
  if (number == kLaws.size() || index_of(id) < back) return false;
  const ComparisonRule* last = comparison_of(signature, ConstantId{index_of(id) - back});
  return last != nullptr && !last->is_strict() &&
         (number == 0 || last->domain == Domain::Rationals);
}

bool holds_of_numerals(bool is_strict, const std::string& left, const std::string& right) {
  return cmp(mpq_class(left, 10), mpq_class(right, 10)) >= (is_strict ? 1 : 0);
}

std::optional<DomainValue> DomainValues::of(Term term) {
  if (const auto found = values_.find(term); found != values_.end()) return found->second;
  guard_stack();
  std::optional<DomainValue> value = find(head_normal(signature_, term));
  return values_[term] = std::move(value);
}

std::optional<DomainValue> DomainValues::find(Term term) {
  const Terms& terms = signature_.terms();
  const Node node = terms[term];
  if (node.form != Form::Constant || node.arity == 0) return std::nullopt;
  if (const std::optional<Domain> domain = domain_of_literals(signature_[node.constant()].name)) {
    if (node.arity != 1 || signature_[node.constant()].role != Role::Object ||
        terms[node.body()].form != form_in(*domain) ||
        !word_for(*domain, terms.numeral(node.body())))
      return std::nullopt;
    return DomainValue{*domain, node.constant(), std::string(terms.numeral(node.body()))};
  }
  const std::optional<DomainOperator> applied = operator_of(signature_, node.constant());
  if (!applied || node.arity != applied->arity()) return std::nullopt;
  std::vector<std::string> operands;
  for (const Term child : node.children()) {
    std::optional<DomainValue> operand = of(child);
    if (!operand || operand->literals != applied->literals) return std::nullopt;
    operands.push_back(std::move(operand->numeral));
  }
  return DomainValue{applied->domain, applied->literals, applied->compute(operands)};
}

Term DomainValues::computed(Term term) {
  Terms& terms = signature_.terms();
  const Node node = terms[term];
  if (node.arity == 0) return term;
  if (const auto found = computed_.find(term); found != computed_.end()) return found->second;
  guard_stack();
  const bool is_operation = node.form == Form::Constant && operator_of(signature_, node.constant());
  if (const std::optional<DomainValue> value = is_operation ? of(term) : std::nullopt)
    return terms.constant(value->literals, {terms.literal(form_in(value->domain), value->numeral)});
  TermList children;
  for (const Term child : node.children()) children.push_back(computed(child));
  return computed_[term] = terms.make(node.form, node.head, children);
}

}  // namespace lfdb
