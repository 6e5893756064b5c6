// Reconstruction of `%lock` and `%unlock`.
#include "elab/abstraction.h"
#include "elab/readback.h"
#include "elab/reconstruction.h"

namespace lfdb {

Reconstruction::Typed Reconstruction::infer_lock(Syntax* syntax) {
  const bool binds = syntax->kind == Syntax::Kind::WitnessLock;
  Value* condition = nullptr;
  if (binds) {
    condition = evaluator_.make(Tag::Condition, syntax->id, {type(syntax->first)});
  } else {
    const Typed subject = infer(syntax->first);
    if (subject.classifier->tag == Tag::Kind || is_kind(subject.classifier)) {
      throw Problem(syntax->first->span, "the subject of a lock must be an object");
    }
    Value* subject_type = Abstraction(unifier_, context_).of(subject.classifier);
    condition = evaluator_.make(Tag::Condition, syntax->id, {subject_type, subject.expression});
  }
  const Entered entered(*this, eval(condition), binds ? syntax : nullptr, binds);
  const Typed body = infer(syntax->second);
  if (body.classifier->tag == Tag::Type) {
    return {evaluator_.pi(condition, body.expression, Value::kDependent, context_->name),
            evaluator_.type()};
  }
  if (body.classifier->tag == Tag::Kind || is_kind(body.classifier)) {
    throw Problem(syntax->second->span, "the body of a lock must be a type or an object");
  }
  return {evaluator_.lambda(body.expression, binds ? 0 : Value::kSealed, context_->name),
          function_type(body.classifier, syntax->second->span)};
}

// `[u] u M N`, where nothing says what `u` returns.
Reconstruction::Typed Reconstruction::infer_tuple(Syntax* syntax) {
  const Binder* outside = context_;
  const Entered entered(*this, evaluator_.type(), syntax, false);
  std::vector<Value*> components;
  std::vector<Value*> types;
  for (Syntax* written : components_of(syntax)) {
    const Typed typed = infer(written);
    if (typed.classifier->tag == Tag::Kind || is_kind(typed.classifier))
      throw Problem(written->span, "a component of a tuple must be an object");
    components.push_back(typed.expression);
    types.push_back(typed.classifier);
  }
  Closure end = evaluator_.expose({types[syntax->id - 1]});
  while (end.expression->tag == Tag::Pi)
    end = evaluator_.expose(evaluator_.next(end, evaluator_.argument_for(end.expression)));
  Value* result = evaluator_.eval(end);
  if (Abstraction(unifier_, outside).without_pruning(result) == nullptr) {
    Problem problem(syntax->span, "cannot choose a result type for this tuple");
    problem.hint = "give one, as in `[u : A -> B -> o] u M N`";
    throw std::move(problem);
  }
  Value* taker = result;
  for (std::size_t i = types.size(); i-- > 0;) taker = evaluator_.pi(types[i], taker, 0, nullptr);
  return {evaluator_.lambda(evaluator_.make(Tag::Index, 0, evaluator_.keep(components)), 0,
                            context_->name),
          evaluator_.pi(taker, result, 0, context_->name)};
}

// Null unless `classifier` is a lock of the same kind and predicate.
Value* Reconstruction::check_lock(Syntax* syntax, Value* classifier) {
  const bool binds = syntax->kind == Syntax::Kind::WitnessLock;
  const Closure pi = evaluator_.expose({classifier});
  if (pi.expression->tag != Tag::Pi) return nullptr;
  Value* condition = pi.expression->domain();
  if (condition->tag != Tag::Condition || condition->id != syntax->id ||
      condition->arity != (binds ? 1 : 2)) {
    return nullptr;
  }
  if (binds) {
    domain_for(syntax->first, condition->domain());
  } else {
    expect_equal(condition->body(), eval(check(syntax->first, condition->domain())),
                 syntax->first->span, "this is not the subject that the lock's type has");
  }
  const Entered entered(*this, condition, binds ? syntax : nullptr, binds);
  Value* body = check(syntax->second, evaluator_.eval(evaluator_.next(pi, context_->parameter)));
  return evaluator_.lambda(body, binds ? 0 : Value::kSealed, context_->name);
}

Reconstruction::Typed Reconstruction::infer_unlock(Syntax* syntax) {
  const Typed locked = infer(syntax->first);
  if (locked.classifier->tag == Tag::Kind)
    throw Problem(syntax->first->span, "a kind is not locked");
  Value* pi = evaluator_.expose({locked.classifier}).expression;
  if (pi->tag != Tag::Pi || pi->domain()->tag != Tag::Condition) {
    throw problem_with_values(unifier_, syntax->first->span, "this is not locked",
                              {{"its type", locked.classifier}});
  }
  const Value* condition = pi->domain();
  const bool binds = condition->arity == 1;
  if (!binds && syntax->second != nullptr) {
    throw problem_with_values(unifier_, syntax->second->span, "this lock takes no witness",
                              {{"its type", locked.classifier}});
  }
  Value* witness = nullptr;
  if (binds) {
    witness = syntax->second != nullptr
                  ? check(syntax->second, condition->domain())
                  : expression_for(evaluator_.meta(context_, {condition->domain()}));
  }
  const auto number = static_cast<std::uint32_t>(sites_.size() + 1);
  Value* key =
      binds ? evaluator_.make(Tag::Key, number, {witness}) : evaluator_.make(Tag::Key, number, {});
  sites_.push_back({syntax->span, context_, locked.expression, pi, key,
                    binds && syntax->second == nullptr, syntax->id});
  if (is_probed(syntax))
    record(syntax, binds ? nullptr : condition->body(), condition->domain(), condition->constant());
  return {applied(locked.expression, evaluator_.keep({&key, 1})),
          evaluator_.open(pi, binds ? eval(witness) : key)};
}

}  // namespace lfdb
