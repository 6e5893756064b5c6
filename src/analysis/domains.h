// The constants that `%use` declares, and what they mean. docs/numbers.md has the encoding.
//
// They are known by their places beside a constant whose name no source can write. A domain's type
// comes just before its literals, and its operators just after. A comparison's family and its
// predicate come just before its rule.
//
// An operator is an opaque theorem, so the kernel and the certifier know nothing of it. Its stored
// proof is only a placeholder, and `compute` is its meaning.
#pragma once

#include "analysis/literals.h"
#include "term/signature.h"

namespace lfdb {

std::span<const std::string_view> operator_names(Domain domain);

struct DomainOperator {
  Domain domain;
  ConstantId literals;
  std::string_view name;

  std::size_t arity() const { return name == "~" ? 1 : 2; }
  // On numerals of the domain. Throws `LimitExceeded` if the result would be too large.
  std::string compute(std::span<const std::string> operands) const;
};
std::optional<DomainOperator> operator_of(const Signature& signature, ConstantId id);

// Of a type that `%use` has declared. Its literals are the next constant.
std::optional<Domain> domain_of_family(const Signature& signature, ConstantId family);

// Its family, its predicate and its rule.
constexpr std::uint32_t kConstantsOfComparison = 3;
// Null unless the family is `>=` or `>`.
const ComparisonRule* comparison_of(const Signature& signature, ConstantId family);
constexpr ConstantId rule_of_comparison(ConstantId family) {
  return ConstantId{index_of(family) + 2};
}
// `+>=` and the other facts that follow the comparisons.
bool is_law_of_comparison(const Signature& signature, ConstantId id);
bool holds_of_numerals(bool is_strict, const std::string& left, const std::string& right);

struct DomainValue {
  Domain domain;
  ConstantId literals;
  std::string numeral;
};

// Of terms that are made of literals, operators and definitions of such. It remembers its results.
class DomainValues {
 public:
  explicit DomainValues(const Signature& signature) : signature_(signature) {}

  std::optional<DomainValue> of(Term term);
  // With a literal for each operation that has a value. It may be ill typed, so it is for display.
  Term computed(Term term);

 private:
  std::optional<DomainValue> find(Term term);

  const Signature& signature_;
  absl::flat_hash_map<Term, std::optional<DomainValue>> values_;
  absl::flat_hash_map<Term, Term> computed_;
};

}  // namespace lfdb
