// The second pass of reconstruction: dependent types, by bidirectional checking and unification.
// One object serves one statement.
#pragma once

#include <optional>

#include "elab/shapes.h"
#include "elab/unifier.h"

namespace lfdb {

class Reconstruction {
 public:
  enum class FreeVariables : std::uint8_t { Universal, Existential };

  struct Typed {
    Value* expression;
    Value* classifier;  // a value
  };
  // An `%unlock` in the source. The `id` of its `Key` is one more than its place in `sites()`.
  struct Site {
    Span span;
    const Binder* context;
    Value* locked;     // an expression
    Value* lock_type;  // a Pi over a Condition
    Value* key;        // an expression
    bool wants_witness;
    std::uint32_t number;  // how many the statement has before it
  };

  // What was found for a token. Of an unlock: the subject of its lock, if it has one, and the
  // subject's type.
  struct Probed {
    const Syntax* syntax;
    const Binder* context;
    Value* value;
    Value* classifier;
    ConstantId predicate = ConstantId::None;
  };

  Reconstruction(const Scope& scope, Unifier& unifier, ShapeInference& shapes, FreeVariables mode)
      : scope_(scope),
        unifier_(unifier),
        evaluator_(unifier.evaluator()),
        shapes_(shapes),
        mode_(mode) {}

  // Shape inference has seen each `syntax`. These throw `Problem`.
  Typed infer(Syntax* syntax);
  Value* check(Syntax* syntax, Value* classifier);
  Value* type(Syntax* syntax);
  Value* type_or_kind(Syntax* syntax) { return classifier(syntax).expression; }
  std::string escape_hint(const Syntax* syntax, Value* expected, Value* found);
  void expect_equal(Value* expected, Value* found, Span span, const char* message);

  // Has `probed` record each variable, binder, hole and unlock.
  void probe() { is_probing_ = true; }
  const std::vector<Probed>& probed() const { return probed_; }

  const std::vector<Site>& sites() const { return sites_; }
  // By `Syntax::id`; null for one that has not been reconstructed.
  const std::vector<Value*>& free_variables() const { return free_; }

 private:
  class Entered;

  bool is_probed(const Syntax* syntax) const {
    return is_probing_ && syntax->name.data() != nullptr;
  }
  void record(const Syntax* syntax, Value* value, Value* classifier,
              ConstantId predicate = ConstantId::None) {
    probed_.push_back({syntax, context_, value, classifier, predicate});
  }
  Typed classifier(Syntax* syntax);
  Typed infer_head(Syntax* syntax);
  Typed infer_application(Syntax* syntax);
  Typed infer_pi(Syntax* syntax);
  Typed infer_lambda(Syntax* syntax);
  Value* check_lambda(Syntax* syntax, Value* classifier);
  Value* domain_for(Syntax* annotation, Value* expected);

  // lock_forms.cpp
  Typed infer_lock(Syntax* syntax);
  Value* check_lock(Syntax* syntax, Value* classifier);
  Typed infer_unlock(Syntax* syntax);
  Typed infer_tuple(Syntax* syntax);

  // unknowns.cpp
  Typed infer_hole(Syntax* syntax);
  Value* check_hole(Syntax* syntax, Value* classifier);
  Typed infer_free(Syntax* syntax);
  Value* from_shape(Shape* shape, const Syntax* origin);
  Value* family_from_shape(ConstantId family);
  Value* expression_for(Value* meta);
  Value* index_of_binder(const Binder* binder);

  Value* eval(Value* expression) {
    return evaluator_.eval(expression, context_ == nullptr ? nullptr : context_->env);
  }
  Value* applied(Value* function, Values arguments);
  // The type of a function of the innermost entry, whose body has type `body`.
  Value* function_type(Value* body, Span span);

  const Scope& scope_;
  Unifier& unifier_;
  Evaluator& evaluator_;
  ShapeInference& shapes_;
  FreeVariables mode_;
  const Binder* context_ = nullptr;
  Values indices_;                    // a cache: the indices of the context's visible entries
  std::vector<const Binder*> named_;  // the entries that the source binds, by `Syntax::id`
  std::vector<Value*> free_;
  std::vector<Site> sites_;
  bool is_probing_ = false;
  std::vector<Probed> probed_;
};

// Keeps one more entry in the context while it lives.
class Reconstruction::Entered {
 public:
  // `binder` is the syntax that names the entry, if any does.
  Entered(Reconstruction& owner, Value* domain, const Syntax* binder, bool visible)
      : owner_(owner), indices_(std::exchange(owner.indices_, {})), named_(binder != nullptr) {
    const bool has_name = named_ && !binder->name.empty();
    owner.context_ =
        owner.evaluator_.bind(owner.context_, domain, has_name ? &binder->name : nullptr, visible);
    if (named_) owner.named_.push_back(owner.context_);
    if (named_ && owner.is_probed(binder))
      owner.record(binder, owner.context_->parameter,
                   owner.context_->parameter->variable->type.expression);
  }
  Entered(const Entered&) = delete;
  Entered& operator=(const Entered&) = delete;
  ~Entered() {
    owner_.context_ = owner_.context_->parent;
    owner_.indices_ = indices_;
    if (named_) owner_.named_.pop_back();
  }

 private:
  Reconstruction& owner_;
  Values indices_;
  bool named_;
};

}  // namespace lfdb
