// The commands of a proof: `assume`, `assume-push`, `step` and `step-pop`.
#pragma once

#include <deque>

#include "eunoia/proofs/step_check.h"
#include "eunoia/syntax/term_reader.h"

namespace lfdb::eunoia {

// Whether the constant is the theorem of a proof.
bool is_proof(const Constant& constant);

// A command's functions throw `Problem`, `DependsOnFailure` and `Undecided`.
class Proof {
 public:
  // The command in hand. If an included file has it, this is the place of the `include`.
  struct Place {
    Span span;
    std::string_view comment;
  };

  // If `goal` is a constant, its statement gives the hypotheses, and the proof may have no others.
  Proof(Declarer& declarer, Names& names, TermReader& reader, ConstantId goal);

  // Returns the formula.
  Term assume(const Item& command, Place place);
  void suppose(const Item& command, Place place);
  void infer(const Item& command, Place place, bool discharges);
  // After one of these has failed: keeps the scopes in step, and silences the users of its name.
  void pass_over(const Command& command);
  void forget_rule(const Item& name) { rules_by_name_.erase(name.spelling); }
  void forget_names();

  bool is_empty() const { return derivation_.steps.empty(); }
  Span span() const { return span_; }
  // Has the kernel check the theorem. `text` is the file's.
  void conclude(std::string_view text, bool must_refute);

 private:
  static constexpr std::uint32_t kUnnamed = UINT32_MAX;
  static constexpr std::uint32_t kFailed = UINT32_MAX - 1;

  struct OpenScope {
    Term assumption;  // none if it has failed
    Span span;
    std::size_t names;
    std::size_t step_names;
  };
  struct TrustedStep {
    Term unlock;
    Span span;
    std::string reason;
  };

  Term formula(const Item& item);
  Rule& rule_named(const Item& name);
  std::uint32_t step_named(const Item& name);
  void read_premises(const Item& list, Application& application);
  Term unlock_for(const Rule& rule, const Application& application, Term conclusion, Place place);
  void add(const Item& name, Step step, Place place);
  void give_name(const Item& name, std::uint32_t step);
  void open_scope(Term assumption, Span span);
  void close_scope();
  void end_in_false();
  std::string theorem_name() const;
  void annotate(Elaborated& theorem, std::string_view text) const;
  std::string step_counts() const;

  Declarer& declarer_;
  Evaluator& evaluator_;
  Names& names_;
  TermReader& reader_;
  const bool has_goal_;
  Derivation derivation_;
  Span span_;
  Span last_;
  absl::flat_hash_map<Term, std::uint32_t> hypothesis_numbers_;  // of a goal
  std::vector<std::string_view> hypothesis_names_;
  std::vector<OpenScope> scopes_;
  std::vector<std::uint32_t> named_steps_;  // by spelling
  std::vector<std::pair<std::uint32_t, std::uint32_t>>
      hidden_steps_;  // a spelling, and its step before
  std::vector<std::unique_ptr<Rule>> rules_;
  absl::flat_hash_map<std::uint32_t, Rule*> rules_by_name_;  // null once found undeclared
  std::vector<TrustedStep> trusted_;
};

}  // namespace lfdb::eunoia
