#include "eunoia/signature/declarer.h"

#include <fmt/core.h>

#include "eunoia/signature/rules.h"

namespace lfdb::eunoia {
namespace {

// The key has all that is declared, so it does not matter how that was written.
ConstantId declare_by_content(Session& session, TermAddresses& addresses,
                              const Elaborated& elaborated, std::string_view text, Span span) {
  const Declaration& declaration = elaborated.declaration;
  session.environment.scope.lookup(declaration.name);
  StatementKey key = session.declarations.key_for(
      addresses.of_constant(declaration.name, declaration.role, declaration.meaning()));
  key.wording = Address::of(text);
  const ConstantId id = session.declarations.reuse(key, span);
  return id != ConstantId::None ? id : session.declarations.declare(key, elaborated, span);
}

}  // namespace

void declare_vocabulary(Session& session) {
  const Scope& scope = session.environment.scope;
  const Vocabulary vocabulary(session.environment.signature);
  scope.lookup(name_of(Word::Evaluate), Namespace::Predicates);
  if (scope.lookup(name_of(Word::Also)).id == ConstantId::None) {
    TermAddresses addresses(session.environment.signature);
    for (std::size_t i = 0; i < kWords; ++i) {
      const Declaration word = vocabulary.declaration(static_cast<Word>(i));
      if (word.role == Role::Predicate) {
        session.directives.note(session.declarations.declare_predicate(word.name, {}),
                                NoteKind::Code, std::string(kEvaluatorNote));
      } else {
        declare_by_content(session, addresses, {word}, word.name, {});
      }
    }
  }
  if (!vocabulary.is_complete())
    throw Problem({}, "the library has taken names that start with `eo::`");
  scope.clauses(vocabulary.id(Word::Binding));  // the evaluator reads these unobserved
}

std::string_view written_name(const Constant& constant) {
  const std::string_view name = constant.name;
  return name.size() > 1 && name.starts_with('|') && name.ends_with('|')
             ? name.substr(1, name.size() - 2)
             : name;
}

void Declarer::begin(Span span, std::string_view text, bool is_of_theory) {
  span_ = span;
  text_ = text;
  is_of_theory_ = is_of_theory;
  facts.begin_task();
}

bool Declarer::belongs_to(ConstantId id, Table table) {
  return table == Table::Rules ? condition_of(evaluator, id) != ConstantId::None
                               : evaluator.symbol(evaluator.terms().constant(id)) != nullptr;
}

std::string Declarer::name_for(std::string_view name, Table table) {
  const Scope& scope = session.environment.scope;
  const Binding first = scope.lookup(name);
  const bool is_free =
      first.state == Binding::State::Undeclared ||
      (first.id != ConstantId::None ? belongs_to(first.id, table)
                                    : scope.lookup(barred(name)).id == ConstantId::None);
  // The library keeps these forms for itself.
  const bool is_reserved =
      name.empty() || is_anonymous(name) || name.starts_with('%') || name.starts_with("eo::");
  return is_free && !is_reserved ? std::string(name) : barred(name);
}

ConstantId Declarer::find(std::string_view name, Table table) {
  const Binding binding = session.environment.scope.lookup(name_for(name, table));
  if (binding.state == Binding::State::Failed) throw DependsOnFailure();
  if (binding.id == ConstantId::None || !belongs_to(binding.id, table)) return ConstantId::None;
  history_.address(evaluator.signature()[binding.id].address);
  return binding.id;
}

TermList Declarer::overloads(std::string_view name) {
  TermList found;
  const ConstantId latest = find(name, Table::Symbols);
  for (Term next = latest == ConstantId::None ? Term::None : evaluator.terms().constant(latest);
       next != Term::None && evaluator.symbol(next) != nullptr;
       next = evaluator.symbol(next)->previous)
    found.push_back(next);
  return found;
}

void Declarer::mark_failed(std::string_view name, Table table) {
  session.statements.mark_failed(name_for(name, table), Namespace::Constants);
}

ConstantId Declarer::declare(const Elaborated& elaborated) {
  const ConstantId id = declare_by_content(session, addresses_, elaborated, text_, span_);
  history_.address(evaluator.signature()[id].address);
  return id;
}

Term Declarer::constant_of_type(std::string_view name, Term description, Term body) {
  const bool is_macro = body != Term::None;
  return evaluator.terms().constant(
      declare({.declaration = {name, is_macro ? Role::Definition : Role::Object,
                               evaluator.make(Word::Declared, {description}), body},
               .style = is_macro ? Style::Abbreviation : Style::Plain}));
}

Term Declarer::declare_symbol(std::string_view name, Symbol symbol) {
  const TermList earlier = overloads(name);
  symbol.previous = earlier.empty() ? Term::None : earlier.front();
  symbol.is_of_theory = is_of_theory_;
  return constant_of_type(name_for(name, Table::Symbols), evaluator.description(symbol),
                          symbol.attribute == Word::Macro ? symbol.argument : Term::None);
}

TermList Declarer::declare_group(std::vector<Member> members) {
  TermList entries;
  absl::flat_hash_map<std::string_view, Term> latest;
  const auto number = [&](std::size_t i) {
    return evaluator.literals.numeral(static_cast<std::int64_t>(i));
  };
  for (auto& [name, symbol] : members) {
    const TermList earlier = latest.contains(name) ? TermList{latest[name]} : overloads(name);
    symbol.previous = earlier.empty() ? Term::None : earlier.front();
    symbol.is_of_theory = is_of_theory_;
    latest[name] = evaluator.make(Word::Sibling, {number(entries.size())});
    entries.push_back(
        evaluator.make(Word::Pair, {evaluator.literals.text(name), evaluator.description(symbol)}));
  }
  // Nothing may ask what a member is until all are there.
  std::vector<std::string> names;
  for (const Member& member : members) names.push_back(name_for(member.name, Table::Symbols));
  const Term group = constant_of_type(
      fmt::format("{}|group", members.at(0).name),
      evaluator.description({.attribute = Word::Group, .argument = evaluator.chain(entries)}),
      Term::None);
  TermList constants;
  for (const std::string& name : names) {
    constants.push_back(constant_of_type(
        name, evaluator.make(Word::Member, {group, number(constants.size())}), Term::None));
  }
  return constants;
}

void Declarer::declare_binding(std::string_view name, Term key, Term value) {
  const std::string own = fmt::format("{}{}", name, kBindingSuffix);
  declare({{own, Role::Object, evaluator.make(Word::Binding, {key, value})}});
}

void Declarer::require_sort(Term term, Term sort, Span span) {
  const Term found = evaluator.sort_of(term);
  if (found == sort) return sort_facts_.push_back(evaluator.make(Word::Sorted, {term, sort}));
  Problem problem(span,
                  found == Term::None ? "this term is ill sorted" : "this term has the wrong sort");
  if (found != Term::None) {
    problem.exhibits.terms = {{"term", term}, {"expected", sort}, {"found", found}};
    throw std::move(problem);
  }
  // Down to the smallest part that has no sort.
  for (Term part = term; part != Term::None;) {
    TermList parts;
    term = part;
    evaluator.unapply(term, parts);
    const auto* const bad =
        std::ranges::find(parts, Term::None, [&](Term one) { return evaluator.sort_of(one); });
    part = bad == parts.end() ? Term::None : *bad;
  }
  problem.exhibits.terms = {{"term", term}};
  throw std::move(problem);
}

}  // namespace lfdb::eunoia
