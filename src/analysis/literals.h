// Literals, as they are written and as the kernel has them.
//
// A literal is a constant applied to one of the kernel's numbers: `~3` is `%integers -3`. No source
// can write such a constant's name. `%numerals` and `%use` declare them.
#pragma once

#include <optional>
#include <string>

#include "term/term.h"

namespace lfdb {

// A word that several could read belongs to the first.
enum class Domain : std::uint8_t { Naturals, Rationals, Integers, Strings };

constexpr std::string_view kNumerals = "%numerals";

inline bool is_numeral(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

// Of the constant that makes its literals.
std::string_view literals_name(Domain domain);
std::optional<Domain> domain_of_literals(std::string_view name);
// Of the kernel's number in each.
constexpr Form form_in(Domain domain) {
  return domain == Domain::Rationals ? Form::Rational : Form::Integer;
}

// The kernel's numeral for a word, or for what is between a string's quotes. A string is a 1 and
// then three digits for each byte.
std::optional<std::string> numeral_for(Domain domain, std::string_view word);
// The other way, with quotes. None if no word has that numeral.
std::optional<std::string> word_for(Domain domain, std::string_view numeral);

// `5>=2` and `5>2` are proofs. Each is the rule with this name, at two literals.
struct ComparisonRule {
  std::string_view name;
  Domain domain;
  std::string_view symbol;

  bool is_strict() const { return symbol == ">"; }
};
std::span<const ComparisonRule> comparison_rules();
// Null if no rule has the name.
const ComparisonRule* comparison_rule_named(std::string_view name);

// The constants that could give an undeclared word a meaning, in the order in which they are tried.
absl::InlinedVector<std::string_view, 3> constants_that_read(std::string_view word);

}  // namespace lfdb
