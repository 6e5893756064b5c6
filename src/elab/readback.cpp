#include "elab/readback.h"

#include "elab/abstraction.h"
#include "elab/naming.h"
#include "term/limits.h"

namespace lfdb {

Readback::Draft Readback::read(Value* value, Closure classifier) {
  guard_stack();
  value = evaluator_.force(value);
  const bool shared = ++steps_ > kStepsBeforeSharing && value->arity > 0;
  const std::tuple<const Value*, std::uint32_t, std::uint32_t> place(value, depth_, owner_);
  if (shared) {
    if (const auto found = shared_.find(place); found != shared_.end()) return found->second;
  }
  if (classifier.expression != nullptr) classifier = evaluator_.expose(classifier);
  const bool function = classifier.expression != nullptr && classifier.expression->tag == Tag::Pi;
  const Draft draft = function ? read_introduction(value, classifier) : read_atomic(value);
  if (shared && !blocked_) shared_.emplace(place, draft);
  return draft;
}

// A Pi, a Lambda or, if the domain is a Condition, a lock. `body` reads the body at an argument.
template <typename Body>
Readback::Draft Readback::read_binder(Form form, Closure domain, const std::string_view* name,
                                      Body body) {
  absl::InlinedVector<Draft, 3> children;
  std::uint32_t predicate = 0;
  if (domain.expression != nullptr && domain.expression->tag == Tag::Condition) {
    const Value* condition = evaluator_.eval(domain);
    predicate = condition->id;
    domain = {condition->domain()};
    form = condition->arity == 2 ? Form::Lock : Form::WitnessLock;
    children.push_back(classifier(condition->domain()));
    if (form == Form::Lock) children.push_back(read(condition->body(), domain));
  } else if (form == Form::Pi) {
    children.push_back(classifier(domain.expression));
  }
  if (form == Form::Lock) {
    children.push_back(body(evaluator_.key()));
  } else {
    children.push_back(
        body(evaluator_.variable(Tag::Parameter, {.type = domain, .level = ++depth_})));
    --depth_;
  }
  return sketch(form, predicate, children, name);
}

Readback::Draft Readback::read_introduction(Value* value, Closure pi) {
  return read_binder(Form::Lambda, {pi.expression->domain(), pi.env},
                     value->tag == Tag::Lambda ? value->name : nullptr, [&](Value* argument) {
                       const Values spine = evaluator_.keep({&argument, 1});
                       return read(evaluator_.apply(value, spine),
                                   {pi.expression->body(), evaluator_.extend(pi.env, spine)});
                     });
}

Readback::Draft Readback::read_atomic(Value* value) {
  switch (value->tag) {
    case Tag::Type:
    case Tag::Kind:
    case Tag::Key:
      return sketch(Form::Type, 0, {});
    case Tag::Leaf:
      return sketch(static_cast<Form>(value->id), 0, {}, value->name);
    case Tag::Pi:
      return read_binder(Form::Pi, {value->domain()}, value->name, [&](Value* argument) {
        return classifier(evaluator_.open(value, argument));
      });
    case Tag::Lambda:
      if (value->has(Value::kSealed)) return read(evaluator_.open(value, evaluator_.key()), {});
      return read_binder(Form::Lambda, {}, value->name, [&](Value* argument) {
        return read(evaluator_.open(value, argument), {});
      });
    default:
      return !probing_ && evaluator_.is_lax(value) ? read_definition(value) : read_root(value);
  }
}

// A variable that only a dropped argument mentions must not become an implicit argument. So a
// definition stays folded only if that brings in no variable which its unfolding lacks.
Readback::Draft Readback::read_definition(Value* value) {
  const auto probe = [&]() -> std::optional<Draft> {
    probing_ = true;
    const Draft folded = read_root(value);
    probing_ = false;
    if (std::exchange(blocked_, false)) return std::nullopt;
    return folded;
  };
  if (const std::optional<Draft> folded = probe()) return *folded;
  const Draft unfolded = read(evaluator_.unfold(value), {});
  return probe().value_or(unfolded);
}

Readback::Draft Readback::read_root(Value* value) {
  if (blocked_) return 0;
  Closure type;
  std::uint32_t head = value->id;
  const bool constant = value->tag == Tag::Constant;
  const bool bound = !constant && value->variable != nullptr && value->variable->level > 0;
  if (constant) {
    type = {evaluator_.classifier(value->constant())};
  } else if (bound) {
    type = value->variable->type;
    head = depth_ - value->variable->level;
  } else {
    head = ordinal_of(value);
    if (blocked_) return 0;
    type = found_[head].type;
  }
  absl::InlinedVector<Draft, 12> spine;
  for (Value* item : value->spine()) {
    if (type.expression != nullptr) type = evaluator_.expose(type);
    if (type.expression == nullptr || type.expression->tag != Tag::Pi) {
      type = {};
      if (!item->is_bare_key()) spine.push_back(read(item, {}));
      continue;
    }
    const Closure domain{type.expression->domain(), type.env};
    spine.push_back(domain.expression->tag == Tag::Condition
                        ? read_unlock(item, evaluator_.eval(domain))
                        : read(item, domain));
    type = evaluator_.next(type, item);
  }
  const Draft draft = sketch(constant ? Form::Constant : Form::Variable, head, spine);
  sketches_[draft].open = !constant && !bound;
  return draft;
}

Readback::Draft Readback::read_unlock(Value* key, const Value* condition) {
  const bool plain = condition->arity == 2;
  const std::array<Draft, 2> children = {
      classifier(condition->domain()), term(plain ? condition->body() : key, condition->domain())};
  const Draft draft = sketch(plain ? Form::Unlock : Form::WitnessUnlock, condition->id, children);
  if (key->tag == Tag::Key) sketches_[draft].site = key->id;
  return draft;
}

std::uint32_t Readback::ordinal_of(const Value* variable) {
  if (const auto known = ordinals_.find(variable->id); known != ordinals_.end()) {
    if (found_[known->second].position == kTop) defective_ = variable;
    return known->second;
  }
  if (probing_) {
    blocked_ = true;
    return 0;
  }
  const auto ordinal = static_cast<std::uint32_t>(found_.size());
  ordinals_.emplace(variable->id, ordinal);
  Value* type = nullptr;
  if (variable->variable != nullptr && variable->variable->type.expression != nullptr) {
    type = variable->tag == Tag::Meta ? raised_type(unifier_, *variable->variable)
                                      : evaluator_.eval(variable->variable->type);
  }
  if (type == nullptr) defective_ = variable;
  found_.push_back({evaluator_.respine(variable, {}), {type}});
  const std::uint32_t depth = std::exchange(depth_, 0);
  const std::uint32_t owner = std::exchange(owner_, ordinal);
  const Draft draft = classifier(type == nullptr ? evaluator_.type() : type);
  depth_ = depth;
  owner_ = owner;
  found_[ordinal].draft = draft;
  found_[ordinal].position = static_cast<std::uint32_t>(order_.size());
  order_.push_back(ordinal);
  return ordinal;
}

Readback::Draft Readback::sketch(Form form, std::uint32_t head, std::span<const Draft> children,
                                 const std::string_view* name) {
  sketches_.push_back(
      {form, false, head, depth_, owner_, 0, evaluator_.arena().copy(children), name});
  return static_cast<Draft>(sketches_.size() - 1);
}

const std::vector<Readback::OpenVariable>& Readback::context() {
  while (context_.size() < order_.size()) {
    const Found& found = found_[order_[context_.size()]];
    context_.push_back({found.head, defective_ == nullptr ? finish(found.draft) : Terms::type()});
  }
  return context_;
}

Term Readback::finish(Draft draft) {
  Sketch& sketch = sketches_[draft];
  if (sketch.term != Term::None) return sketch.term;
  guard_stack();
  Terms& terms = evaluator_.signature().terms();
  if (is_literal(sketch.form)) return terms.literal(sketch.form, *sketch.name);
  TermList children;
  for (const Draft child : sketch.children) children.push_back(finish(child));
  std::uint32_t head = sketch.head;
  if (sketch.open) {
    const auto outside = static_cast<std::uint32_t>(
        sketch.owner == kTop ? order_.size() : found_[sketch.owner].position);
    head = sketch.depth + outside - 1 - found_[head].position;
  }
  sketch.term = terms.make(sketch.form, head, children);
  if (sketch.name != nullptr) binder_names_.try_emplace(sketch.term, *sketch.name);
  if (sketch.site != 0) unlocks_.emplace_back(sketch.term, sketch.site);
  return sketch.term;
}

Term Readback::finish_closed(Draft draft, Form binder) {
  Terms& terms = evaluator_.signature().terms();
  context();
  Term term = finish(draft);
  for (std::size_t i = context_.size(); i-- > 0;) {
    term = binder == Form::Pi ? terms.pi(context_[i].type, term) : terms.lambda(term);
    const std::string_view name = context_[i].head->variable->name;
    if (!name.empty()) binder_names_[term] = name;
  }
  return term;
}

Exhibits exhibit(Unifier& unifier, std::span<const Shown> values) {
  if (unifier.naming != nullptr) unifier.naming->name_indices();
  Readback readback(unifier);
  std::vector<Readback::Draft> drafts;
  for (const auto& [label, value] : values) drafts.push_back(readback.term(value, nullptr));
  if (unifier.naming != nullptr) unifier.naming->name(readback);
  Exhibits exhibits;
  std::size_t unknowns = 0;
  for (const Readback::OpenVariable& open : readback.context()) {
    const Variable* variable = open.head->variable;
    if (variable != nullptr && !variable->name.empty()) {
      exhibits.variables.emplace_back(variable->name);
    } else {
      exhibits.variables.push_back(open.head->tag == Tag::Meta ? "?" + std::to_string(++unknowns)
                                                               : "");
    }
  }
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    exhibits.terms.emplace_back(values[i].first, readback.finish(drafts[i]));
  }
  exhibits.binder_names = std::move(readback.binder_names());
  return exhibits;
}

