// Terms whose head has no mapping. A head that takes values is an uninterpreted function; any other
// term is a constant of its sort, of which nothing is assumed.
#include <fmt/format.h>

#include "analysis/binders.h"
#include "oracle/smt/mapping.h"
#include "oracle/smt/model_values.h"
#include "term/definitions.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb {

std::string SmtMapping::uninterpreted(Term term, const Node& node) {
  if (const std::optional<std::string> number = numeral(node)) return *number;
  const TermList types = has_functions_ && node.arity > 0 ? first_order_types(node) : TermList{};
  if (types.empty() && !bound_.empty()) {
    TermPrinter printer(environment_, {});
    printer.bind_all(context_);
    throw Untranslatable(fmt::format(
        "`{}` has no `%smt` mapping, is applied to a bound variable, and is no function on values",
        node.form == Form::Constant
            ? printer.name_of(node.constant())
            : std::string(printer.variable_name(node.head - bound_.size()))));
  }
  if (types.empty()) {
    TermList domains;
    problem_.is_inexact =
        problem_.is_inexact || std::ranges::any_of(node.children(), [&](Term argument) {
          return !is_literal(terms_[argument].form);
        });
    return symbol_for(term, type_of(node, domains)).name;
  }
  std::string call = "(" + function_for(node, types);
  for (const Term argument : node.children()) call += " " + translate(argument);
  call += ")";
  if (!bound_.empty()) return call;
  // Under a name, so that a counter-model shows its value.
  std::string name = symbol_for(term, types.back()).name;
  problem_.premises.push_back(fmt::format("(= {} {})", name, call));
  return name;
}

std::optional<std::string> SmtMapping::numeral(const Node& node) {
  const std::optional<Domain> domain =
      node.form == Form::Constant && node.arity == 1
          ? domain_of_literals(environment_.signature[node.constant()].name)
          : std::nullopt;
  if (!domain || terms_[node.body()].form != form_in(*domain)) return std::nullopt;
  const std::optional<std::string> word = word_for(*domain, terms_.numeral(node.body()));
  const std::string sort =
      sort_of_family(terms_[environment_.signature.classifier(node.constant())].body());
  return word ? smt_literal(*domain, *word, sort) : std::nullopt;
}

Term SmtMapping::type_of(const Node& atomic, TermList& domains) const {
  const Signature& signature = environment_.signature;
  Term type = atomic.form == Form::Constant
                  ? signature.classifier(atomic.constant())
                  : shift(terms_, context_.rbegin()[atomic.head - bound_.size()], atomic.head + 1);
  for (const Term item : atomic.children()) {
    const Node node = terms_[head_normal(signature, type)];
    domains.push_back(node.form == Form::Pi ? node.domain() : Terms::type());
    const Term value = node.form == Form::WitnessLock ? terms_[item].subject() : item;
    type = node.form == Form::Lock ? node.body() : instantiate(terms_, node.body(), value);
  }
  return type;
}

TermList SmtMapping::first_order_types(const Node& atomic) {
  TermList types;
  const Term result = type_of(atomic, types);
  types.push_back(result);
  const auto depth = static_cast<std::uint32_t>(bound_.size());
  for (Term& type : types) {
    type = environment_.normalizer.normal(type);
    if (terms_[type].form != Form::Constant ||
        std::ranges::any_of(free_variables(terms_, {&type, 1}),
                            [&](std::uint32_t index) { return index < depth; }))
      return {};
    type = rename_variables(terms_, type, [&](std::uint32_t index) { return index - depth; });
    // Equal indices may be written differently, and then give different sorts.
    problem_.is_inexact = problem_.is_inexact || terms_[type].arity > 0;
  }
  return types;
}

// One for each head and list of sorts. It takes objects to objects.
std::string SmtMapping::function_for(const Node& node, TermSpan types) {
  std::vector<std::string> sorts;
  std::string key = node.form == Form::Constant ? fmt::format("c{}", node.head)
                                                : fmt::format("v{}", node.head - bound_.size());
  std::string binders;
  std::string arguments;
  std::string guards = "true";
  for (const Term type : types.first(types.size() - 1)) {
    const SmtProblem::Symbol argument = variable(fmt::format("|argument {}|", sorts.size()), type);
    sorts.push_back(argument.sort);
    binders += fmt::format("({} {})", argument.name, argument.sort);
    arguments += " " + argument.name;
    guards += " " + argument.guard;
  }
  for (const Term type : types) key += " " + sort_of(type);
  std::string& name = functions_[key];
  if (name.empty())
    name = problem_.add_symbol({.parameters = fmt::format("{}", fmt::join(sorts, " ")),
                                .sort = variable("", types.back()).sort});
  // A named application has its own guard, and spares the solver this quantifier.
  const std::string guard = variable(fmt::format("({}{})", name, arguments), types.back()).guard;
  if (!bound_.empty() && guard != "true") {
    const std::string premise =
        fmt::format("(forall ({}) (=> (and {}) {}))", binders, guards, guard);
    if (std::ranges::count(problem_.premises, premise) == 0) problem_.premises.push_back(premise);
  }
  return name;
}

SmtProblem::Symbol SmtMapping::symbol_for(Term term, Term type) {
  TermPrinter printer(environment_, {.most_nodes = 40});
  printer.bind_all(context_);
  SmtProblem::Symbol symbol = variable(problem_.add_symbol({}), type);
  symbol.shown = printer.print(term);
  return problem_.symbols.back() = std::move(symbol);
}

}  // namespace lfdb
