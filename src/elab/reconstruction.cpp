#include "elab/reconstruction.h"

#include <fmt/core.h>

#include "elab/abstraction.h"
#include "elab/readback.h"
#include "term/limits.h"

namespace lfdb {

using Kind = Syntax::Kind;

Reconstruction::Typed Reconstruction::infer(Syntax* syntax) {
  guard_stack();
  const bool is_applied = syntax->kind == Kind::Apply || syntax->kind == Kind::Constant;
  const bool is_variable = syntax->kind == Kind::Bound || syntax->kind == Kind::Free;
  return is_applied || (is_variable && is_probed(syntax)) ? infer_application(syntax)
                                                          : infer_head(syntax);
}

Reconstruction::Typed Reconstruction::infer_head(Syntax* syntax) {
  switch (syntax->kind) {
    case Kind::Type:
      return {evaluator_.type(), evaluator_.kind()};
    case Kind::Hole:
      return infer_hole(syntax);
    case Kind::Constant:
      return {evaluator_.make(Tag::Constant, syntax->id, {}),
              evaluator_.classifier(ConstantId{syntax->id})};
    case Kind::Bound: {
      const Binder* binder = named_[syntax->id];
      return {index_of_binder(binder), binder->parameter->variable->type.expression};
    }
    case Kind::Free:
      return infer_free(syntax);
    case Kind::Numeral: {
      Value* literal = evaluator_.make(Tag::Leaf, syntax->id, {});
      literal->name = &syntax->name;
      return {literal, evaluator_.embed(Terms::type_of_literal(static_cast<Form>(syntax->id)))};
    }
    case Kind::Arrow:
    case Kind::Pi:
      return infer_pi(syntax);
    case Kind::Lambda:
      return syntax->id > 0 ? infer_tuple(syntax) : infer_lambda(syntax);
    case Kind::Ascription: {
      Value* classifier = eval(type_or_kind(syntax->second));
      return {check(syntax->first, classifier), classifier};
    }
    case Kind::Unlock:
      return infer_unlock(syntax);
    default:
      return infer_lock(syntax);
  }
}

Reconstruction::Typed Reconstruction::infer_application(Syntax* syntax) {
  absl::InlinedVector<Syntax*, 8> applications;
  for (; syntax->kind == Kind::Apply; syntax = syntax->first) applications.push_back(syntax);
  const Typed head = infer_head(syntax);
  if (is_probed(syntax) && (syntax->kind == Kind::Bound || syntax->kind == Kind::Free))
    record(syntax, eval(head.expression), head.classifier);
  const std::size_t implicit =
      syntax->kind == Kind::Constant ? scope_.display(ConstantId{syntax->id}).implicit : 0;
  const std::span<Value*> arguments = evaluator_.items(implicit + applications.size());
  Closure classifier{head.classifier};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Closure pi = evaluator_.expose(classifier);
    Value* value = evaluator_.key();  // stands for an argument that the classifier does not mention
    if (i < implicit) {
      value = evaluator_.meta(context_, {pi.expression->domain(), pi.env});
      arguments[i] = expression_for(value);
    } else {
      const Syntax* application = applications[arguments.size() - 1 - i];
      if (pi.expression->tag != Tag::Pi || pi.expression->domain()->tag == Tag::Condition) {
        if (pi.expression->tag == Tag::Kind)
          throw Problem(syntax->span, "a kind takes no arguments");
        Problem problem = problem_with_values(unifier_, application->second->span,
                                              "too many arguments: this is given to a non-function",
                                              {{"its classifier", evaluator_.eval(classifier)}});
        if (pi.expression->tag == Tag::Pi) problem.hint = "it is locked; open it with `%unlock`";
        throw std::move(problem);
      }
      arguments[i] = check(application->second, evaluator_.eval(pi.expression->domain(), pi.env));
      if (pi.expression->has(Value::kDependent)) value = eval(arguments[i]);
    }
    classifier = evaluator_.next(pi, value);
  }
  Value* expression = applied(head.expression, arguments);
  Value* value = syntax->kind == Kind::Constant && unifier_.arithmetic.is_operation(expression)
                     ? unifier_.arithmetic.literal(eval(expression))
                     : nullptr;
  return {value != nullptr ? value : expression, evaluator_.eval(classifier)};
}

Reconstruction::Typed Reconstruction::infer_pi(Syntax* syntax) {
  const bool dependent = syntax->kind == Kind::Pi;
  Value* domain = type(syntax->first);
  const Entered entered(*this, eval(domain), dependent ? syntax : nullptr, dependent);
  const Typed body = classifier(syntax->second);
  return {evaluator_.pi(domain, body.expression, dependent ? Value::kDependent : 0, context_->name),
          body.classifier};
}

Reconstruction::Typed Reconstruction::infer_lambda(Syntax* syntax) {
  const Entered entered(*this, eval(type(syntax->first)), syntax, true);
  const Typed body = infer(syntax->second);
  return {evaluator_.lambda(body.expression, 0, context_->name),
          function_type(body.classifier, syntax->second->span)};
}

Value* Reconstruction::function_type(Value* body, Span span) {
  if (body->tag == Tag::Kind) throw Problem(span, "expected an object or a family, found a kind");
  Abstraction abstraction(unifier_, {&context_->parameter->id, 1}, nullptr);
  return evaluator_.pi(context_->domain, abstraction.keeping_others(body), Value::kDependent,
                       context_->name);
}