Problem needs_constraints(Unifier& unifier, Span span, std::string_view reason,
                          std::initializer_list<Shown> values) {
  Problem problem = problem_with_values(
      unifier, span, "this needs constraint solving, which lfdb lacks: " + std::string(reason),
      values);
  problem.gravity = Gravity::Undecided;
  return problem;
}

Problem needs_constraints(Unifier& unifier, Span span, const Unifier::Equation& equation) {
  if (equation.kind == Unifier::Equation::Kind::Comparison)
    return needs_constraints(unifier, span, "a side of a comparison has no value",
                             {{"goal", equation.left}});
  return needs_constraints(unifier, span, "only arithmetic could make two terms equal",
                           {{"one", equation.left}, {"the other", equation.right}});
}

Problem mismatch(Unifier& unifier, Span span, const std::string& message, Value* expected,
                 Value* found) {
  if (const auto& equation = unifier.unsolved()) return needs_constraints(unifier, span, *equation);
  if (const Unifier::Equation* equation = unifier.refuted()) {
    return problem_with_values(unifier, span, message + ": it makes two indices differ",
                               {{"one", equation->left}, {"the other", equation->right}});
  }
  return problem_with_values(unifier, span, message, {{"expected", expected}, {"found", found}});
}

}  // namespace lfdb
