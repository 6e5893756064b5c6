#include "certifier/ledger.h"

#include "certifier/telescope.h"
#include "kernel/checker.h"
#include "term/limits.h"

namespace lfdb::certifier {
namespace {

struct EdgeFinder {
  // Returns the family that the type ends in.
  std::optional<ConstantId> visit(Term type, std::optional<ConstantId> of_kind = std::nullopt) {
    const Terms& terms = signature.terms();
    Node node = terms[type = head_normal(signature, type)];
    if (node.form == Form::Constant) return node.constant();
    if (const auto found = done.find(type); found != done.end()) return found->second;
    guard_stack();
    absl::InlinedVector<ConstantId, 16> lowers;
    for (; node.form == Form::Pi || is_lock(node.form);
         node = terms[head_normal(signature, node.body())]) {
      const ConstantId lower = visit(node.domain()).value();
      if (lowers.empty() || lowers.back() != lower) lowers.push_back(lower);
    }
    const std::optional<ConstantId> upper = node.form == Form::Type       ? of_kind
                                            : node.form == Form::Constant ? node.constant()
                                                                          : kNumbers;
    for (const ConstantId lower : lowers) {
      if (upper && lower != *upper) edge(lower, *upper);
    }
    return done[type] = upper;
  }

  const Signature& signature;
  absl::FunctionRef<void(ConstantId, ConstantId)> edge;
  absl::flat_hash_map<Term, std::optional<ConstantId>> done;
};

}  // namespace

void for_each_edge(const Signature& signature, Term type, std::optional<ConstantId> family,
                   absl::FunctionRef<void(ConstantId, ConstantId)> edge) {
  EdgeFinder{signature, edge}.visit(type, family);
}

// Definitions and theorems unfold, so they add no canonical term.
void Ledger::declare_next() {
  const ConstantId id{declared_++};
  const Role role = signature_[id].role;
  if (role != Role::Family && role != Role::Object) return;
  const bool was_whole = std::exchange(is_whole_, false);
  bool is_allowed = true;
  const auto edge = [&](ConstantId lower, ConstantId upper) {
    is_allowed &= subordinate(lower, upper);
  };
  const ConstantId family =
      EdgeFinder{signature_, edge}.visit(signature_.classifier(id), id).value();
  if (role == Role::Object && family != kNumbers) {
    constructors_[family].push_back(id);
    is_allowed &= subordination.frozen_by(family) == 0;
  }
  is_whole_ = was_whole;
  require(is_allowed, Rule::Freeze, "a frozen family gains a constructor or a subordinate");
}

bool Ledger::subordinate(ConstantId lower, ConstantId upper) {
  const bool is_open = subordination.frozen_by(upper) == 0;
  if (!is_open && subordination.holds(lower, upper, subordination.now())) return true;
  if (edges_.emplace(lower, upper).second) subordination.add(lower, upper);
  return is_open;
}

void Ledger::restore_next(std::optional<ConstantId> constructor_of) {
  if (constructor_of) constructors_[*constructor_of].push_back(ConstantId{declared_});
  ++declared_;
}

std::uint32_t Ledger::state(Statement statement, std::uint32_t reason) {
  for (const Statement::Part& part : statement.parts) subordination.freeze(part.family, reason);
  theorems_.push_back(std::move(statement));
  return static_cast<std::uint32_t>(theorems_.size() - 1);
}

std::span<const ConstantId> Ledger::constructors(ConstantId family) {
  listener_.on_constructors(family);
  return recorded_constructors(family);
}

std::span<const ConstantId> Ledger::recorded_constructors(ConstantId family) const {
  const auto found = constructors_.find(family);
  return found == constructors_.end() ? std::span<const ConstantId>() : found->second;
}

bool Ledger::is_below(ConstantId lower, ConstantId upper) {
  if (lower == upper) return true;
  listener_.on_subordination(lower, upper);
  return subordination.holds(lower, upper, subordination.now());
}

TermSpan Ledger::entries(const Block& block) {
  const Terms& terms = signature_.terms();
  if (std::exchange(generation_, terms.generation()) != terms.generation()) entries_.clear();
  const Term kind = block.kind();
  if (!entries_.contains(kind)) {
    AllHold predicates;
    Checker(signature_, predicates).check_kind(kind);
    require_edges(kind, std::nullopt);
    TermList types;
    peel(terms, normal(kind), types);
    entries_[kind] = types;
  }
  require(block.some <= entries_.at(kind).size(), Rule::Form, "a block lacks variables");
  return entries_.at(kind);
}

// Edges are never taken away, so the listener need not hear of these.
void Ledger::require_edges(Term type, std::optional<ConstantId> family) {
  for_each_edge(signature_, type, family, [this](ConstantId lower, ConstantId upper) {
    require(subordination.holds(lower, upper, subordination.now()), Rule::Freeze,
            "a type needs a subordination that the signature lacks");
  });
}

}  // namespace lfdb::certifier
