#include "elab/abstraction.h"

#include "term/limits.h"

namespace lfdb {
namespace {

// The type of `meta` as a function of the arguments marked in `keep`, or null. All the entries of
// its context count as arguments.
Value* restricted_type(Unifier& unifier, const Variable& meta, const std::vector<bool>& keep,
                       const Variable* excluded) {
  Evaluator& evaluator = unifier.evaluator();
  struct Argument {
    Value* domain;
    const std::string_view* name;
    std::uint32_t serial;
  };
  absl::InlinedVector<Argument, 12> arguments;
  for (const Binder* entry = meta.context; entry != nullptr; entry = entry->parent) {
    const bool witness = entry->domain->tag == Tag::Condition;
    if (entry->visible) {
      arguments.push_back(
          {witness ? entry->domain->domain() : entry->domain, entry->name, entry->parameter->id});
    }
  }
  std::reverse(arguments.begin(), arguments.end());
  Closure result = meta.type;
  while (arguments.size() < keep.size()) {
    const Closure pi = evaluator.expose(result);
    Value* argument = evaluator.argument_for(pi.expression);
    arguments.push_back(
        {evaluator.eval(pi.expression->domain(), pi.env), pi.expression->name, argument->id});
    result = evaluator.next(pi, argument);
  }

  Abstraction abstraction(unifier, {}, excluded);
  const auto kept = [&](std::size_t i) { return i >= keep.size() || keep[i]; };
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!kept(i)) continue;
    arguments[i].domain = abstraction.of(arguments[i].domain);
    if (arguments[i].domain == nullptr) return nullptr;
    abstraction.add_parameter(arguments[i].serial);
  }
  Value* type = abstraction.of(evaluator.eval(result));
  for (std::size_t i = arguments.size(); type != nullptr && i-- > 0;) {
    if (kept(i))
      type = evaluator.pi(arguments[i].domain, type, Value::kDependent, arguments[i].name);
  }
  return type;
}

}  // namespace

Abstraction::Abstraction(Unifier& unifier, const Binder* context)
    : unifier_(unifier), evaluator_(unifier.evaluator()) {
  for (; context != nullptr; context = context->parent) add_parameter(context->parameter->id);
  std::reverse(parameters_.begin(), parameters_.end());
}

Value* Abstraction::of(Value* value) {
  value = evaluator_.force(value);
  if (!value->has(Value::kHasParameter)) {
    bool open = false;
    if (excluded_ == nullptr || !reaches_excluded(value, open)) return value;
  }
  if (++steps_ <= kStepsBeforeSharing) return convert(value);
  const std::pair<const Value*, std::size_t> place(value, parameters_.size());
  if (const auto found = converted_.find(place); found != converted_.end()) return found->second;
  Value* result = convert(value);
  if (result != nullptr) converted_.emplace(place, result);
  return result;
}

Value* Abstraction::without_pruning(Value* value) {
  const bool outer = std::exchange(may_prune_, false);
  Value* result = of(value);
  may_prune_ = outer;
  return result;
}

Value* Abstraction::keeping_others(Value* value) {
  keeps_others_ = true;
  return of(value);
}

Value* Abstraction::convert(Value* value) {
  guard_stack();
  if (value->tag == Tag::Lambda || value->tag == Tag::Pi) return convert_binder(value);
  if (value->tag == Tag::Meta && !keeps_others_) return convert_meta(value);
  if (value->tag == Tag::Parameter) {
    if (const std::optional<std::uint32_t> index = index_for(value->id)) {
      const Value* applied = value->arity == 0 ? value : convert_spine(value);
      return applied == nullptr ? nullptr : evaluator_.make(Tag::Index, *index, applied->spine());
    }
    if (!keeps_others_) return nullptr;
  }
  const bool is_operation = unifier_.is_computing() && unifier_.arithmetic.is_operation(value);
  if (!is_operation && !evaluator_.is_lax(value)) return convert_spine(value);
  // A forbidden variable may be in an argument that makes no difference. So nothing is pruned in
  // the term. If it fails as it is, a definition is unfolded, and an operation waits for its value.
  const bool outer = std::exchange(may_prune_, false);
  Value* folded = convert_spine(value);
  may_prune_ = outer;
  if (folded != nullptr) return folded;
  if (!is_operation) return of(evaluator_.unfold(value));
  return may_prune_ ? stand_in_for(value, Unifier::Equation::Kind::Operation) : nullptr;
}

Value* Abstraction::convert_binder(const Value* binder) {
  Value* domain = binder->tag == Tag::Pi ? of(binder->domain()) : nullptr;
  if (binder->tag == Tag::Pi && domain == nullptr) return nullptr;
  Value* argument = evaluator_.argument_for(binder);
  parameters_.push_back(argument->id);
  Value* body = of(evaluator_.open(binder, argument));
  parameters_.pop_back();
  if (body == nullptr) return nullptr;
  return domain == nullptr ? evaluator_.lambda(body, binder->flags, binder->name)
                           : evaluator_.pi(domain, body, binder->flags, binder->name);
}

