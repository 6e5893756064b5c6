#include "elab/unlock_sites.h"

#include "elab/abstraction.h"
#include "elab/readback.h"

namespace lfdb {
namespace {

using Site = Reconstruction::Site;

Value* eval_at(const Site& site, Value* expression, Evaluator& evaluator) {
  return evaluator.eval(expression, site.context == nullptr ? nullptr : site.context->env);
}

// Outermost first.
std::vector<const Binder*> entries(const Binder* context) {
  std::vector<const Binder*> result;
  for (; context != nullptr; context = context->parent) result.push_back(context);
  std::ranges::reverse(result);
  return result;
}

// The variable of the innermost matching witness lock, provided that what is unlocked mentions
// nothing bound at or inside that lock. Else null.
Value* guard_variable(const Site& site, Unifier& unifier) {
  Value* condition = site.lock_type->domain();
  for (const Binder* entry = site.context; entry != nullptr; entry = entry->parent) {
    if (entry->domain->tag != Tag::Condition) continue;
    const Unifier::Checkpoint before = unifier.checkpoint();
    const bool matches = unifier.unify(entry->domain, condition);
    if (matches &&
        Abstraction(unifier, entry->parent).of(eval_at(site, site.locked, unifier.evaluator())) !=
            nullptr) {
      return entry->parameter;
    }
    unifier.rollback(before);
    if (matches) break;
  }
  return nullptr;
}

Value* ask_for_witness(const Reconstruction& reconstruction, const Site& site, Unifier& unifier,
                       WitnessSource& source) {
  Evaluator& evaluator = unifier.evaluator();
  const Value* condition = site.lock_type->domain();
  Readback readback(unifier);
  for (const Value* free : reconstruction.free_variables()) {
    if (free != nullptr && free->tag == Tag::Free) readback.include(free);
  }
  for (const Binder* entry : entries(site.context)) {
    if (entry->visible) readback.include(entry->parameter);
  }
  const Readback::Draft type = readback.classifier(condition->domain());
  if (readback.defective() != nullptr) {
    throw Problem(site.span, "cannot tell the type of the witness that this unlock needs");
  }
  WitnessRequest request{.predicate = condition->constant(), .span = site.span};
  std::vector<Value*> variables;
  for (const Readback::OpenVariable& open : readback.context()) {
    request.context.push_back(open.type);
    request.names.emplace_back(open.head->variable->name);
    variables.push_back(open.head);
  }
  request.type = readback.finish(type);
  const Term witness = source.witness(request);
  return evaluator.eval(evaluator.embed(witness),
                        evaluator.extend(nullptr, evaluator.keep(variables)));
}

}  // namespace

void supply_witness(const Reconstruction& reconstruction, const Site& site, Unifier& unifier,
                    WitnessSource& source) {
  Value* witness = guard_variable(site, unifier);
  if (witness == nullptr) witness = ask_for_witness(reconstruction, site, unifier, source);
  Value* needed = eval_at(site, site.key->body(), unifier.evaluator());
  if (!unifier.unify(needed, witness, site.span)) {
    throw mismatch(unifier, site.span, "the witness of this unlock does not fit its use", needed,
                   witness);
  }
}

Reconstruction::Typed isolate(const Site& site, Unifier& unifier) {
  Evaluator& evaluator = unifier.evaluator();
  Value* locked = evaluator.force(eval_at(site, site.locked, evaluator));
  if (locked->tag == Tag::Lambda) {
    // U[L[M]] is a redex, and would vanish from the obligation too. So a new variable of the same
    // type replaces L[M]. It depends on as little of the context as L[M] does, so that the same
    // locks guard it.
    const auto fits = [&](const Binder* context) {
      Abstraction abstraction(unifier, context);
      return abstraction.without_pruning(locked) != nullptr &&
             abstraction.without_pruning(site.lock_type) != nullptr;
    };
    const Binder* home = site.context;
    while (home != nullptr && fits(home->parent)) home = home->parent;
    locked = evaluator.meta(home, {site.lock_type});
  }
  Value* key = eval_at(site, site.key, evaluator);

  Abstraction abstraction(unifier, {}, nullptr);
  const std::vector<const Binder*> context = entries(site.context);
  std::vector<Value*> domains;
  for (const Binder* entry : context) {
    domains.push_back(abstraction.keeping_others(entry->domain));
    abstraction.add_parameter(entry->parameter->id);
  }
  Value* object = abstraction.keeping_others(evaluator.apply(locked, key));
  Value* type = abstraction.keeping_others(evaluator.open(site.lock_type, key));
  for (std::size_t i = context.size(); i-- > 0;) {
    type = evaluator.pi(domains[i], type, Value::kDependent, context[i]->name);
    object = evaluator.lambda(object, type->flags & Value::kSealed, context[i]->name);
  }
  return {object, type};
}

}  // namespace lfdb
