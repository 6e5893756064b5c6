#include "metatheory/wording.h"

#include <fmt/format.h>

namespace lfdb::metatheory {

std::vector<std::string> outer_binders(const Terms& terms, Term classifier,
                                       const BinderNames& names) {
  std::vector<std::string> binders;
  for (; terms[classifier].form == Form::Pi || is_lock(terms[classifier].form);
       classifier = terms[classifier].body()) {
    const auto found = names.find(classifier);
    if (is_binder(terms[classifier].form))
      binders.emplace_back(found == names.end() ? "" : found->second);
  }
  return binders;
}

std::string Wording::name(ConstantId id) const {
  return id == ConstantId::None ? "mpz/mpq" : TermPrinter(environment_, {}).name_of(id);
}

std::string Wording::binder_name(ConstantId id, std::size_t number) const {
  const Spelling spelling = id == ConstantId::None ? Spelling{} : spelling_of_(id);
  return number < spelling.binders.size() ? spelling.binders[number] : "";
}

std::string Wording::title(const Clause& clause) const {
  if (clause.constant == ConstantId::None) return "a block's hypothesis";
  const std::string_view own = environment_.signature[clause.constant].name;
  const std::string place = spelling_of_(clause.constant).place;
  const std::string whole =
      is_anonymous(own) && !place.empty()
          ? fmt::format("the clause of `{}` at {}",
                        name(environment_.scope.family_of(clause.constant)), place)
          : fmt::format("`{}`", own);
  return clause.outer == 0 ? whole : "a hypothesis in " + whole;
}

TermPrinter Wording::printer(const Clause& clause, const Premise* premise) const {
  TermPrinter printer(environment_, {.most_nodes = 200});
  const Spelling spelling =
      clause.constant == ConstantId::None ? Spelling{} : spelling_of_(clause.constant);
  // The written names are taken first, so that they stay as they are.
  std::vector<std::string> names = spelling.binders;
  names.resize(clause.size());
  TermPrinter namer(environment_, {});
  for (std::string& name : names) {
    if (!name.empty()) name = namer.bind(name);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Local& local = clause.context[i];
    if (local.is_used && names[i].empty())
      names[i] = namer.bind("", local.type, !local.is_parameter);
    // A premise has no name, and must take none that a variable could want.
    printer.bind(local.is_used ? names[i] : "_");
  }
  if (premise == nullptr) return printer;
  for (const Local& local : premise->locals) printer.bind("", local.type);
  return printer;
}

std::string Wording::premise(const Clause& clause, const Premise& premise) const {
  Term type = premise.call;
  for (std::size_t i = premise.locals.size(); i-- > 0;)
    type = environment_.signature.terms().pi(premise.locals[i].type, type);
  return printer(clause).print(type);
}

std::string print_order(const Order& order,
                        const std::function<std::string(std::uint32_t)>& argument) {
  if (order.kind == Order::Kind::Argument) return argument(order.argument);
  std::string text;
  for (const Order& part : order.parts)
    text += (text.empty() ? "" : " ") + print_order(part, argument);
  return order.kind == Order::Kind::Lexicographic ? "{" + text + "}" : "[" + text + "]";
}

std::string rule_name(certifier::Rule rule) {
  constexpr std::array kNames = {"Form",    "Freeze",   "Use",    "World", "Value",
                                 "Split",   "Identify", "Enter",  "Call",  "Descend",
                                 "Receive", "Return",   "Shrink", "Agree"};
  return kNames.at(static_cast<std::size_t>(rule));
}

std::string_view relation_symbol(Relation relation) {
  return relation == Relation::Less ? "<" : relation == Relation::AtMost ? "<=" : "=";
}

std::string print_block_declaration(const Environment& environment, std::string_view name,
                                    Term kind, std::uint32_t some) {
  TermPrinter printer(environment, {});
  std::string text = fmt::format("{} :{}", name, some > 0 ? " some" : "");
  std::uint32_t number = 0;
  for (Node node = environment.terms[kind];; node = environment.terms[node.body()], ++number) {
    if (number == some) text += " block";
    if (node.form != Form::Pi) return text;
    const std::string type = printer.print(node.domain());
    text += fmt::format(" {{{}:{}}}", printer.bind("", node.domain(), number < some), type);
  }
}

std::string print_assertion(const Environment& environment, const Assertion& assertion) {
  const Directive directive = assertion.directive;
  const std::string start = fmt::format("%{} ", directive_name(directive));
  const std::string blocks = fmt::format("({})", fmt::join(assertion.blocks, " | "));
  if (assertion.block != Term::None)
    return start +
           print_block_declaration(environment, assertion.name, assertion.block, assertion.some) +
           ".";
  if (directive == Directive::Block)
    return fmt::format("{}{} = {}.", start, assertion.name, blocks);
  const auto variable = [](std::size_t subject, std::uint32_t argument) {
    return fmt::format("X{}{}", argument + 1, std::string(subject, '\''));
  };
  // Each place of an order names one argument of each family.
  const std::function<std::string(const std::vector<const Order*>&)> mutual =
      [&](const std::vector<const Order*>& orders) {
        std::vector<std::string> parts;
        if (orders[0]->kind == Order::Kind::Argument) {
          for (const Order* order : orders)
            parts.push_back(variable(parts.size(), order->argument));
          return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, " "));
        }
        while (parts.size() < orders[0]->parts.size()) {
          std::vector<const Order*> inner;
          for (const Order* order : orders) inner.push_back(&order->parts.at(parts.size()));
          parts.push_back(mutual(inner));
        }
        return fmt::format(
            fmt::runtime(orders[0]->kind == Order::Kind::Lexicographic ? "{{{}}}" : "[{}]"),
            fmt::join(parts, " "));
      };
  std::vector<std::string> words;
  std::vector<const Order*> smaller;
  std::vector<const Order*> larger;
  for (const Assertion::Subject& subject : assertion.subjects) {
    std::string pattern(environment.signature[subject.family].name);
    std::uint32_t i = 0;
    for (Node node = environment.terms[environment.signature.classifier(subject.family)];
         node.form == Form::Pi && directive < Directive::Subord;
         node = environment.terms[node.body()], ++i) {
      const std::string mode = directive > Directive::Covers       ? ""
                               : subject.modes[i] == kUniqueOutput ? "-1"
                                                                   : subject.modes.substr(i, 1);
      if (i >= environment.scope.display(subject.family).implicit)
        pattern += " " + mode + variable(words.size(), i);
    }
    const bool opens = directive == Directive::Subord && words.size() % 2 == 0;
    words.push_back(directive < Directive::Subord    ? "(" + pattern + ")"
                    : opens                          ? "(" + pattern
                    : directive == Directive::Subord ? pattern + ")"
                                                     : pattern);
    smaller.push_back(&subject.smaller);
    larger.push_back(&subject.order);
  }
  if (directive == Directive::Worlds) words.insert(words.begin(), blocks);
  if (directive >= Directive::Terminates && directive <= Directive::Reduces && !larger.empty()) {
    words.insert(words.begin(), mutual(larger));
    if (directive == Directive::Reduces)
      words.insert(words.begin(),
                   {mutual(smaller), std::string(relation_symbol(assertion.relation))});
  }
  return fmt::format("{}{}.", start, fmt::join(words, " "));
}

}  // namespace lfdb::metatheory
