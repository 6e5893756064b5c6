// Builds and evaluates the elaborator's terms. It keeps a trail of the metas solved, so that a
// search can backtrack.
#pragma once

#include <vector>

#include "analysis/strictness.h"
#include "elab/value.h"

namespace lfdb {

class Evaluator {
 public:
  struct Checkpoint {
    Arena::Mark memory;
    std::size_t trail;
  };

  explicit Evaluator(const Signature& signature);

  const Signature& signature() const { return signature_; }
  Arena& arena() { return scratch_; }
  // Frees every node but the cached classifiers and bodies of constants.
  void reset();

  Value* type() const { return type_; }
  Value* kind() const { return kind_; }
  Value* key() const { return key_; }

  // `items` must live as long as the node.
  Value* make(Tag tag, std::uint32_t id, Values items) { return build(scratch_, tag, id, items); }
  Value* make(Tag tag, std::uint32_t id, std::initializer_list<Value*> items) {
    return make(tag, id, keep({items.begin(), items.size()}));
  }
  // The head of `head`, with another spine.
  Value* respine(const Value* head, Values spine);
  Value* lambda(Value* body, std::uint8_t flags, const std::string_view* name);
  Value* pi(Value* domain, Value* body, std::uint8_t flags, const std::string_view* name);
  // A new variable of the given tag, applied to `spine`.
  Value* variable(Tag tag, const Variable& variable, Values spine = {});
  // A new parameter without a type, for going under a binder.
  Value* parameter() { return make(Tag::Parameter, ++serial_, {}); }
  // A new parameter to stand for the variable of `binder`, or a key if it is a plain lock.
  Value* argument_for(const Value* binder) {
    return binder->has(Value::kSealed) ? key_ : parameter();
  }
  std::span<Value*> items(std::size_t count) { return scratch_.array<Value*>(count); }
  Values keep(Values items) { return scratch_.copy(items); }

  const Env* extend(const Env* env, Values values);
  const Env* extend(const Env* env, Value* value) { return extend(env, keep({&value, 1})); }
  Binder* bind(const Binder* context, Value* domain, const std::string_view* name, bool visible);
  // A new meta of `type`, applied to the visible parameters of `context`.
  Value* meta(const Binder* context, Closure type);

  Value* eval(Value* expression, const Env* env) {
    return expression->loose == 0 ? expression : eval_open(expression, env);
  }
  Value* eval(Closure closure) { return eval(closure.expression, closure.env); }
  // `arguments` must live as long as the result.
  Value* apply(Value* function, Values arguments);
  Value* apply(Value* function, Value* argument) { return apply(function, keep({&argument, 1})); }
  // The body of a binder that is a value, at `argument`.
  Value* open(const Value* binder, Value* argument) {
    return eval(binder->body(), extend(binder->env, argument));
  }
  // The body of the Pi that `expose` returned, at `argument`.
  Closure next(Closure pi, Value* argument) {
    return {pi.expression->body(), extend(pi.env, argument)};
  }

  // Looks through solved metas, and through the key around a witness.
  Value* force(Value* value) {
    return value->tag == Tag::Meta || value->tag == Tag::Key ? force_slowly(value) : value;
  }
  bool is_folded(const Value* value) const {
    return value->tag == Tag::Constant && is_transparent(signature_[value->constant()].role);
  }
  // A definition that is not strict: `d A` may equal `d B` though `A` differs from `B`.
  bool is_lax(const Value* value) {
    return is_folded(value) && !strictness_.holds(value->constant());
  }
  Value* unfold(const Value* value) { return apply(body(value->constant()), value->spine()); }
  // For when no term that is passed on the way could be wanted.
  Value* unfold_past_aliases(const Value* value) {
    return apply(short_body(value->constant()), value->spine());
  }
  // Unfolds a classifier until it shows a Pi or an undefined family, evaluating no more than that.
  Closure expose(Closure classifier) { return expose_by(classifier, false); }
  // The same, but stops at a defined family, which has clauses of its own.
  Closure expose_for_search(Closure type) { return expose_by(type, true); }

  Value* classifier(ConstantId id);
  // A kernel term as an expression.
  Value* embed(Term term);

  void solve(Variable* meta, Value* solution) { assign(meta->solution, solution); }
  // Sets a slot that is null. A rollback makes it null again.
  void assign(Value*& slot, Value* value);
  // Records that `value` reaches no unsolved meta.
  void mark_ground(Value* value);
  // From the first checkpoint until `reset`, changes are recorded.
  Checkpoint checkpoint();
  // Undoes the changes since `checkpoint` and frees the nodes made since.
  void rollback(const Checkpoint& checkpoint);

 private:
  friend class Embedding;
  struct Embedded {
    Value* classifier = nullptr;
    Value* body = nullptr;
    Value* short_body = nullptr;
  };
  struct Change {
    Value** slot;
    Value* grounded;
  };

  static Value* build(Arena& arena, Tag tag, std::uint32_t id, Values items);
  Value* eval_open(Value* expression, const Env* env);
  Value* eval_node(Value* expression, const Env* env);
  Value* force_slowly(Value* value);
  Closure expose_by(Closure classifier, bool abbreviations_only);
  Value* body(ConstantId id);
  Value* short_body(ConstantId id);
  Values visible_parameters(const Binder* context);

  const Signature& signature_;
  Strictness strictness_;
  Arena lasting_;
  Arena scratch_;
  Value* type_;
  Value* kind_;
  Value* key_;
  absl::flat_hash_map<ConstantId, Embedded> embedded_;
  std::uint32_t serial_ = 0;
  bool recording_ = false;
  std::vector<Change> trail_;
  // The values of the large subexpressions met in this evaluation. Without it, evaluating a DAG
  // would build a tree.
  absl::flat_hash_map<std::pair<const Value*, const Env*>, Value*>* shared_ = nullptr;
};

// Whether a classifier ends in `type`.
bool is_kind(const Value* classifier);

// After this many steps a traversal starts to remember the nodes that it has seen. Small terms are
// spared the table, and large ones cost the size of their DAG.
constexpr std::size_t kStepsBeforeSharing = 4096;

}  // namespace lfdb