Value* Abstraction::convert_meta(Value* meta) {
  if (meta->variable == excluded_) return nullptr;
  const bool outer = std::exchange(may_prune_, false);
  Value* unchanged = convert_spine(meta);
  may_prune_ = outer;
  if (unchanged != nullptr || !may_prune_) return unchanged;

  Unifier::Pattern pattern;
  if (!unifier_.is_pattern(meta->spine(), pattern))
    return stand_in_for(meta, Unifier::Equation::Kind::Pattern);
  std::vector<bool> keep(pattern.size());
  for (std::size_t i = 0; i < keep.size(); ++i) keep[i] = pattern[i] == 0 || index_for(pattern[i]);
  return prune(unifier_, meta, keep, excluded_) ? of(meta) : nullptr;
}

Value* Abstraction::convert_spine(const Value* value) {
  const std::span<Value*> spine = evaluator_.items(value->arity);
  for (std::size_t i = 0; i < spine.size(); ++i) {
    spine[i] = of(value->items[i]);
    if (spine[i] == nullptr) return nullptr;
  }
  return evaluator_.respine(value, spine);
}

// For an operation, or a meta that is not a pattern, with a forbidden variable among its arguments.
// It is not known which arguments it uses. A new meta over the permitted parameters, its
// *stand-in*, takes its place, and an equation between the two waits.
Value* Abstraction::stand_in_for(Value* value, Unifier::Equation::Kind kind) {
  absl::InlinedVector<Value*, 12> permitted;
  for (const std::uint32_t serial : parameters_) {
    if (serial != 0) permitted.push_back(evaluator_.make(Tag::Parameter, serial, {}));
  }
  Value* stand_in = evaluator_.variable(Tag::Meta, {}, evaluator_.keep(permitted));
  unifier_.postpone(value, stand_in, kind);
  return convert_spine(stand_in);
}

// The occurs check. It also sets `open` if `value` has any unsolved meta, and marks the nodes that
// have none, so that later checks skip them.
bool Abstraction::reaches_excluded(Value* value, bool& open) {
  if (!value->has(Value::kHasMeta)) return false;
  if (++steps_ > kStepsBeforeSharing && searched_.contains(value)) {
    open = true;
    return false;
  }
  guard_stack();
  bool inner_open = false;
  const auto reaches = [&](Value* part) { return reaches_excluded(part, inner_open); };
  if (Value* forced = evaluator_.force(value); forced != value) {
    if (reaches(forced)) return true;
  } else if (value->tag == Tag::Lambda || value->tag == Tag::Pi) {
    if (value->tag == Tag::Pi && reaches(value->domain())) return true;
    if (reaches(evaluator_.open(value, evaluator_.argument_for(value)))) return true;
  } else {
    inner_open = value->tag == Tag::Meta;
    if (inner_open && value->variable == excluded_) return true;
    if (std::ranges::any_of(value->spine(), reaches)) return true;
  }
  if (!inner_open) {
    evaluator_.mark_ground(value);
  } else if (steps_ > kStepsBeforeSharing) {
    searched_.insert(value);
  }
  open = open || inner_open;
  return false;
}

std::optional<std::uint32_t> Abstraction::index_for(std::uint32_t serial) const {
  const auto found = std::find(parameters_.rbegin(), parameters_.rend(), serial);
  if (found == parameters_.rend()) return std::nullopt;
  return found - parameters_.rbegin();
}

bool prune(Unifier& unifier, const Value* meta, const std::vector<bool>& keep,
           const Variable* excluded) {
  Evaluator& evaluator = unifier.evaluator();
  Variable narrower{.name = meta->variable->name};
  if (meta->variable->type.expression != nullptr) {
    narrower.type = {restricted_type(unifier, *meta->variable, keep, excluded)};
    if (narrower.type.expression == nullptr) return false;
  }
  absl::InlinedVector<Value*, 12> kept;
  for (std::size_t i = 0; i < keep.size(); ++i) {
    const auto index = static_cast<std::uint32_t>(keep.size() - 1 - i);
    if (keep[i]) kept.push_back(evaluator.make(Tag::Index, index, {}));
  }
  Value* solution = evaluator.variable(Tag::Meta, narrower, evaluator.keep(kept));
  for (std::size_t i = keep.size(); i-- > 0;) {
    solution =
        evaluator.lambda(solution, meta->items[i]->is_bare_key() ? Value::kSealed : 0, nullptr);
  }
  unifier.solve(meta->variable, solution);
  return true;
}

Value* raised_type(Unifier& unifier, const Variable& meta) {
  return restricted_type(unifier, meta, {}, nullptr);
}

}  // namespace lfdb
