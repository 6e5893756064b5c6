// What the names in a statement mean outside it.
#pragma once

#include <functional>
#include <string_view>

#include <fmt/format.h>

#include "import/scope.h"
#include "source/problem.h"
#include "source/spelling.h"

namespace lfdb::lfsc {

// Programs are predicates. None if the name is not declared; throws `DependsOnFailure`.
using Resolve = std::function<ConstantId(std::string_view name, Namespace)>;

// `type`, `mpz` or `mpq`; none for any other name.
inline Term builtin_named(std::string_view name) {
  if (name == "type") return Terms::type();
  return name == "mpz"   ? Terms::integer_type()
         : name == "mpq" ? Terms::rational_type()
                         : Term::None;
}

inline Problem undeclared(std::string_view name, Span span, const Scope& scope) {
  Problem problem(span, fmt::format("`{:.200}` is not declared", name));
  suggest(problem, name, scope.names_for_hint(Namespace::Constants));
  if (problem.hint.empty()) suggest(problem, name, scope.names_for_hint(Namespace::Predicates));
  return problem;
}

// Kinds have no locks, so a family's side conditions are those of a constant with this name, which
// takes the same arguments. No name in a source has a semicolon.
inline std::string conditions_name(std::string_view family) {
  return fmt::format("{};conditions", family);
}

inline Term numeral_of(Terms& terms, std::string_view text, Span span) {
  try {
    return terms.literal(text.find('/') == std::string_view::npos ? Form::Integer : Form::Rational,
                         text);
  } catch (const std::invalid_argument& error) {
    throw Problem(span, error.what());
  }
}

inline Term negated(Terms& terms, Term literal) {
  const std::string text(terms.numeral(literal));
  return terms.literal(terms[literal].form, text.starts_with('-') ? text.substr(1) : "-" + text);
}

}  // namespace lfdb::lfsc
