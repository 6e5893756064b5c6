// What reconstruction puts where the source says nothing: holes, and the types of free variables.
#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "elab/reconstruction.h"
#include "term/limits.h"

namespace lfdb {
namespace {

bool mentions_a_kind(Shape* shape) {
  shape = resolved(shape);
  if (shape->kind == Shape::Kind::Type || shape->kind == Shape::Kind::Sort) return true;
  guard_stack();
  return shape->first != nullptr &&
         (mentions_a_kind(shape->first) || mentions_a_kind(shape->second));
}

}  // namespace

Reconstruction::Typed Reconstruction::infer_hole(Syntax* syntax) {
  Value* classifier = eval(from_shape(syntax->classifier_shape, syntax));
  return {check_hole(syntax, classifier), classifier};
}

Value* Reconstruction::check_hole(Syntax* syntax, Value* classifier) {
  if (!is_kind(classifier)) {
    Value* meta = evaluator_.meta(context_, {classifier});
    if (is_probed(syntax)) record(syntax, meta, classifier);
    return expression_for(meta);
  }
  if (classifier->tag == Tag::Type) return type(syntax);
  guard_stack();
  const Entered entered(*this, classifier->domain(), nullptr, true);
  return evaluator_.lambda(check_hole(syntax, evaluator_.open(classifier, context_->parameter)), 0,
                           nullptr);
}

Reconstruction::Typed Reconstruction::infer_free(Syntax* syntax) {
  if (free_.size() <= syntax->id) free_.resize(syntax->id + 1);
  if (free_[syntax->id] == nullptr) {
    Shape* shape = shapes_.free_variable(syntax->id);
    if (mentions_a_kind(shape)) {
      Problem problem(
          syntax->span,
          fmt::format("the free variable `{}` is used as a type or with one", syntax->name));
      problem.hint = "an undeclared upper-case name stands for an object";
      throw std::move(problem);
    }
    // A free variable is quantified around the whole statement, so its type is made in the empty
    // context.
    const absl::Cleanup restore = [this, context = std::exchange(context_, nullptr),
                                   indices = std::exchange(indices_, {})] {
      context_ = context;
      indices_ = indices;
    };
    Value* type = from_shape(shape, syntax);
    free_[syntax->id] =
        evaluator_.variable(mode_ == FreeVariables::Universal ? Tag::Free : Tag::Meta,
                            {.type = {type}, .name = syntax->name});
  }
  return {free_[syntax->id], free_[syntax->id]->variable->type.expression};
}

// The most general classifier of a shape: every function dependent, every index a new meta.
Value* Reconstruction::from_shape(Shape* shape, const Syntax* origin) {
  guard_stack();
  shape = resolved(shape);
  switch (shape->kind) {
    case Shape::Kind::Type:
      return evaluator_.type();
    case Shape::Kind::Leaf:
      return evaluator_.make(Tag::Leaf, shape->id, {});
    case Shape::Kind::Family:
      return family_from_shape(ConstantId{shape->id});
    case Shape::Kind::Arrow: {
      Value* domain = from_shape(shape->first, origin);
      if (is_kind(domain)) break;
      const bool plain_lock = domain->tag == Tag::Condition && domain->arity == 2;
      const Entered entered(*this, eval(domain), nullptr, !plain_lock);
      return evaluator_.pi(domain, from_shape(shape->second, origin), Value::kDependent, nullptr);
    }
    case Shape::Kind::Condition: {
      const Shape* label = resolved(shape->first);
      if (label->kind == Shape::Kind::Unknown) break;
      Value* type = from_shape(shape->second, origin);
      if (is_kind(type)) break;
      if (label->kind == Shape::Kind::WitnessLabel) {
        return evaluator_.make(Tag::Condition, label->id, {type});
      }
      Value* subject = expression_for(evaluator_.meta(context_, {eval(type)}));
      return evaluator_.make(Tag::Condition, label->id, {type, subject});
    }
    default:
      break;
  }
  // The shape is unknown. If shape inference met a mismatch, that is the likely cause.
  if (const std::optional<Span> clash = shapes_.clash()) {
    throw Problem(*clash, "type mismatch: no simple type fits this term here");
  }
  Problem problem(origin->span, origin->name.empty()
                                    ? "cannot infer what is omitted here"
                                    : fmt::format("cannot infer the type of `{}`", origin->name));
  problem.hint = "give the type, as in `(X : nat)` or `[x : nat]`";
  throw std::move(problem);
}

Value* Reconstruction::family_from_shape(ConstantId family) {
  absl::InlinedVector<Value*, 12> indices;
  for (Closure kind = evaluator_.expose({evaluator_.classifier(family)});
       kind.expression->tag == Tag::Pi;) {
    Value* meta = evaluator_.meta(context_, {kind.expression->domain(), kind.env});
    indices.push_back(expression_for(meta));
    kind = evaluator_.next(kind, meta);
  }
  return evaluator_.make(Tag::Constant, index_of(family), evaluator_.keep(indices));
}

// A meta just made in this context, with indices in place of the context's parameters.
Value* Reconstruction::expression_for(Value* meta) {
  if (meta->arity == 0) return meta;
  if (indices_.empty()) {
    const std::span<Value*> indices = evaluator_.items(meta->arity);
    std::size_t count = indices.size();
    for (const Binder* entry = context_; count > 0; entry = entry->parent) {
      if (entry->visible) indices[--count] = index_of_binder(entry);
    }
    indices_ = indices;
  }
  return evaluator_.respine(meta, indices_);
}

Value* Reconstruction::index_of_binder(const Binder* binder) {
  return evaluator_.make(Tag::Index, context_->depth - binder->depth, {});
}

}  // namespace lfdb
