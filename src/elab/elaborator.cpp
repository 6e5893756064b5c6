#include "elab/elaborator.h"

#include <fmt/core.h>

#include "elab/naming.h"
#include "elab/unlock_sites.h"

namespace lfdb {
namespace {

using FreeVariables = Reconstruction::FreeVariables;

void require_sound_variables(const Readback& readback, Span span) {
  const Value* defective = readback.defective();
  if (defective == nullptr) return;
  const std::string_view name = defective->variable == nullptr ? "" : defective->variable->name;
  throw Problem(span, name.empty() ? "an omitted term has no type that can be written"
                                   : fmt::format("the type of `{0}` would mention `{0}`", name));
}

void place_unlock(Elaborated& elaborated, Term unlock, const Reconstruction::Site& site) {
  elaborated.unlock_places.emplace_back(unlock, site.span);
  elaborated.unlock_numbers.emplace_back(unlock, site.number);
}

}  // namespace

Elaborator::Elaborator(const Environment& environment, WitnessSource& witnesses)
    : environment_(environment),
      witnesses_(witnesses),
      evaluator_(environment.signature),
      unifier_(evaluator_),
      shapes_(environment),
      clauses_(environment.scope, evaluator_) {}

Reconstruction Elaborator::start(FreeVariables mode) {
  evaluator_.reset();
  unifier_.reset();
  shapes_.reset();
  return {environment_.scope, unifier_, shapes_, mode};
}

Elaborated Elaborator::declaration(const Written& written) {
  Reconstruction reconstruction = start(FreeVariables::Universal);
  const Naming naming(environment_.scope, unifier_, reconstruction, {&written, 1});
  if (written.body == nullptr) {
    shapes_.classifier(written.classifier);
  } else {
    shapes_.definition(written.body, written.classifier);
  }
  const Reconstruction::Typed typed = reconstruct(reconstruction, written);
  supply_witnesses(reconstruction);
  return close(written, typed.classifier, typed.expression, &reconstruction);
}

Reconstruction::Typed Elaborator::reconstruct(Reconstruction& reconstruction,
                                              const Written& written) {
  if (written.classifier != nullptr) {
    Value* classifier = reconstruction.type_or_kind(written.classifier);
    if (written.body == nullptr) return {nullptr, classifier};
    return {reconstruction.check(written.body, classifier), classifier};
  }
  if (written.body == nullptr) throw Problem(written.span, "a declaration needs a type or a body");
  const Reconstruction::Typed typed = reconstruction.infer(written.body);
  if (typed.classifier->tag == Tag::Kind)
    throw Problem(written.body->span, "a kind cannot be defined");
  return typed;
}

void Elaborator::well_formed(Syntax* classifier) {
  Reconstruction reconstruction = start(FreeVariables::Universal);
  const Written written{.classifier = classifier};
  const Naming naming(environment_.scope, unifier_, reconstruction, {&written, 1});
  shapes_.classifier(classifier);
  reconstruction.type_or_kind(classifier);
  settle_equations(false);
}

Term Elaborator::object(Syntax* syntax, Term type) {
  Reconstruction reconstruction = start(FreeVariables::Universal);
  shapes_.object(syntax, type);
  Value* expected = evaluator_.embed(type);
  Value* value = reconstruction.check(syntax, expected);
  supply_witnesses(reconstruction);
  const Elaborated closed = close({.span = syntax->span}, expected, value, nullptr);
  if (closed.implicit > 0) throw Problem(syntax->span, "the term leaves a variable undetermined");
  return closed.declaration.body;
}

Value* Elaborator::pattern(Syntax* syntax) {
  Reconstruction reconstruction = start(FreeVariables::Existential);
  shapes_.classifier(syntax);
  const Reconstruction::Typed typed = reconstruction.infer(syntax);
  Value* value = typed.expression;
  for (Closure rest = evaluator_.expose({typed.classifier}); rest.expression->tag == Tag::Pi;) {
    Value* argument = rest.expression->has(Value::kSealed) ? evaluator_.key()
                                                           : evaluator_.variable(Tag::Meta, {});
    value = evaluator_.apply(value, argument);
    rest = evaluator_.expose(evaluator_.next(rest, argument));
  }
  settle_equations(false);
  return value;
}

Elaborator::Query Elaborator::query(Syntax* goal, std::span<const Written> definitions) {
  Query query(*this);
  const Written whole{.classifier = goal};
  const Naming naming(environment_.scope, unifier_, query.reconstruction_, {&whole, 1});
  for (const Written& written : definitions) shapes_.definition(written.body, written.classifier);
  shapes_.classifier(goal);
  for (const Written& written : definitions) {
    query.definitions_.emplace_back(written, reconstruct(query.reconstruction_, written));
  }
  query.goal_ = query.reconstruction_.type(goal);
  supply_witnesses(query.reconstruction_);
  settle_equations(false);
  return query;
}

Elaborated Elaborator::Query::proof(Search& search, std::string_view name, Span span) const {
  return owner_.close({name, span}, goal_, search.proof(), &reconstruction_);
}

Elaborated Elaborator::Query::definition(std::size_t number) const {
  const auto& [written, typed] = definitions_[number];
  Arithmetic& arithmetic = owner_.unifier_.arithmetic;
  Value* value = arithmetic.is_operation(owner_.evaluator_.force(typed.expression))
                     ? arithmetic.literal(typed.expression)
                     : nullptr;
  return owner_.close(written, typed.classifier, value != nullptr ? value : typed.expression,
                      nullptr);
}

void Elaborator::Query::require_no_computation(Span span) const {
  if (!has_computed()) return;
  Value* operation = owner_.unifier_.computed();
  Problem problem = needs_constraints(
      owner_.unifier_, span, "the proof takes an operation for its value, and the kernel does not",
      {{"operation", operation}, {"value", owner_.unifier_.arithmetic.literal(operation)}});
  problem.hint = "a `%query` or `lfdb solve` can run this, since they keep no proof";
  throw std::move(problem);
}

Exhibits Elaborator::Query::instance(Search& search) const {
  std::vector<Shown> values;
  for (Value* variable : reconstruction_.free_variables()) {
    if (variable != nullptr) values.emplace_back(variable->variable->name, variable);
  }
  values.emplace_back("", search.proof());
  Exhibits exhibits = exhibit(owner_.unifier_, values);
  DomainValues domain(owner_.environment_.signature);
  for (auto& [name, term] : exhibits.terms) term = domain.computed(term);
  return exhibits;
}

void Elaborator::supply_witnesses(const Reconstruction& reconstruction) {
  for (const Reconstruction::Site& site : reconstruction.sites()) {
    if (!site.wants_witness) continue;
    settle_equations(false);
    supply_witness(reconstruction, site, unifier_, witnesses_);
  }
}

void Elaborator::settle_equations(bool must_finish) {
  if (const Unifier::Equation* failed = unifier_.retry_all()) {
    if (const auto& equation = unifier_.unsolved())
      throw needs_constraints(unifier_, failed->origin, *equation);
    throw problem_with_values(unifier_, failed->origin, "type mismatch: two indices differ",
                              {{"one", failed->left}, {"the other", failed->right}});
  }
  if (const Unifier::Equation* waiting = must_finish ? unifier_.first_waiting() : nullptr) {
    Problem problem = problem_with_values(unifier_, waiting->origin,
                                          "ambiguous: this equation has no best solution",
                                          {{"left", waiting->left}, {"right", waiting->right}});
    problem.hint = "give the type of a variable, as in `(D : of E T)`";
    throw std::move(problem);
  }
}

// A meta that occurs only in an erased annotation, as in `[x : A] M`, is absent from the result. So
// an equation that waits on it may be given any solution, not only a most general one.
void Elaborator::settle_erased_unknowns(Value* classifier, Value* body) {
  if (unifier_.first_waiting() == nullptr) return;
  settle_equations(false);
  Readback readback(unifier_);
  readback.classifier(classifier);
  if (body != nullptr) readback.term(body, classifier);
  absl::flat_hash_set<const Variable*> remaining;
  for (const Readback::OpenVariable& open : readback.context())
    remaining.insert(open.head->variable);
  while (unifier_.guess([&](const Variable* meta) { return !remaining.contains(meta); })) {
    settle_equations(false);
  }
}

Elaborated Elaborator::close(const Written& written, Value* classifier, Value* body,
                             const Reconstruction* source) {
  try {
    settle_erased_unknowns(classifier, body);
    settle_equations(true);
  } catch (Problem& problem) {
    if (problem.span.end == 0) problem.span = written.span;  // the equation came from a search
    throw;
  }
  Readback readback(unifier_);
  const Readback::Draft classifier_draft = readback.classifier(classifier);
  const Readback::Draft body_draft = body == nullptr ? 0 : readback.term(body, classifier);
  require_sound_variables(readback, written.span);

  Elaborated result;
  Declaration& declaration = result.declaration;
  declaration.name = written.name;
  declaration.classifier = readback.finish_closed(classifier_draft, Form::Pi);
  const bool family = is_kind(classifier);
  declaration.role = family ? Role::Family : Role::Object;
  if (body != nullptr) {
    declaration.role = family ? Role::FamilyDefinition : Role::Definition;
    declaration.body = readback.finish_closed(body_draft, Form::Lambda);
  }
  result.implicit = static_cast<std::uint32_t>(readback.context().size());
  result.binder_names = std::move(readback.binder_names());
  if (source != nullptr && !source->sites().empty()) {
    std::vector<bool> survived(source->sites().size());
    for (const auto& [unlock, site] : readback.unlocks()) {
      survived[site - 1] = true;
      place_unlock(result, unlock, source->sites()[site - 1]);
    }
    add_obligations(result, *source, survived);
  }
  return result;
}

// An unlock that is in the source but not in the result, because beta-reduction dropped it or it
// was in an annotation, must still be justified. It becomes a separate judgement for the kernel.
void Elaborator::add_obligations(Elaborated& elaborated, const Reconstruction& source,
                                 const std::vector<bool>& survived) {
  for (std::size_t i = 0; i < survived.size(); ++i) {
    if (survived[i]) continue;
    const Reconstruction::Site& site = source.sites()[i];
    const Reconstruction::Typed isolated = isolate(site, unifier_);
    Readback readback(unifier_);
    const Readback::Draft type = readback.classifier(isolated.classifier);
    const Readback::Draft object = readback.term(isolated.expression, isolated.classifier);
    require_sound_variables(readback, site.span);
    elaborated.declaration.obligations.push_back(
        {readback.finish_closed(object, Form::Lambda), readback.finish_closed(type, Form::Pi)});
    for (const auto& [unlock, number] : readback.unlocks()) {
      place_unlock(elaborated, unlock, source.sites()[number - 1]);
    }
  }
}

}  // namespace lfdb
