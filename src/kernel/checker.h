// The type system of CLLF_P and CLLF_P?, rule by rule.
//
// The way in is `check_declaration`, in declaration.h. Explicit terms come in, questions go out
// through `Predicates`, and the receipts of the answers come back. There is no I/O here.
//
// Each judgement returns if it is derivable and throws `Refusal` if not. Its inputs other than the
// term being judged (the signature, Γ, a classifier) are well formed already.
#pragma once

#include "kernel/context.h"
#include "kernel/conversion.h"
#include "kernel/trace.h"

namespace lfdb {

// Variables that come before Γ, in no order. Under Γ, the index |Γ| + n is variable n, and its type
// may mention any of them. A judgement then holds under each well-typed substitution for them.
class FreeVariables {
 public:
  virtual ~FreeVariables() = default;
  virtual Term type_of(std::uint32_t number) = 0;
};

class Checker {
 public:
  Checker(const Signature& signature, Predicates& predicates, Trace* trace = nullptr,
          FreeVariables* free = nullptr)
      : signature_(signature),
        terms_(signature.terms()),
        predicates_(predicates),
        trace_(trace),
        free_(free),
        conversion_(signature),
        derived_(terms_) {}

  // (C·Type): checks the type and adds a variable to Γ, which starts as (C·Empty).
  void assume(Term type);
  // Γ ⊢ K
  void check_kind(Term kind);
  // Γ ⊢ σ type
  void check_type(Term family);
  // Γ ⊢ λx1 … xn. σ ⇐ K, the body of a defined family
  void check_family(Term family, Term kind);
  // Γ ⊢ M ⇐ σ
  void check_object(Term object, Term type);
  // Γ ⊢ A ⇒ σ
  Term synthesize(Term atomic);

  // The verdicts that the derivations so far have used, with repeats.
  const std::vector<Receipt>& receipts() const { return receipts_; }

 private:
  Rule derive_type(Term family, const Node& node);
  Rule derive_object(Term object, const Node& node, Term type);
  Term synthesize_kind(Term family);
  Term synthesize_prefix(Term atomic, std::uint32_t length);
  Term apply(Rule rule, Term atomic, std::uint32_t end, std::uint32_t start, Term classifier);
  bool is_derived(Term term, Term classifier);
  void remember(Term term, Term classifier);
  const Constant& declared(Rule rule, Term term) const;
  JudgementKey judgement(Term term, Term classifier) const;
  [[noreturn]] void refuse(Rule rule, const char* message, Term term, Term expected = Term::None,
                           Term found = Term::None) const;
  Refusal refusal(Rule rule, const char* message, Term term) const;

  // These do nothing without a trace. A rule's premises are those derived since its mark.
  std::size_t mark() const { return trace_ == nullptr ? 0 : trace_->open_steps().size(); }
  void conclude(std::size_t mark, Rule rule, Term term, Term classifier = Term::None,
                Receipt receipt = kNoReceipt) {
    if (trace_ != nullptr) trace_->conclude(mark, rule, judgement(term, classifier), receipt);
  }
  Term prefix(Term atomic, std::size_t length);

  // locks.cpp
  struct Unlocked {
    Rule rule;
    Term type;
    Receipt receipt;
  };
  void check_lock_type(Term family);
  void check_lock_object(Term object, Term type);
  void check_annotation(Rule rule, Term lock_or_unlock);
  void enter_lock(const Node& lock, bool in_family);
  Term synthesize_unlock(Term atomic, std::uint32_t position);
  Unlocked choose_unlock_rule(Term atomic, std::uint32_t position);
  Unlocked unlock_by_guard(Term atomic, std::uint32_t position, std::uint32_t guard);
  Unlocked unlock_by_verdict(Term atomic, std::uint32_t position);
  Term release(Rule rule, Term atomic, std::uint32_t position);
  std::uint32_t find_guard(Term atomic, std::uint32_t position);
  bool same_condition(const Node& a, const Node& b);

  const Signature& signature_;
  Terms& terms_;
  Predicates& predicates_;
  Trace* trace_;
  FreeVariables* free_;
  Conversion conversion_;
  Context context_;
  std::vector<Receipt> receipts_;
  // Judgements already derived, if they are worth a table. Their verdicts are in `receipts_`.
  TermTable<std::pair<Term, std::uint32_t>, bool> derived_;
};

}  // namespace lfdb
