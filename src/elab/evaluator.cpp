#include "elab/evaluator.h"

#include <absl/cleanup/cleanup.h>

#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::uint16_t kHeavyExpression = 256;
constexpr std::size_t kMostMemory = std::size_t{2} << 30;

Value* lookup(const Env* env, std::uint32_t index) {
  for (; index >= env->count; env = env->parent) index -= env->count;
  return env->items[env->count - 1 - index];
}

}  // namespace

Evaluator::Evaluator(const Signature& signature)
    : signature_(signature),
      strictness_(signature),
      type_(build(lasting_, Tag::Type, 0, {})),
      kind_(build(lasting_, Tag::Kind, 0, {})),
      key_(build(lasting_, Tag::Key, 0, {})) {}

void Evaluator::reset() {
  scratch_.clear();
  trail_.clear();
  recording_ = false;
  serial_ = 0;
}

Value* Evaluator::build(Arena& arena, Tag tag, std::uint32_t id, Values items) {
  std::uint8_t flags = tag == Tag::Parameter ? Value::kHasParameter : 0;
  if (tag == Tag::Meta) flags = Value::kHasMeta;
  std::uint32_t loose = tag == Tag::Index ? id + 1 : 0;
  std::size_t weight = 1;
  const bool binder = tag == Tag::Pi || tag == Tag::Lambda;
  for (Value* const& item : items) {
    flags |= item->flags & Value::kContents;
    weight += item->weight;
    const bool bound = binder && &item == &items.back() && item->loose > 0;
    loose = std::max(loose, item->loose - (bound ? 1 : 0));
  }
  return arena.make(Value{tag,
                          flags,
                          static_cast<std::uint16_t>(std::min<std::size_t>(weight, UINT16_MAX)),
                          loose,
                          id,
                          static_cast<std::uint32_t>(items.size()),
                          items.data(),
                          {nullptr},
                          {nullptr}});
}

Value* Evaluator::respine(const Value* head, Values spine) {
  Value* result = make(head->tag, head->id, spine);
  result->variable = head->variable;
  return result;
}

Value* Evaluator::lambda(Value* body, std::uint8_t flags, const std::string_view* name) {
  Value* result = make(Tag::Lambda, 0, {body});
  result->flags |= flags & ~Value::kContents;
  result->name = name;
  return result;
}

Value* Evaluator::pi(Value* domain, Value* body, std::uint8_t flags, const std::string_view* name) {
  Value* result = make(Tag::Pi, 0, {domain, body});
  result->flags |= flags & ~Value::kContents;
  if (domain->tag == Tag::Condition && domain->arity == 2) result->flags |= Value::kSealed;
  result->name = name;
  return result;
}

Value* Evaluator::variable(Tag tag, const Variable& variable, Values spine) {
  if (scratch_.bytes_in_use() > kMostMemory) {
    throw LimitExceeded("reconstruction needs more than 2 GiB for this statement");
  }
  Value* result = make(tag, ++serial_, spine);
  result->variable = scratch_.make(variable);
  return result;
}

const Env* Evaluator::extend(const Env* env, Values values) {
  std::uint8_t flags = env == nullptr ? 0 : env->flags;
  for (const Value* value : values) flags |= value->flags & Value::kContents;
  return scratch_.make(Env{env, values.data(), static_cast<std::uint32_t>(values.size()), flags});
}

Binder* Evaluator::bind(const Binder* context, Value* domain, const std::string_view* name,
                        bool visible) {
  const bool condition = domain->tag == Tag::Condition;
  Value* parameter = key_;
  if (!condition || domain->arity == 1) {
    parameter = variable(Tag::Parameter, {.type = {condition ? domain->domain() : domain},
                                          .name = name == nullptr ? "" : *name});
  }
  const Env* env = extend(context == nullptr ? nullptr : context->env, parameter);
  const std::uint32_t depth = context == nullptr ? 1 : context->depth + 1;
  Binder* binder = scratch_.make(Binder{context, parameter, domain, name, env, depth, visible, {}});
  if (context != nullptr && !visible) binder->parameters = context->parameters;
  return binder;
}

Values Evaluator::visible_parameters(const Binder* context) {
  if (context == nullptr) return {};
  if (context->parameters.data() != nullptr) return context->parameters;
  std::size_t count = 0;
  for (const Binder* entry = context; entry != nullptr; entry = entry->parent) {
    count += entry->visible ? 1 : 0;
  }
  const std::span<Value*> parameters = items(count);
  for (const Binder* entry = context; count > 0; entry = entry->parent) {
    if (entry->visible) parameters[--count] = entry->parameter;
  }
  // Not cached after a checkpoint: a rollback would free the array but not the older entry.
  if (!recording_) const_cast<Binder*>(context)->parameters = parameters;
  return parameters;
}

