#include "elab/shapes.h"

#include "term/limits.h"

namespace lfdb {
namespace {

bool occurs(const Shape* unknown, Shape* shape) {
  if (shape == nullptr) return false;
  shape = resolved(shape);
  if (shape->ground) return false;
  guard_stack();
  return shape == unknown || occurs(unknown, shape->first) || occurs(unknown, shape->second);
}

}  // namespace

Shape* resolved(Shape* shape) {
  Shape* end = shape;
  while (end->kind == Shape::Kind::Unknown && end->first != nullptr) end = end->first;
  while (shape != end) shape = std::exchange(shape->first, end);
  return end;
}

ShapeInference::ShapeInference(const Environment& environment)
    : environment_(environment),
      type_(lasting(Shape::Kind::Type, 0)),
      sort_(lasting(Shape::Kind::Sort, 0)) {}

void ShapeInference::reset() {
  scratch_.clear();
  bound_.clear();
  free_.clear();
  witness_conditions_.clear();
  guesses_.clear();
  tuples_.clear();
  clash_.reset();
}

void ShapeInference::classifier(Syntax* syntax) {
  infer(syntax);
  settle_tuples();
}

void ShapeInference::definition(Syntax* body, Syntax* classifier) {
  if (classifier == nullptr) {
    infer(body);
  } else {
    infer_ascription(body, classifier);
  }
  settle_tuples();
}

void ShapeInference::object(Syntax* syntax, Term type) {
  Shape* found = infer(syntax).classifier;
  erased_.clear();
  match(erase(type), found, syntax->span);
  settle_tuples();
}

std::vector<Syntax*> components_of(const Syntax* tuple) {
  std::vector<Syntax*> components;
  for (const Syntax* rest = tuple->second; rest->kind == Syntax::Kind::Apply; rest = rest->first)
    components.push_back(rest->second);
  std::ranges::reverse(components);
  return components;
}

bool ShapeInference::is_tuple(const Syntax* syntax) const {
  if (syntax->kind != Syntax::Kind::Lambda || syntax->first->kind != Syntax::Kind::Hole)
    return false;
  const Syntax* head = syntax->second;
  while (head->kind == Syntax::Kind::Apply) head = head->first;
  return head != syntax->second && head->kind == Syntax::Kind::Bound && head->id == bound_.size();
}

// A tuple whose result type is still open gets that of a component. The family that was declared
// last is the least likely to be frozen, or to gain a subordinate by this.
void ShapeInference::settle_tuples() {
  std::vector<std::pair<Shape*, Shape*>> results;
  for (Syntax* tuple : std::exchange(tuples_, {})) {
    Shape* rest = resolved(tuple->first->own_shape);
    Shape* chosen = nullptr;
    std::uint32_t place = 0;
    const std::size_t size = components_of(tuple).size();
    for (std::uint32_t i = 1; i <= size && rest->kind == Shape::Kind::Arrow; ++i) {
      Shape* target = resolved(rest->first);
      while (target->kind == Shape::Kind::Arrow) target = resolved(target->second);
      if (target->kind == Shape::Kind::Family && (chosen == nullptr || target->id > chosen->id))
        std::tie(chosen, place) = std::pair(target, i);
      rest = resolved(rest->second);
    }
    if (rest->kind != Shape::Kind::Unknown || chosen == nullptr) continue;
    tuple->id = place;
    results.emplace_back(rest, chosen);
  }
  for (const auto& [open, chosen] : results) unify(open, chosen);
}

Shape* ShapeInference::free_variable(std::uint32_t number) {
  while (free_.size() <= number) free_.push_back(make(Shape::Kind::Unknown));
  return free_[number];
}

ShapeInference::Inferred ShapeInference::infer(Syntax* syntax) {
  guard_stack();
  switch (syntax->kind) {
    case Syntax::Kind::Type:
      return {sort_, type_};
    case Syntax::Kind::Hole:
      syntax->classifier_shape = make(Shape::Kind::Unknown);
      syntax->own_shape = make(Shape::Kind::Unknown);
      return {syntax->classifier_shape, syntax->own_shape};
    case Syntax::Kind::Constant:
      return of_constant(ConstantId{syntax->id});
    case Syntax::Kind::Bound:
      return {bound_[syntax->id], nullptr};
    case Syntax::Kind::Free:
      return {free_variable(syntax->id), nullptr};
    case Syntax::Kind::Numeral:
      return {erase(Terms::type_of_literal(static_cast<Form>(syntax->id))), nullptr};
    case Syntax::Kind::Arrow:
    case Syntax::Kind::Pi: {
      Shape* domain = family(syntax->first);
      const Inferred body =
          syntax->kind == Syntax::Kind::Pi ? under(domain, syntax->second) : infer(syntax->second);
      return {body.classifier, make(Shape::Kind::Arrow, domain,
                                    body.own != nullptr ? body.own : make(Shape::Kind::Unknown))};
    }
    case Syntax::Kind::Lambda: {
      Shape* domain = family(syntax->first);
      const Inferred body = under(domain, syntax->second);
      return {make(Shape::Kind::Arrow, domain, body.classifier), body.own};
    }
    case Syntax::Kind::Apply:
      return infer_application(syntax);
    case Syntax::Kind::Ascription:
      return infer_ascription(syntax->first, syntax->second);
    case Syntax::Kind::Unlock:
      return infer_unlock(syntax);
    default:
      return infer_lock(syntax);
  }
}

ShapeInference::Inferred ShapeInference::infer_application(Syntax* syntax) {
  const Inferred function = infer(syntax->first);
  Shape* arrow = resolved(function.classifier);
  if (arrow->kind != Shape::Kind::Arrow) {
    arrow = make(Shape::Kind::Arrow, make(Shape::Kind::Unknown), make(Shape::Kind::Unknown));
    match(function.classifier, arrow, syntax->first->span);
  }
  match(arrow->first, infer(syntax->second).classifier, syntax->second->span);
  return {arrow->second, function.own};
}

ShapeInference::Inferred ShapeInference::infer_ascription(Syntax* term, Syntax* classifier) {
  Shape* expected = infer(classifier).own;
  const Inferred inferred = infer(term);
  if (expected == nullptr) return inferred;
  match(expected, inferred.classifier, term->span);
  return {expected, inferred.own};
}

ShapeInference::Inferred ShapeInference::infer_lock(Syntax* syntax) {
  const bool binds = syntax->kind == Syntax::Kind::WitnessLock;
  Shape* subject = binds ? family(syntax->first) : infer(syntax->first).classifier;
  if (!binds && is_tuple(syntax->first)) tuples_.push_back(syntax->first);
  Shape* condition =
      make(Shape::Kind::Condition,
           lasting(binds ? Shape::Kind::WitnessLabel : Shape::Kind::Label, syntax->id), subject);
  if (binds) witness_conditions_.push_back(condition);
  const Inferred body = binds ? under(subject, syntax->second) : infer(syntax->second);
  if (binds) witness_conditions_.pop_back();
  if (binds && witness_conditions_.empty()) {
    // If the witness's type is still unknown, take it from an unlock in the body that this lock
    // could guard.
    for (const auto& [guard, opened] : std::exchange(guesses_, {})) {
      if (resolved(guard->second)->kind == Shape::Kind::Unknown) unify(guard, opened);
    }
  }
  if (resolved(body.classifier) == type_ && body.own != nullptr) {
    return {type_, make(Shape::Kind::Arrow, condition, body.own)};
  }
  return {make(Shape::Kind::Arrow, condition, body.classifier), nullptr};
}

ShapeInference::Inferred ShapeInference::infer_unlock(Syntax* syntax) {
  Shape* condition =
      make(Shape::Kind::Condition, make(Shape::Kind::Unknown), make(Shape::Kind::Unknown));
  Shape* body = make(Shape::Kind::Unknown);
  match(make(Shape::Kind::Arrow, condition, body), infer(syntax->first).classifier,
        syntax->first->span);
  if (syntax->second != nullptr) {
    match(condition->second, infer(syntax->second).classifier, syntax->second->span);
  } else {
    for (std::size_t i = witness_conditions_.size(); i-- > 0;) {
      if (witness_conditions_[i]->first != resolved(condition->first)) continue;
      guesses_.emplace_back(witness_conditions_[i], condition);
      break;
    }
  }
  return {body, nullptr};
}

ShapeInference::Inferred ShapeInference::under(Shape* domain, Syntax* body) {
  bound_.push_back(domain);
  const Inferred inferred = infer(body);
  bound_.pop_back();
  return inferred;
}

Shape* ShapeInference::family(Syntax* syntax) {
  const Inferred inferred = infer(syntax);
  match(type_, inferred.classifier, syntax->span);
  return inferred.own != nullptr ? inferred.own : make(Shape::Kind::Unknown);
}

ShapeInference::Inferred ShapeInference::of_constant(ConstantId id) {
  if (const auto found = constants_.find(id); found != constants_.end()) return found->second;
  const Signature& signature = environment_.signature;
  erased_.clear();
  Inferred inferred{erase(signature.classifier(id)), nullptr};
  for (std::uint32_t i = environment_.scope.display(id).implicit; i > 0; --i) {
    inferred.classifier = inferred.classifier->second;
  }
  if (is_family(signature[id].role)) inferred.own = erase(signature.terms().constant(id));
  return constants_[id] = inferred;
}

Shape* ShapeInference::erase(Term term) {
  const Signature& signature = environment_.signature;
  const Node node = signature.terms()[term];
  if (node.heavy()) {
    if (const auto found = erased_.find(term); found != erased_.end()) return found->second;
  }
  guard_stack();
  Shape* shape = nullptr;
  if (node.form == Form::Type) {
    shape = type_;
  } else if (node.form == Form::Lambda) {
    shape = erase(node.body());
  } else if (node.form == Form::Pi || is_lock(node.form)) {
    Shape* domain = erase(node.domain());
    if (node.form != Form::Pi) {
      const Shape::Kind label =
          node.form == Form::Lock ? Shape::Kind::Label : Shape::Kind::WitnessLabel;
      domain = lasting(Shape::Kind::Condition, 0, lasting(label, node.head), domain);
    }
    shape = lasting(Shape::Kind::Arrow, 0, domain, erase(node.body()));
  } else if (node.form != Form::Constant) {
    shape = lasting(Shape::Kind::Leaf, static_cast<std::uint32_t>(node.form));
  } else if (!is_transparent(signature[node.constant()].role)) {
    shape = lasting(Shape::Kind::Family, node.head);
  } else if (const auto found = definitions_.find(node.constant()); found != definitions_.end()) {
    shape = found->second;
  } else {
    shape = erase(signature.body(node.constant()));
    definitions_.emplace(node.constant(), shape);
  }
  if (node.heavy()) erased_.emplace(term, shape);
  return shape;
}

void ShapeInference::match(Shape* left, Shape* right, Span span) {
  if (!unify(left, right) && !clash_) clash_ = span;
}

bool ShapeInference::unify(Shape* left, Shape* right) {
  left = resolved(left);
  right = resolved(right);
  if (left == right) return true;
  guard_stack();
  if (right->kind == Shape::Kind::Unknown) std::swap(left, right);
  if (left->kind == Shape::Kind::Unknown) {
    if (occurs(left, right)) return false;
    left->first = right;
    return true;
  }
  if (left->kind != right->kind || (left->ground && right->ground)) return false;
  const bool first = unify(left->first, right->first);
  return unify(left->second, right->second) && first;
}

Shape* ShapeInference::make(Shape::Kind kind, Shape* first, Shape* second) {
  return scratch_.make(Shape{kind, false, 0, first, second});
}

Shape* ShapeInference::lasting(Shape::Kind kind, std::uint32_t id, Shape* first, Shape* second) {
  Shape*& shape = interned_[{kind, id, first, second}];
  if (shape == nullptr) shape = lasting_.make(Shape{kind, true, id, first, second});
  return shape;
}

}  // namespace lfdb
