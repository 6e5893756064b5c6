// What the built-ins that read a term's skeleton have in common.
#pragma once

#include <fmt/core.h>

#include "oracle/builtins.h"
#include "oracle/case_studies/detours.h"
#include "term/variables.h"

namespace lfdb {

// The binders crossed inside a subject. Some bind hypotheses, which reduction may replace.
class Binders {
 public:
  void enter(bool is_hypothesis) {
    const std::uint32_t key =
        keys_.try_emplace({this->key(), is_hypothesis}, keys_.size() + 1).first->second;
    stack_.push_back({is_hypothesis, hypotheses() + (is_hypothesis ? 1 : 0), key});
  }
  void leave(std::size_t count = 1) { stack_.resize(stack_.size() - count); }
  // Equal keys mean the same binders.
  std::uint32_t key() const { return stack_.empty() ? 0 : stack_.back().key; }

  // What stands under the coercion that guards a hole: a bound hypothesis, or else an atom. It
  // must not be able to become a bound hypothesis by substitution.
  Term guarded(const Terms& terms, Term term, Detours& detours) const {
    const Node node = terms[term];
    if (node.form == Form::Variable && node.arity == 0 && is_hypothesis(node.head)) {
      return detours.hypothesis(hypotheses() - stack_.rbegin()[node.head].hypotheses);
    }
    for (const std::uint32_t index : free_variables(terms, {&term, 1})) {
      if (is_hypothesis(index))
        throw NoSkeleton("a bound variable is passed to an unknown function");
    }
    return detours.atom();
  }

 private:
  struct Entry {
    bool is_hypothesis;
    std::uint32_t hypotheses;  // up to and including this one
    std::uint32_t key;
  };

  std::uint32_t hypotheses() const { return stack_.empty() ? 0 : stack_.back().hypotheses; }
  bool is_hypothesis(std::uint32_t index) const {
    return index < stack_.size() && stack_.rbegin()[index].is_hypothesis;
  }

  std::vector<Entry> stack_;
  absl::flat_hash_map<std::pair<std::uint32_t, bool>, std::uint32_t> keys_;
};

// Throws `NoSkeleton` unless the term's head is a primitive constant.
inline void require_rigid(const Signature& signature, const Node& node) {
  if (node.form != Form::Constant)
    throw NoSkeleton("a variable stands outside the coercion that must guard it");
  const Constant& constant = signature[node.constant()];
  if (constant.role == Role::Theorem)
    throw NoSkeleton(fmt::format("`{}` is opaque", constant.name));
}

// Throws `BadBinding` unless the constant is primitive and has this many arguments.
inline void require_constant(const Signature& signature, ConstantId id, Role role,
                             std::uint32_t arity) {
  std::uint32_t found = 0;
  Node node = signature.terms()[head_normal(signature, signature.classifier(id))];
  for (; node.form == Form::Pi; node = signature.terms()[head_normal(signature, node.body())])
    ++found;
  if (signature[id].role != role || found != arity || is_lock(node.form)) {
    throw BadBinding(fmt::format("`{}` must be a primitive {} with {} arguments",
                                 signature[id].name, role_name(role), arity));
  }
}

}  // namespace lfdb
