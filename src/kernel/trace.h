// The rule tree of a derivation, as the checker walks it. Nothing depends on it but displays.
#pragma once

#include <tuple>
#include <vector>

#include "kernel/rules.h"

namespace lfdb {

// A term, its classifier if it has one, and the key of its context.
using JudgementKey = std::tuple<Term, Term, std::uint32_t>;

class Trace {
 public:
  using StepId = std::uint32_t;

  // If the rule binds a variable, its last premise is under it.
  struct Step {
    Rule rule;
    Term term;
    Term classifier;
    Receipt receipt;  // of (O·Unlock)
    std::vector<StepId> premises;
  };

  // The steps that are not a premise of any: in the end, the roots.
  const std::vector<StepId>& open_steps() const { return open_; }
  const Step& operator[](StepId id) const { return steps_[id]; }

  // Takes the steps opened since `mark` as premises. One judgement has one step.
  void conclude(std::size_t mark, Rule rule, const JudgementKey& judgement, Receipt receipt);
  // For a checking judgement that was concluded before.
  void repeat(const JudgementKey& judgement) { open_.push_back(known_.at({false, judgement})); }
  void discard(std::size_t mark) { open_.resize(mark); }

 private:
  std::vector<Step> steps_;
  std::vector<StepId> open_;
  absl::flat_hash_map<std::pair<bool, JudgementKey>, StepId> known_;  // by `synthesizes`
};

}  // namespace lfdb
