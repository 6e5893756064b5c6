// All that a certificate may take for granted: the constructors of each family, subordination, and
// the theorems so far.
//
// A theorem freezes its families and all below them. Those gain no constructor and no subordinate,
// so the theorem stays true as the signature grows.
#pragma once

#include <deque>

#include <absl/container/node_hash_map.h>
#include <absl/functional/function_ref.h>

#include "certifier/rules.h"
#include "certifier/statement.h"
#include "certifier/subordination.h"
#include "kernel/predicates.h"
#include "term/normalizer.h"

namespace lfdb::certifier {

// Gives `edge` each pair that a type puts in subordination: an argument's family goes below the
// result's, at any depth. A kind ends in `family`, or in nothing if it is a block's.
void for_each_edge(const Signature& signature, Term type, std::optional<ConstantId> family,
                   absl::FunctionRef<void(ConstantId lower, ConstantId upper)> edge);

// A block only describes contexts, so it does no harm to allow one that cannot arise.
class AllHold final : public Predicates {
  Answer ask(const Question& /*question*/) override { return {Truth::Holds}; }
};

class Ledger {
 public:
  // Hears the questions, so that a proof can be reused while their answers stay the same.
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void on_constructors(ConstantId family) = 0;
    virtual void on_subordination(ConstantId lower, ConstantId upper) = 0;
  };

  Ledger(const Signature& signature, Listener& listener)
      : signature_(signature), listener_(listener), normalizer_(signature) {}

  const Signature& signature() const { return signature_; }
  Term normal(Term term) { return normalizer_.normal(term); }
  Term classifier(ConstantId id) { return normal(signature_.classifier(id)); }

  // (Freeze), for the next constant of the signature. It is recorded even if it is refused.
  void declare_next();
  // More subordination than the signature needs does no harm. False if it breaks a freeze.
  bool subordinate(ConstantId lower, ConstantId upper);
  // Repeats an earlier `declare_next` without its terms; the caller repeats its edges.
  void restore_next(std::optional<ConstantId> constructor_of);
  // Returns its number. Until it is certified, it is an assumption of those that use it.
  std::uint32_t state(Statement statement, std::uint32_t reason);
  // To thaw a family makes an assumption of each theorem on it.
  Subordination subordination;

  std::uint32_t declared() const { return declared_; }
  // False for good if a limit has kept a constant from being recorded.
  bool is_whole() const { return is_whole_; }
  std::span<const ConstantId> constructors(ConstantId family);
  // The same, unheard by the listener.
  std::span<const ConstantId> recorded_constructors(ConstantId family) const;
  // Whether a term of `lower` can occur in one of `upper`, or is one.
  bool is_below(ConstantId lower, ConstantId upper);
  const Statement& theorem(std::uint32_t number) const { return theorems_.at(number); }
  // The types of a block's entries. It must be well formed, and its edges be there.
  TermSpan entries(const Block& block);
  void require_edges(Term type, std::optional<ConstantId> family);

  void require(bool premise, Rule rule, const char* fault) const {
    if (!premise && rule != waived) throw Refusal(rule, fault);
  }
  // Only tests set it, to show that each rule is needed.
  std::optional<Rule> waived;

 private:
  const Signature& signature_;
  Listener& listener_;
  Normalizer normalizer_;
  std::uint32_t declared_ = 0;
  bool is_whole_ = true;
  absl::flat_hash_map<ConstantId, absl::InlinedVector<ConstantId, 4>> constructors_;
  absl::flat_hash_set<std::pair<ConstantId, ConstantId>> edges_;
  std::deque<Statement> theorems_;
  std::uint32_t generation_ = 0;
  absl::node_hash_map<Term, TermList> entries_;  // by kind
};

}  // namespace lfdb::certifier
