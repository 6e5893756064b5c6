#include "oracle/smt/model_values.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::uint64_t kLargestUnaryNumeral = 100'000;

ConstantId constant_for(Environment& environment, std::string_view meaning, ConstantId family,
                        std::uint32_t arity) {
  for (const ConstantId id : environment.scope.clauses(family)) {
    const std::string* mapping = environment.scope.note(id, NoteKind::Smt);
    const Term own = environment.signature.terms().constant(family);
    if (mapping != nullptr && *mapping == meaning &&
        environment.normalizer.normal(environment.signature.classifier(id)) ==
            (arity == 0 ? own : environment.signature.terms().pi(own, own))) {
      return id;
    }
  }
  return ConstantId::None;
}

// From a constant for the number itself, or numerals, or doubling, or the successor.
Term numeral(Environment& environment, std::uint64_t value, ConstantId family) {
  if (const ConstantId named = constant_for(environment, std::to_string(value), family, 0);
      named != ConstantId::None)
    return environment.signature.terms().constant(named);
  Terms& terms = environment.signature.terms();
  const std::span<const ConstantId> clauses = environment.scope.clauses(family);
  const auto numerals = std::ranges::find(
      clauses, kNumerals, [&](ConstantId id) { return environment.signature[id].name; });
  if (numerals != clauses.end())
    return terms.constant(*numerals, {terms.literal(Form::Integer, std::to_string(value))});
  if (value == 0) return Term::None;
  const ConstantId digit =
      constant_for(environment, value % 2 == 0 ? "(* 2 $1)" : "(+ (* 2 $1) 1)", family, 1);
  const ConstantId step =
      digit != ConstantId::None ? digit : constant_for(environment, "(+ $1 1)", family, 1);
  const bool unary = constant_for(environment, "(* 2 $1)", family, 1) == ConstantId::None;
  if (step == ConstantId::None || (unary && value > kLargestUnaryNumeral)) return Term::None;
  guard_stack();
  const Term rest = numeral(environment, step == digit ? value / 2 : value - 1, family);
  return rest == Term::None ? rest : environment.signature.terms().constant(step, {rest});
}

// Such as `(- (/ 1.0 2.0))`, as Twelf writes it.
std::string word_of_number(std::string_view value) {
  std::string word = std::ranges::count(value, '-') % 2 == 1 ? "~" : "";
  const std::string text(value);
  for (const auto piece : absl::StrSplit(text, absl::ByAnyChar(" ()-/"), absl::SkipEmpty())) {
    const std::string part(piece);
    if (!word.empty() && word != "~") word += '/';
    word += part.ends_with(".0") ? part.substr(0, part.size() - 2) : part;
  }
  return word;
}

std::optional<std::string> numeral_of_value(Domain domain, std::string_view value) {
  if (domain != Domain::Strings) return numeral_for(domain, word_of_number(value));
  const bool is_plain =
      std::ranges::count(value, '"') == 2 && value.find_first_of("\\\n") == std::string_view::npos;
  return is_plain ? numeral_for(domain, value.substr(1, value.size() - 2)) : std::nullopt;
}

}  // namespace

std::optional<std::string> smt_literal(Domain domain, std::string_view word,
                                       std::string_view sort) {
  if (domain == Domain::Strings) {
    std::string text = "\"";
    for (const char byte : word.substr(1, word.size() - 2)) {
      text += byte >= ' ' && byte <= '~' && byte != '\\'
                  ? std::string(1, byte)
                  : fmt::format("\\u{{{:x}}}", static_cast<std::uint8_t>(byte));
    }
    return sort == "String" ? std::optional(text + '"') : std::nullopt;
  }
  if (sort != "Real" && (domain == Domain::Rationals ||
                         (sort != "Int" && (sort != "Nat" || domain != Domain::Naturals))))
    return std::nullopt;
  const bool is_negative = word.starts_with('~');
  std::string text(word.substr(is_negative ? 1 : 0));
  if (const std::size_t slash = text.find('/'); slash != std::string::npos) {
    text = fmt::format("(/ {}.0 {}.0)", text.substr(0, slash), text.substr(slash + 1));
  } else if (sort == "Real") {
    text += ".0";
  }
  return is_negative ? "(- " + text + ")" : text;
}

Term term_for_value(Environment& environment, std::string_view value, Term type) {
  const ConstantId family = target_family(environment.signature, type);
  if (const std::optional<Domain> domain = domain_of_family(environment.signature, family)) {
    const std::optional<std::string> number = numeral_of_value(*domain, value);
    if (!number)
      throw Untranslatable(fmt::format("the model has the value {}, which is no literal", value));
    Terms& terms = environment.terms;
    return terms.constant(ConstantId{index_of(family) + 1},
                          {terms.literal(form_in(*domain), *number)});
  }
  if (const ConstantId named = constant_for(environment, value, family, 0);
      named != ConstantId::None)
    return environment.signature.terms().constant(named);
  const bool negative = value.starts_with("(- ") && value.ends_with(")");
  ConstantId negation = constant_for(environment, "-", family, 1);
  if (negation == ConstantId::None) negation = constant_for(environment, "(- $1)", family, 1);
  std::uint64_t magnitude = 0;
  Term term = Term::None;
  if (absl::SimpleAtoi(std::string(negative ? value.substr(3, value.size() - 4) : value),
                       &magnitude))
    term = numeral(environment, magnitude, family);
  if (term == Term::None || (negative && negation == ConstantId::None)) {
    throw Untranslatable(
        fmt::format("the model has the value {}, which the mapped constants of `{}` cannot write",
                    value, environment.signature[family].name));
  }
  return negative ? environment.signature.terms().constant(negation, {term}) : term;
}

}  // namespace lfdb
