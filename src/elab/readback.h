// From values to canonical kernel terms: beta-normal, eta-long, with their locks restored.
//
// The variables that a term leaves open (free variables, unsolved metas, parameters of the
// surrounding context) form a new context, in order of first occurrence and dependency. Its length
// is known only at the end, so terms are first drafted and then finished.
#pragma once

#include "elab/unifier.h"

namespace lfdb {

class Readback {
 public:
  using Draft = std::uint32_t;

  struct OpenVariable {
    Value* head;
    Term type;  // in the context of those before it
  };

  explicit Readback(Unifier& unifier) : unifier_(unifier), evaluator_(unifier.evaluator()) {
    // Enough for most statements.
    sketches_.reserve(256);
    found_.reserve(24);
    ordinals_.reserve(24);
    order_.reserve(24);
    context_.reserve(24);
    binder_names_.reserve(24);
  }

  Draft classifier(Value* value) { return read(value, {evaluator_.type()}); }
  // Without a classifier the term is not expanded: good for messages only.
  Draft term(Value* value, Value* classifier) { return read(value, {classifier}); }
  // Puts a variable in the context even if no term mentions it.
  void include(const Value* variable) { ordinal_of(variable); }

  // The variables left open. Call it after the last draft has been made.
  const std::vector<OpenVariable>& context();
  Term finish(Draft draft);
  // The term under a Pi or a Lambda for each variable of the context.
  Term finish_closed(Draft draft, Form binder);

  // A variable whose type mentions itself or is not known; the terms are then not well formed.
  const Value* defective() const { return defective_; }
  BinderNames& binder_names() { return binder_names_; }
  // The unlocks in the finished terms that came from a site in the source, with that site.
  const std::vector<std::pair<Term, std::uint32_t>>& unlocks() const { return unlocks_; }

 private:
  static constexpr std::uint32_t kTop = UINT32_MAX;

  // A node of a draft: a term, but for the indices of the open variables.
  struct Sketch {
    Form form;
    bool open;  // a variable of the new context, whose `head` is its ordinal
    std::uint32_t head;
    std::uint32_t depth;
    std::uint32_t owner;  // the ordinal of the variable whose type this is part of, or kTop
    std::uint32_t site;
    std::span<const Draft> children;
    const std::string_view* name;
    Term term = Term::None;
  };
  // An open variable. Its *ordinal* is its number in order of discovery.
  struct Found {
    Value* head;
    Closure type;
    Draft draft = 0;
    std::uint32_t position = kTop;  // in the context, once its type has been read
  };

  Draft read(Value* value, Closure classifier);
  Draft read_introduction(Value* value, Closure pi);
  Draft read_atomic(Value* value);
  Draft read_definition(Value* value);
  Draft read_root(Value* value);
  Draft read_unlock(Value* key, const Value* condition);
  template <typename Body>
  Draft read_binder(Form form, Closure domain, const std::string_view* name, Body body);
  std::uint32_t ordinal_of(const Value* variable);
  Draft sketch(Form form, std::uint32_t head, std::span<const Draft> children,
               const std::string_view* name = nullptr);

  Unifier& unifier_;
  Evaluator& evaluator_;
  std::vector<Sketch> sketches_;
  std::vector<Found> found_;                                    // by ordinal
  absl::flat_hash_map<std::uint32_t, std::uint32_t> ordinals_;  // by serial number
  std::vector<std::uint32_t> order_;
  std::vector<OpenVariable> context_;
  std::uint32_t depth_ = 0;
  std::uint32_t owner_ = kTop;
  // `read_definition` tries out a reading with `probing_` set. A variable not met before then sets
  // `blocked_`, and does not join the context.
  bool probing_ = false;
  bool blocked_ = false;
  const Value* defective_ = nullptr;
  std::size_t steps_ = 0;
  absl::flat_hash_map<std::tuple<const Value*, std::uint32_t, std::uint32_t>, Draft> shared_;
  BinderNames binder_names_;
  std::vector<std::pair<Term, std::uint32_t>> unlocks_;
};

using Shown = std::pair<std::string_view, Value*>;

// Values as terms for display, each with its label.
Exhibits exhibit(Unifier& unifier, std::span<const Shown> values);

inline Problem problem_with_values(Unifier& unifier, Span span, const std::string& message,
                                   std::initializer_list<Shown> values) {
  Problem problem(span, message);
  problem.exhibits = exhibit(unifier, values);
  return problem;
}

// That only a constraint solver could go on from these. It is undecided.
Problem needs_constraints(Unifier& unifier, Span span, std::string_view reason,
                          std::initializer_list<Shown> values);
Problem needs_constraints(Unifier& unifier, Span span, const Unifier::Equation& equation);

// For two values that have just failed to unify. If they did, and that refuted an equation which
// was waiting, the problem shows that equation instead.
Problem mismatch(Unifier& unifier, Span span, const std::string& message, Value* expected,
                 Value* found);

}  // namespace lfdb
