#include "eunoia/proofs/proof.h"

#include <map>

#include <absl/strings/ascii.h>
#include <absl/strings/strip.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "eunoia/smtlib/problem.h"

namespace lfdb::eunoia {
namespace {

constexpr std::string_view kProofStem = "@proof-";

}  // namespace

bool is_proof(const Constant& constant) {
  return constant.role == Role::Theorem &&
         (constant.name == kRefutation || (constant.name.starts_with(kProofStem) &&
                                           is_numeral(constant.name.substr(kProofStem.size()))));
}

Proof::Proof(Declarer& declarer, Names& names, TermReader& reader, ConstantId goal)
    : declarer_(declarer),
      evaluator_(declarer.evaluator),
      names_(names),
      reader_(reader),
      has_goal_(goal != ConstantId::None) {
  if (!has_goal_) return;
  const Terms& terms = evaluator_.terms();
  for (Node type = terms[evaluator_.signature().body(goal)];
       type.form == Form::Pi && evaluator_.word(type.domain()) == Word::Proof;
       type = terms[type.body()]) {
    hypothesis_numbers_.try_emplace(terms[type.domain()].body(), derivation_.hypotheses.size());
    derivation_.hypotheses.push_back(terms[type.domain()].body());
  }
  hypothesis_names_.resize(derivation_.hypotheses.size());
}

Term Proof::formula(const Item& item) {
  const Term term = reader_.read_value(item);
  declarer_.require_sort(term, evaluator_.make(Word::Bool), item.span);
  return term;
}

Term Proof::assume(const Item& command, Place place) {
  Cursor cursor(command);
  cursor.take("a command");
  const Item& name = cursor.name();
  const Item& written = cursor.take("a formula");
  const Term assumed = formula(written);
  cursor.finish();
  auto number = static_cast<std::uint32_t>(derivation_.hypotheses.size());
  if (!has_goal_) {
    derivation_.hypotheses.push_back(assumed);
    hypothesis_names_.emplace_back();
  } else if (const auto found = hypothesis_numbers_.find(assumed);
             found != hypothesis_numbers_.end()) {
    number = found->second;
  } else {
    Problem problem(written.span, "the problem does not assert this");
    problem.exhibits.terms = {{"assumed", assumed}};
    throw std::move(problem);
  }
  if (hypothesis_names_[number].empty()) hypothesis_names_[number] = name.text;
  add(name, {.kind = Step::Kind::Hypothesis, .formula = assumed, .first = number}, place);
  return assumed;
}

void Proof::suppose(const Item& command, Place place) {
  Cursor cursor(command);
  cursor.take("a command");
  const Item& name = cursor.name();
  const Term assumed = formula(cursor.take("a formula"));
  cursor.finish();
  open_scope(assumed, place.span);
  add(name, {.kind = Step::Kind::Supposition, .formula = assumed}, place);
}

void Proof::infer(const Item& command, Place place, bool discharges) {
  Cursor cursor(command);
  cursor.take("a command");
  const Item& name = cursor.name();
  const Term stated =
      cursor.at(Item::Kind::Keyword) ? Term::None : reader_.read_value(cursor.take("`:rule`"));
  if (!cursor.accept(":rule")) throw Problem(cursor.take("`:rule`").span, "expected `:rule`");
  Application application{cursor.name("a rule's name"), command.span, Term::None, stated};
  Rule& rule = rule_named(application.rule_name);
  const auto first = static_cast<std::uint32_t>(derivation_.premises.size());
  // Ethos takes the two lists as one, so a rule without premises may have its arguments in either.
  const bool takes_premises = !rule.premises.empty() || rule.arguments.empty();
  if (takes_premises && cursor.accept(":premises"))
    read_premises(cursor.take("a list of premises"), application);
  while (cursor.accept(":args") || (!takes_premises && cursor.accept(":premises"))) {
    for (const Item& argument : cursor.list("a list of arguments"))
      application.arguments.push_back(reader_.read_value(argument));
  }
  cursor.finish();
  if (discharges) {
    if (scopes_.empty())
      throw Problem(command.span, "this `step-pop` has no `assume-push` before it");
    if ((application.assumption = scopes_.back().assumption) == Term::None)
      throw DependsOnFailure();
  }
  const Facts::Derived derived = apply_rule(declarer_.facts, rule, application);
  ++rule.steps;
  if (discharges) close_scope();
  add(name,
      {.kind = discharges ? Step::Kind::Discharge : Step::Kind::Inference,
       .formula = derived.conclusion,
       .first = first,
       .count = static_cast<std::uint32_t>(application.premises.size()),
       .fact = derived.fact,
       .unlock = unlock_for(rule, application, derived.conclusion, place),
       .rule = &rule},
      place);
}

void Proof::read_premises(const Item& list, Application& application) {
  application.premise_names = &*list.begin();
  for (Cursor cursor(list, "a list of premises"); !cursor.is_done();) {
    const std::uint32_t premise = step_named(cursor.name("the name of a step"));
    derivation_.premises.push_back(premise);
    application.premises.push_back(derivation_.steps[premise].formula);
  }
}

// cvc5 gives its reason in a comment before the step.
Term Proof::unlock_for(const Rule& rule, const Application& application, Term conclusion,
                       Place place) {
  if (rule.trust == ConstantId::None) return Term::None;
  const Term subject = trusted_fact(evaluator_, application.assumption,
                                    list_of(evaluator_, application.premises), conclusion);
  const Term unlock = evaluator_.terms().unlock(rule.trust, subject, evaluator_.make(Word::Fact));
  constexpr std::string_view kMark = " trust ";
  trusted_.push_back(
      {unlock, place.span,
       std::string(place.comment.starts_with(kMark) ? place.comment.substr(kMark.size())
                                                    : application.rule_name.text)});
  return unlock;
}

Rule& Proof::rule_named(const Item& name) {
  const auto [place, is_new] = rules_by_name_.try_emplace(name.spelling);
  if (is_new) {
    const ConstantId id = declarer_.find(name.text, Table::Rules);
    if (id == ConstantId::None || !names_.sees(id)) throw undeclared(declarer_, name, Table::Rules);
    place->second = rules_.emplace_back(load_rule(declarer_.facts, id, name.span)).get();
  }
  if (place->second == nullptr) throw DependsOnFailure();
  return *place->second;
}

std::uint32_t Proof::step_named(const Item& name) {
  const std::uint32_t step =
      name.spelling < named_steps_.size() ? named_steps_[name.spelling] : kUnnamed;
  if (step == kFailed) throw DependsOnFailure();
  if (step != kUnnamed) return step;
  give_name(name, kFailed);
  throw Problem(name.span,
                fmt::format("no step or assumption in scope is named `{:.60}`", name.text));
}

void Proof::add(const Item& name, Step step, Place place) {
  span_ = is_empty() ? place.span : span_.to(place.span);
  last_ = place.span;
  step.depth = static_cast<std::uint32_t>(scopes_.size());
  give_name(name, static_cast<std::uint32_t>(derivation_.steps.size()));
  derivation_.steps.push_back(step);
}

void Proof::give_name(const Item& name, std::uint32_t step) {
  if (name.spelling >= named_steps_.size())
    named_steps_.resize(2 * std::size_t{name.spelling} + 1, kUnnamed);
  const std::uint32_t before = std::exchange(named_steps_[name.spelling], step);
  if (!scopes_.empty()) hidden_steps_.emplace_back(name.spelling, before);
}

void Proof::open_scope(Term assumption, Span span) {
  scopes_.push_back({assumption, span, names_.size(), hidden_steps_.size()});
}

void Proof::close_scope() {
  names_.leave_to(scopes_.back().names);
  for (; hidden_steps_.size() > scopes_.back().step_names; hidden_steps_.pop_back())
    named_steps_[hidden_steps_.back().first] = hidden_steps_.back().second;
  scopes_.pop_back();
}

void Proof::pass_over(const Command& command) {
  if (command.keyword() == "assume-push") open_scope(Term::None, command.whole().span);
  if (command.keyword() == "step-pop" && !scopes_.empty()) close_scope();
  if (const Item* name = command.name()) give_name(*name, kFailed);
}

void Proof::forget_names() {
  std::ranges::fill(named_steps_, kUnnamed);
  rules_by_name_.clear();
}

std::string Proof::theorem_name() const {
  const Scope& scope = declarer_.session.environment.scope;
  if (has_goal_ && derivation_.steps.back().formula == evaluator_.truth(false))
    return std::string(kRefutation);
  for (std::size_t number = 1;; ++number) {
    std::string name = fmt::format("{}{}", kProofStem, number);
    if (scope.lookup(name).state == Binding::State::Undeclared) return name;
  }
}

void Proof::annotate(Elaborated& theorem, std::string_view text) const {
  const Terms& terms = evaluator_.terms();
  Term type = theorem.declaration.classifier;
  Term proof = theorem.declaration.body;
  for (const std::string_view name : hypothesis_names_) {
    if (!name.empty()) theorem.binder_names.insert({{type, name}, {proof, name}});
    type = terms[type].body();
    proof = terms[proof].body();
  }
  std::uint32_t lines = 0;
  std::uint32_t counted = span_.begin;
  for (const auto& [unlock, span, reason] : trusted_) {
    lines += std::ranges::count(text.substr(counted, span.begin - counted), '\n');
    counted = span.begin;
    theorem.unlock_places.emplace_back(unlock, span);
    theorem.unlock_numbers.emplace_back(unlock, lines);
    theorem.remarks.try_emplace(terms[unlock].subject(), reason);
  }
}

std::string Proof::step_counts() const {
  std::map<std::string_view, std::size_t> counts;
  for (const std::unique_ptr<Rule>& rule : rules_)
    counts[written_name(evaluator_.signature()[rule->id])] += rule->steps;
  return nlohmann::json(counts).dump();
}

// If the problem asserts `false`, steps that define its symbols may follow that.
void Proof::end_in_false() {
  std::vector<Step>& steps = derivation_.steps;
  if (steps.back().formula == evaluator_.truth(false)) return;
  const auto assumed =
      std::ranges::find(steps.rbegin(), steps.rend(), Step::Kind::Hypothesis, &Step::kind);
  if (assumed != steps.rend() && assumed->formula == evaluator_.truth(false))
    return steps.push_back(*assumed);
  Problem problem(last_, "the last step of a refutation must prove `false`");
  problem.exhibits.terms = {{"it proves", steps.back().formula}};
  throw std::move(problem);
}

void Proof::conclude(std::string_view text, bool must_refute) {
  if (!scopes_.empty())
    throw Problem(scopes_.back().span, "no `step-pop` discharges this assumption");
  if (must_refute) end_in_false();
  Session& session = declarer_.session;
  derivation_.sort_facts = declarer_.take_sort_facts();
  Elaborated theorem{theorem_of(evaluator_, derivation_)};
  const std::string name = theorem_name();
  theorem.declaration.name = name;
  annotate(theorem, text);
  derivation_ = {};
  const Address wording = Address::of(text.substr(0, span_.end));
  StatementKey key = session.declarations.key_for(
      Hasher().text(name).address(wording).address(declarer_.history()).finish());
  key.wording = wording;
  const ConstantId id = session.declarations.declare(key, theorem, span_);
  if (!session.environment.challenge) session.directives.note(id, NoteKind::Steps, step_counts());
}

}  // namespace lfdb::eunoia
