#include "analysis/literals.h"

#include <charconv>

#include <fmt/core.h>
#include <gmpxx.h>

namespace lfdb {
namespace {

constexpr std::array<std::string_view, 4> kLiteralsNames = {kNumerals, "%rationals", "%integers",
                                                            "%strings"};
constexpr std::array<ComparisonRule, 3> kComparisonRules = {
    {{"%rationals>", Domain::Rationals, ">"},
     {"%rationals>=", Domain::Rationals, ">="},
     {"%integers>=", Domain::Integers, ">="}}};
constexpr std::size_t kDigitsOfByte = 3;

bool is_number_of(Domain domain, std::string_view word) {
  if (domain != Domain::Naturals && word.starts_with('~')) word.remove_prefix(1);
  const std::size_t slash = domain == Domain::Rationals ? word.find('/') : std::string_view::npos;
  if (slash == std::string_view::npos) return is_numeral(word);
  return is_numeral(word.substr(0, slash)) && is_numeral(word.substr(slash + 1)) &&
         word.find_first_not_of('0', slash + 1) != std::string_view::npos;
}

std::optional<std::string> quoted_string(std::string_view numeral) {
  if (!numeral.starts_with('1') || numeral.size() % kDigitsOfByte != 1) return std::nullopt;
  std::string text = "\"";
  for (const char* next = numeral.begin() + 1; next != numeral.end(); next += kDigitsOfByte) {
    std::uint8_t byte = 0;
    if (std::from_chars(next, next + kDigitsOfByte, byte).ec != std::errc() || byte == '"' ||
        byte == '\n')
      return std::nullopt;
    text += static_cast<char>(byte);
  }
  return text + '"';
}

}  // namespace

std::string_view literals_name(Domain domain) {
  return kLiteralsNames.at(static_cast<std::size_t>(domain));
}

std::optional<Domain> domain_of_literals(std::string_view name) {
  if (!name.starts_with('%')) return std::nullopt;
  const auto* found = std::ranges::find(kLiteralsNames, name);
  if (found == kLiteralsNames.end()) return std::nullopt;
  return static_cast<Domain>(found - kLiteralsNames.begin());
}

std::optional<std::string> numeral_for(Domain domain, std::string_view word) {
  if (domain == Domain::Strings) {
    std::string numeral = "1";
    for (const char byte : word) numeral += fmt::format("{:03}", static_cast<std::uint8_t>(byte));
    return numeral;
  }
  if (!is_number_of(domain, word)) return std::nullopt;
  std::string text(word);
  if (text[0] == '~') text[0] = '-';
  mpq_class value(text, 10);
  value.canonicalize();
  return domain == Domain::Rationals ? value.get_num().get_str() + "/" + value.get_den().get_str()
                                     : value.get_str();
}

std::optional<std::string> word_for(Domain domain, std::string_view numeral) {
  if (domain == Domain::Strings) return quoted_string(numeral);
  if (domain == Domain::Rationals && numeral.ends_with("/1")) numeral.remove_suffix(2);
  std::string word(numeral);
  if (word.starts_with('-')) word[0] = '~';
  return is_number_of(domain, word) ? std::optional(word) : std::nullopt;
}

std::span<const ComparisonRule> comparison_rules() { return kComparisonRules; }

const ComparisonRule* comparison_rule_named(std::string_view name) {
  const auto* found = std::ranges::find(kComparisonRules, name, &ComparisonRule::name);
  return found == kComparisonRules.end() ? nullptr : found;
}

absl::InlinedVector<std::string_view, 3> constants_that_read(std::string_view word) {
  absl::InlinedVector<std::string_view, 3> names;
  if (!word.starts_with('~') && !is_numeral(word.substr(0, 1))) return names;
  for (const Domain domain : {Domain::Naturals, Domain::Rationals, Domain::Integers}) {
    if (is_number_of(domain, word)) names.push_back(literals_name(domain));
  }
  for (const auto& [name, domain, symbol] : kComparisonRules) {
    const std::size_t middle = word.find(symbol);
    if (middle != std::string_view::npos && is_number_of(domain, word.substr(0, middle)) &&
        is_number_of(domain, word.substr(middle + symbol.size())))
      names.push_back(name);
  }
  return names;
}

}  // namespace lfdb
