#include "print/declaration_printer.h"

#include <fmt/core.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "analysis/hidden_premises.h"

namespace lfdb {
namespace {

constexpr std::size_t kLineWidth = 100;

std::string_view keyword_for(Role role, Style style) {
  if (role == Role::Theorem) return "%opaque ";
  if (style == Style::Abbreviation) return "%abbrev ";
  return style == Style::Clause ? "%clause " : "";
}

// A default oracle's note has its arguments' addresses.
std::string print_default_oracle(const Environment& environment, const TermPrinter& printer,
                                 ConstantId predicate) {
  const std::string* note = environment.scope.note(predicate, NoteKind::Oracle);
  if (note == nullptr) return "";
  const DefaultOracle oracle = DefaultOracle::parse(*note, environment.signature);
  std::string text = oracle.builtin;
  for (const ConstantId argument : oracle.arguments) text += " " + printer.name_of(argument);
  return text;
}

}  // namespace

PrintedDeclaration print_declaration(const Environment& environment, ConstantId id, Style style,
                                     Term body, const BinderNames& binder_names,
                                     const PrintOptions& options, MacroFolder* folder) {
  const Constant& constant = environment.signature[id];
  TermPrinter printer(environment, options, &binder_names);
  const std::string name =
      options.renamed != nullptr ? printer.name_of(id) : std::string(constant.name);
  PrintedDeclaration result;
  if (const std::string* code = environment.scope.note(id, NoteKind::Code);
      code != nullptr && !options.complete) {
    result.statement = result.body = code->substr(code->find('\n') + 1);
    return result;
  }
  if (const auto foreign = printer.notation() != nullptr
                               ? printer.notation()->declaration(id, options.most_nodes)
                               : std::nullopt)
    return {foreign->first,
            constant.role == Role::Theorem && body != Term::None ? printer.print(body) : "",
            foreign->second};
  if (constant.role == Role::Predicate) {
    result.body = print_default_oracle(environment, printer, id);
    result.statement =
        fmt::format("%predicate {}{}{}.", name, result.body.empty() ? "" : " = ", result.body);
    return result;
  }
  Term classifier = environment.signature.classifier(id);
  if (constant.name == kNumerals && environment.terms[classifier].form == Form::Pi) {
    result.classifier = printer.print(classifier);
    result.statement = fmt::format(
        "{} {}.", kNumerals, printer.name_of(target_family(environment.signature, classifier)));
    return result;
  }
  const bool is_operator = operator_of(environment.signature, id).has_value();
  if (is_operator) body = Term::None;
  if (folder != nullptr && constant.role == Role::Theorem && !is_operator) {
    classifier = folder->fold(classifier);
    body = folder->fold(body);
  }
  const std::uint32_t implicit =
      options.explicit_arguments ? 0 : environment.scope.display(id).implicit;
  const std::uint32_t hidden = implicit - hidden_premises(environment.signature, id, implicit);
  for (std::uint32_t i = 0; i < hidden && environment.terms[classifier].form == Form::Pi; ++i) {
    printer.bind_variable_of(classifier, true);
    classifier = environment.terms[classifier].body();
    if (body != Term::None && environment.terms[body].form == Form::Lambda) {
      body = environment.terms[body].body();
    }
  }
  result.classifier =
      options.backward ? printer.print_backward(classifier, " ") : printer.print(classifier);
  if (body != Term::None) result.body = printer.print(body);

  result.statement =
      fmt::format("{}{}", is_operator ? "" : keyword_for(constant.role, style), name);
  const bool fits =
      result.statement.size() + result.classifier.size() + result.body.size() + 7 <= kLineWidth;
  if (fits || result.classifier.size() + 4 <= kLineWidth) {
    result.statement += (fits ? " : " : "\n  : ") + result.classifier;
  } else {
    result.statement += "\n  : " + (options.backward ? printer.print_backward(classifier, "\n    ")
                                                     : printer.print_broken(classifier, "    "));
  }
  if (body != Term::None) result.statement += (fits ? " = " : "\n  = ") + result.body;
  result.statement += '.';
  return result;
}

std::string print_classifier(const Environment& environment, ConstantId id,
                             const BinderNames& binder_names, bool backward) {
  return print_declaration(environment, id, Style::Plain, Term::None, binder_names,
                           {.backward = backward, .most_nodes = 300})
      .classifier;
}

std::string PrintedJudgement::text() const {
  std::string result;
  for (const auto& [name, classifier] : context) {
    result += fmt::format("{}{} : {}", result.empty() ? "" : ", ", name, classifier);
  }
  return fmt::format("{}{}{} : {}", result, result.empty() ? "" : " ⊢ ",
                     subject.empty() ? "?" : subject, type);
}

PrintedJudgement print_judgement(const Environment& environment, const Judgement& judgement,
                                 const PrintOptions& options) {
  TermPrinter printer(environment, options);
  PrintedJudgement result;
  for (const Term type : judgement.context) {
    std::string text = printer.print(type);
    result.context.emplace_back(printer.bind("", type), std::move(text));
  }
  if (!judgement.wants_witness()) result.subject = printer.print(judgement.subject);
  result.type = printer.print(judgement.type);
  return result;
}

}  // namespace lfdb
