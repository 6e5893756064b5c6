#include "assist/open_statement.h"

#include <fmt/core.h>

#include "elab/abstraction.h"
#include "elab/elaborator.h"
#include "print/problem_printer.h"

namespace lfdb::assist {

OpenStatement::OpenStatement(const Environment& library, std::string_view source, Lookup meaning)
    : environment(library),
      text(source),
      lookup(std::move(meaning)),
      parts_(native_language().parse_statement(text, environment.scope, syntax_, lookup)),
      evaluator_(environment.signature),
      unifier_(evaluator_),
      shapes_(environment),
      reconstruction_(environment.scope, unifier_, shapes_,
                      Reconstruction::FreeVariables::Universal),
      naming_(environment.scope, unifier_, reconstruction_, parts_) {
  reconstruction_.probe();
  try {
    if (!parts_.empty()) reconstruct();
  } catch (const Problem&) {
    return;  // the check reports it
  }
}

void OpenStatement::reconstruct() {
  for (const Written& part : parts_)
    part.body == nullptr ? shapes_.classifier(part.classifier)
                         : shapes_.definition(part.body, part.classifier);
  std::vector<Reconstruction::Typed> typed;
  for (const Written& part : parts_)
    typed.push_back(Elaborator::reconstruct(reconstruction_, part));
  if (unifier_.retry_all() != nullptr) return;
  // In the order of the declaration that a check makes, so that its messages have the same names.
  Readback readback(unifier_);
  const Readback::Draft classifier = readback.classifier(typed[0].classifier);
  if (typed[0].expression != nullptr) readback.term(typed[0].expression, typed[0].classifier);
  if (readback.defective() != nullptr) return;
  naming_.name(readback);
  for (const auto& [head, type] : readback.context())
    implicits_.push_back({head->variable, head->tag == Tag::Free, type});
  classifier_ = readback.finish(classifier);
}

// A binder without a type shares its token with the hole for that type, which comes first.
const Probed* OpenStatement::at(std::uint32_t offset) const {
  const auto found = std::find_if(probed().rbegin(), probed().rend(), [&](const Probed& one) {
    return offset_of(*one.syntax) == offset;
  });
  return found == probed().rend() ? nullptr : &*found;
}

std::optional<std::uint32_t> OpenStatement::implicit_at(Value* value) {
  value = evaluator_.force(value);
  if (value->tag != Tag::Meta && value->tag != Tag::Free) return std::nullopt;
  const auto found = std::ranges::find(implicits_, value->variable, &Implicit::variable);
  if (found == implicits_.end()) return std::nullopt;
  return found - implicits_.begin();
}

std::optional<std::vector<std::string>> OpenStatement::arguments_of(Value* value) {
  std::vector<std::string> names;
  for (Value* argument : evaluator_.force(value)->spine()) {
    argument = evaluator_.force(argument);
    if (argument->tag != Tag::Parameter || argument->arity > 0 || argument->variable == nullptr)
      return std::nullopt;
    names.emplace_back(argument->variable->name);
  }
  return names;
}

std::string OpenStatement::print(Value* value) {
  return print_exhibits(environment, exhibit(unifier_, {{Shown{"", value}}})).front().second;
}

std::vector<std::string> OpenStatement::variables_at(const Probed& token) {
  std::vector<const Variable*> variables;
  for (const Binder* entry = token.context; entry != nullptr; entry = entry->parent) {
    if (entry->name != nullptr && entry->parameter->tag == Tag::Parameter)
      variables.push_back(entry->parameter->variable);
  }
  std::ranges::reverse(variables);
  for (const Value* variable : reconstruction_.free_variables()) {
    if (variable != nullptr) variables.push_back(variable->variable);
  }
  std::vector<std::string> lines;
  for (const Variable* variable : variables)
    lines.push_back(fmt::format("{} : {}", variable->name, print(evaluator_.eval(variable->type))));
  return lines;
}

std::vector<std::string> OpenStatement::unwritten_variables() {
  absl::flat_hash_set<const Variable*> holes;
  for (const Probed& one : probed()) {
    if (one.syntax->kind == Syntax::Kind::Hole && one.value->tag == Tag::Meta &&
        one.value->variable->solution == nullptr)
      holes.insert(one.value->variable);
  }
  std::vector<std::string> lines;
  for (const Implicit& implicit : implicits_) {
    if (implicit.is_written || holes.contains(implicit.variable)) continue;
    if (Value* type = raised_type(unifier_, *implicit.variable))
      lines.push_back(fmt::format("{} : {}", implicit.variable->name, print(type)));
  }
  return lines;
}

std::optional<Span> place_of_hole(const Environment& environment, std::string_view text,
                                  Span clause, std::uint32_t number) {
  // The clause has been declared, so its own name must mean what it did before.
  const ConstantId own{static_cast<std::uint32_t>(environment.signature.size() - 1)};
  OpenStatement statement(
      environment, text.substr(clause.begin, clause.end - clause.begin),
      [&](std::string_view name, Namespace space) {
        const Binding binding = environment.scope.lookup(name, space);
        if (binding.id != own) return binding;
        const ConstantId before = environment.scope.shadowed_by(own);
        return before == ConstantId::None ? Binding{} : Binding{binding.state, before};
      });
  for (const Probed& one : statement.probed()) {
    const std::uint32_t begin = clause.begin + statement.offset_of(*one.syntax);
    if (one.syntax->kind == Syntax::Kind::Hole && statement.implicit_at(one.value) == number)
      return Span{begin, begin + 1};
  }
  return std::nullopt;
}

}  // namespace lfdb::assist
