#include "eunoia/signature/rules.h"

#include <fmt/core.h>

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::eunoia {
namespace {

// Turns parameters into the variables that the rule's type binds. The conclusion's is the last.
class Abstraction {
 public:
  Abstraction(Symbols& symbols, TermSpan parameters) : symbols_(symbols) {
    for (std::size_t i = 0; i < parameters.size(); ++i)
      done_[parameters[i]] =
          symbols.terms().variable(static_cast<std::uint32_t>(parameters.size() - i));
  }

  Term of(Term pattern) {
    if (!symbols_.is_open(pattern)) return pattern;
    if (const auto found = done_.find(pattern); found != done_.end()) return found->second;
    guard_stack();
    const Node node = symbols_.terms()[pattern];
    const Term result = symbols_.make(symbols_.word(node), {of(node.first[0]), of(node.first[1])});
    return done_[pattern] = result;
  }

 private:
  Symbols& symbols_;
  absl::flat_hash_map<Term, Term> done_;
};

void find_parameters(Evaluator& evaluator, Schema& schema, Span span) {
  TermList patterns = schema.premises;
  patterns.insert(patterns.end(), schema.arguments.begin(), schema.arguments.end());
  if (schema.assumption != Term::None) patterns.push_back(schema.assumption);
  if (schema.is_explicit) patterns.push_back(schema.conclusion);
  const auto refuse = [&](const char* message, const char* label, Term term) {
    Problem problem(span, message);
    problem.exhibits.terms = {{label, term}};
    throw std::move(problem);
  };
  for (const Term pattern : patterns) {
    if ((evaluator.traits(pattern) & ~Symbols::kOpen) != 0)
      refuse("a pattern may not compute", "pattern", pattern);
  }
  schema.parameters = evaluator.parameters_in(patterns);
  patterns.insert(patterns.end(), schema.requirements.begin(), schema.requirements.end());
  patterns.push_back(schema.conclusion);
  if (const TermList all = evaluator.parameters_in(patterns); all.size() > schema.parameters.size())
    refuse("no premise or argument determines this parameter", "parameter", all.back());

  if (schema.gatherer == Term::None || gathering_of(evaluator, schema).is_direct) return;
  const Term list =
      evaluator.make(Word::Parameter, {evaluator.literals.text("premises"),
                                       evaluator.literals.text("|"), evaluator.make(Word::List)});
  schema.parameters.push_back(list);
  schema.requirements.push_back(evaluator.make(Word::Gather, {schema.gatherer, list}));
  schema.requirements.push_back(schema.premises.front());
}

ConstantId trust_predicate(Session& session, Span span) {
  const Scope& scope = session.environment.scope;
  ConstantId trust = scope.lookup(kTrust, Namespace::Predicates).id;
  if (trust == ConstantId::None || scope.note(trust, NoteKind::Code) != nullptr) {
    trust = session.declarations.declare_predicate(kTrust, span);
    session.directives.note(trust, NoteKind::Oracle,
                            session.directives.default_oracle("assume", {}, span));
  }
  return trust;
}

// What follows the quantifiers.
Term inference(Declarer& declarer, const Schema& schema, ConstantId condition) {
  Evaluator& evaluator = declarer.evaluator;
  Terms& terms = evaluator.terms();
  Abstraction abstraction(evaluator, schema.parameters);
  const auto arrow = [&](Term from, Term to) { return terms.pi(from, shift(terms, to, 1)); };
  const auto proof = [&](Term formula) { return evaluator.make(Word::Proof, {formula}); };
  const auto abstracted = [&](TermList patterns) {
    for (Term& pattern : patterns) pattern = abstraction.of(pattern);
    return patterns;
  };
  const Term conclusion = terms.variable(0);
  const Term assumption =
      schema.assumption == Term::None ? Term::None : abstraction.of(schema.assumption);
  TermList premises = abstracted(schema.premises);
  Term listed = list_of(evaluator, premises);
  if (schema.gatherer == Term::None) {
    for (Term& premise : premises) premise = proof(premise);
  } else {
    const auto [cons, nil, is_direct] = gathering_of(evaluator, schema);
    listed = is_direct ? premises.front() : abstraction.of(schema.parameters.back());
    premises = {evaluator.make(Word::Proofs, {cons, nil, listed})};
  }

  Term type = proof(conclusion);
  if (schema.is_trusted) {
    type = terms.lock(trust_predicate(declarer.session, declarer.span()),
                      trusted_fact(evaluator, assumption, listed, conclusion),
                      evaluator.make(Word::Fact), type);
  }
  for (std::size_t i = premises.size(); i-- > 0;)
    type =
        arrow(assumption == Term::None ? premises[i] : arrow(proof(assumption), premises[i]), type);
  TermList instance = abstracted(schema.parameters);
  instance.push_back(conclusion);
  return arrow(
      evaluator.make(Word::Holds, {terms.make(Form::Constant, index_of(condition), instance)}),
      type);
}

}  // namespace

void declare_rule(Declarer& declarer, std::string_view name, Schema schema, Span span) {
  Evaluator& evaluator = declarer.evaluator;
  Terms& terms = evaluator.terms();
  find_parameters(evaluator, schema, span);
  Elaborated result;
  std::vector<std::string> names;
  for (const Term parameter : schema.parameters)
    names.push_back(evaluator.literals.bytes(terms[parameter].first[0]));
  names.emplace_back("conclusion");
  const auto quantified = [&](Term type) {
    for (std::size_t i = names.size(); i-- > 0;)
      result.binder_names[type = terms.pi(evaluator.make(Word::Term), type)] = names[i];
    return type;
  };
  const std::string own = declarer.name_for(name, Table::Rules);
  const std::string of_condition = fmt::format("{}|if", name);
  const ConstantId condition =
      declarer.declare({{of_condition, Role::Object,
                         quantified(evaluator.make(Word::Rule, {schema.encode(evaluator)}))}});
  result.declaration = {own, Role::Object, quantified(inference(declarer, schema, condition))};
  declarer.declare(result);
}

ConstantId condition_of(const Vocabulary& vocabulary, ConstantId rule) {
  const Signature& signature = vocabulary.signature();
  const Terms& terms = vocabulary.terms();
  if (signature[rule].role != Role::Object) return ConstantId::None;
  for (Node type = terms[signature.classifier(rule)]; type.form == Form::Pi;
       type = terms[type.body()]) {
    if (vocabulary.word(type.domain()) == Word::Term) continue;
    if (vocabulary.word(type.domain()) != Word::Holds) break;
    const Node fact = terms[terms[type.domain()].body()];
    if (fact.form == Form::Constant && vocabulary.word(fact) == Word::None) return fact.constant();
    break;
  }
  return ConstantId::None;
}

ConstantId trust_of(const Vocabulary& vocabulary, ConstantId rule) {
  Node type = vocabulary.terms()[vocabulary.signature().classifier(rule)];
  while (type.form == Form::Pi) type = vocabulary.terms()[type.body()];
  return type.form == Form::Lock ? type.constant() : ConstantId::None;
}

Gathering gathering_of(Symbols& symbols, const Schema& schema) {
  const Symbol* described = symbols.symbol(schema.gatherer);
  if (!schema.is_trusted && described != nullptr && described->attribute == Word::RightAssocNil &&
      symbols.is_value(described->argument))
    return {schema.gatherer, described->argument, true};
  return {symbols.make(Word::Cons), symbols.make(Word::Nil), false};
}

Term trusted_fact(const Vocabulary& vocabulary, Term assumption, Term premises, Term conclusion) {
  if (assumption != Term::None) premises = vocabulary.make(Word::Supposing, {assumption, premises});
  return vocabulary.make(Word::Entails, {premises, conclusion});
}

Term sequent(const Vocabulary& vocabulary, TermSpan hypotheses, Term conclusion) {
  Term type = vocabulary.make(Word::Proof, {conclusion});
  for (std::size_t i = hypotheses.size(); i-- > 0;)
    type = vocabulary.terms().pi(vocabulary.make(Word::Proof, {hypotheses[i]}), type);
  return type;
}

Term list_of(const Vocabulary& vocabulary, TermSpan items) {
  Term list = vocabulary.make(Word::Nil);
  for (std::size_t i = items.size(); i-- > 0;) {
    list = vocabulary.make(
        Word::Apply, {vocabulary.make(Word::Apply, {vocabulary.make(Word::Cons), items[i]}), list});
  }
  return list;
}

}  // namespace lfdb::eunoia
