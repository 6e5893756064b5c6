#include "oracle/smt/model_values.h"

#include <absl/strings/numbers.h>
#include <fmt/core.h>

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

}  // namespace

Term term_for_value(Environment& environment, std::string_view value, Term type) {
  const ConstantId family = target_family(environment.signature, type);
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