Value* Evaluator::meta(const Binder* context, Closure type) {
  return variable(Tag::Meta, {.type = type, .context = context}, visible_parameters(context));
}

Value* Evaluator::eval_open(Value* expression, const Env* env) {
  if (env == nullptr) __builtin_unreachable();  // an open expression has an environment
  if (expression->tag == Tag::Index && expression->arity == 0) return lookup(env, expression->id);
  if (expression->weight < kHeavyExpression) return eval_node(expression, env);
  guard_stack();
  if (shared_ == nullptr) {
    std::remove_pointer_t<decltype(shared_)> shared;
    shared_ = &shared;
    const absl::Cleanup forget = [this] { shared_ = nullptr; };
    return eval_node(expression, env);
  }
  if (const auto found = shared_->find({expression, env}); found != shared_->end()) {
    return found->second;
  }
  Value* result = eval_node(expression, env);
  shared_->emplace(std::pair(expression, env), result);
  return result;
}

Value* Evaluator::eval_node(Value* expression, const Env* env) {
  if (expression->tag == Tag::Lambda || expression->tag == Tag::Pi) {
    Value* closure = scratch_.make(*expression);
    closure->loose = 0;
    closure->env = env;
    closure->flags |= env->flags;
    if (expression->tag == Tag::Pi && expression->domain()->loose > 0) {
      closure->items = keep({{eval_open(expression->domain(), env), expression->body()}}).data();
    }
    return closure;
  }
  const std::span<Value*> values = items(expression->arity);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = eval(expression->items[i], env);
  if (expression->tag == Tag::Index) return apply(lookup(env, expression->id), values);
  if (expression->tag == Tag::Redex) return apply(values[0], values.subspan(1));
  return respine(expression, values);
}

Value* Evaluator::apply(Value* function, Values arguments) {
  guard_stack();
  while (!arguments.empty()) {
    if (function->tag == Tag::Key) function = function->body();
    if (function->tag != Tag::Lambda) {
      if (function->arity == 0) return respine(function, arguments);
      const std::span<Value*> spine = items(function->arity + arguments.size());
      std::ranges::copy(arguments, std::ranges::copy(function->spine(), spine.begin()).out);
      return respine(function, spine);
    }
    // Nested lambdas take their arguments in one `Env`. A lambda that has an `Env` already ends the
    // run.
    std::size_t taken = 1;
    Value* body = function->body();
    for (; taken < arguments.size() && body->tag == Tag::Lambda && body->env == nullptr; ++taken) {
      body = body->body();
    }
    function =
        body->loose == 0 ? body : eval_open(body, extend(function->env, arguments.first(taken)));
    arguments = arguments.subspan(taken);
  }
  return function;
}

Value* Evaluator::force_slowly(Value* value) {
  for (;;) {
    if (value->tag == Tag::Key && value->arity == 1) {
      value = value->body();
    } else if (value->tag != Tag::Meta || value->variable->solution == nullptr) {
      return value;
    } else if (value->arity == 0) {
      value = value->variable->solution;
    } else {
      if (value->reduct == nullptr) {
        assign(value->reduct, apply(value->variable->solution, value->spine()));
      }
      value = value->reduct;
    }
  }
}

Closure Evaluator::expose_by(Closure classifier, bool abbreviations_only) {
  for (;;) {
    const Value* expression = classifier.expression;
    if (expression->tag == Tag::Redex) {
      classifier = {eval(classifier)};
    } else if (is_folded(expression) &&
               (!abbreviations_only ||
                signature_[expression->constant()].role == Role::FamilyAbbreviation)) {
      classifier = {abbreviations_only ? unfold(eval(classifier))
                                       : unfold_past_aliases(eval(classifier))};
    } else {
      if (expression->tag == Tag::Pi && expression->loose == 0) classifier.env = expression->env;
      return classifier;
    }
  }
}

void Evaluator::assign(Value*& slot, Value* value) {
  if (recording_) trail_.push_back({&slot, nullptr});
  slot = value;
}

void Evaluator::mark_ground(Value* value) {
  if (recording_) trail_.push_back({nullptr, value});
  value->flags &= ~Value::kHasMeta;
}

Evaluator::Checkpoint Evaluator::checkpoint() {
  recording_ = true;
  return {scratch_.mark(), trail_.size()};
}

void Evaluator::rollback(const Checkpoint& checkpoint) {
  for (; trail_.size() > checkpoint.trail; trail_.pop_back()) {
    const Change& change = trail_.back();
    if (change.slot != nullptr) {
      *change.slot = nullptr;
    } else {
      change.grounded->flags |= Value::kHasMeta;
    }
  }
  scratch_.rewind(checkpoint.memory);
}

bool is_kind(const Value* classifier) {
  while (classifier->tag == Tag::Pi) classifier = classifier->body();
  return classifier->tag == Tag::Type;
}

}  // namespace lfdb