Value* Reconstruction::check(Syntax* syntax, Value* classifier) {
  guard_stack();
  switch (syntax->kind) {
    case Kind::Hole:
      return check_hole(syntax, classifier);
    case Kind::Lambda:
      return check_lambda(syntax, classifier);
    case Kind::Ascription:
      return check(syntax->first, domain_for(syntax->second, classifier));
    case Kind::Lock:
    case Kind::WitnessLock:
      if (Value* lock = check_lock(syntax, classifier)) return lock;
      break;
    default:
      break;
  }
  const Typed typed = infer(syntax);
  try {
    expect_equal(classifier, typed.classifier, syntax->span, "type mismatch");
  } catch (Problem& problem) {
    if (problem.hint.empty()) problem.hint = escape_hint(syntax, classifier, typed.classifier);
    throw;
  }
  return typed.expression;
}

std::string Reconstruction::escape_hint(const Syntax* syntax, Value* expected, Value* found) {
  while (syntax->kind == Kind::Apply) syntax = syntax->first;
  if (syntax->kind != Kind::Free) return "";
  for (const Binder* binder = context_; binder != nullptr; binder = binder->parent) {
    if (!binder->visible || binder->name == nullptr) continue;
    const auto occurs_in = [&](Value* type) {
      return Abstraction(unifier_, {&binder->parameter->id, 1}, nullptr)
                 .keeping_others(type)
                 ->loose > 0;
    };
    if (occurs_in(expected) && !occurs_in(found))
      return fmt::format(
          "the type of the free variable `{0}` would mention the bound `{1}`; bind `{0}` after "
          "`{1}`, or apply it, as in `({0} {1})`",
          syntax->name, *binder->name);
  }
  return "";
}

Value* Reconstruction::check_lambda(Syntax* syntax, Value* classifier) {
  const Closure pi = evaluator_.expose({classifier});
  if (pi.expression->tag != Tag::Pi || pi.expression->domain()->tag == Tag::Condition) {
    throw problem_with_values(unifier_, syntax->span, "type mismatch: this is a function",
                              {{"expected", classifier}});
  }
  const Entered entered(*this, domain_for(syntax->first, pi.expression->domain()), syntax, true);
  Value* body = check(syntax->second, evaluator_.eval(evaluator_.next(pi, context_->parameter)));
  return evaluator_.lambda(body, 0, context_->name);
}

// The classifier that an annotation gives to something of which `expected` is expected.
Value* Reconstruction::domain_for(Syntax* annotation, Value* expected) {
  if (annotation->kind == Kind::Hole) {
    if (is_probed(annotation)) record(annotation, expected, evaluator_.type());
    return expected;
  }
  Value* written = eval(type_or_kind(annotation));
  expect_equal(expected, written, annotation->span, "type mismatch in an annotation");
  return written;
}

Value* Reconstruction::type(Syntax* syntax) {
  const Typed typed = classifier(syntax);
  if (typed.classifier->tag == Tag::Kind) {
    Problem problem(syntax->span, "expected a type, found a kind");
    problem.hint = "LF has no variables that range over types";
    throw std::move(problem);
  }
  return typed.expression;
}

Reconstruction::Typed Reconstruction::classifier(Syntax* syntax) {
  if (syntax->kind == Kind::Hole) {
    Value* expression = from_shape(syntax->own_shape, syntax);
    if (is_probed(syntax)) record(syntax, eval(expression), evaluator_.type());
    return {expression, is_kind(expression) ? evaluator_.kind() : evaluator_.type()};
  }
  const Typed typed = infer(syntax);
  if (typed.classifier->tag == Tag::Type || typed.classifier->tag == Tag::Kind) return typed;
  if (is_kind(typed.classifier)) {
    throw problem_with_values(unifier_, syntax->span, "this family lacks arguments",
                              {{"its kind", typed.classifier}});
  }
  throw problem_with_values(unifier_, syntax->span, "expected a type, found an object",
                            {{"its type", typed.classifier}});
}

void Reconstruction::expect_equal(Value* expected, Value* found, Span span, const char* message) {
  if (found->tag == Tag::Kind) {
    throw problem_with_values(unifier_, span, "type mismatch: this is a kind",
                              {{"expected", expected}});
  }
  if (unifier_.unify(expected, found, span)) return;
  Problem problem = mismatch(unifier_, span, message, expected, found);
  const auto locked = [&](Value* type) {
    const Value* exposed = evaluator_.expose({type}).expression;
    return exposed->tag == Tag::Pi && exposed->domain()->tag == Tag::Condition;
  };
  if (locked(found) && !locked(expected)) problem.hint = "it is locked; open it with `%unlock`";
  throw std::move(problem);
}

Value* Reconstruction::applied(Value* function, Values arguments) {
  if (arguments.empty()) return function;
  if (function->tag != Tag::Lambda) return evaluator_.apply(function, arguments);
  const std::span<Value*> items = evaluator_.items(arguments.size() + 1);
  items[0] = function;
  std::ranges::copy(arguments, items.begin() + 1);
  Value* redex = evaluator_.make(Tag::Redex, 0, items);
  return redex->loose > 0 ? redex : evaluator_.apply(function, arguments);
}

}  // namespace lfdb
