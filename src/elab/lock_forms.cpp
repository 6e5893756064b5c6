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
    probed_ = {binds ? nullptr : condition->body(), condition->domain(), condition->constant()};
  return {applied(locked.expression, evaluator_.keep({&key, 1})),
          evaluator_.open(pi, binds ? eval(witness) : key)};
}

}  // namespace lfdb
