// Depth-first logic programming over the signature, in Twelf's order: hypotheses from the newest,
// then clauses from the oldest; a clause's premises from its conclusion outwards.
#pragma once

#include "elab/search/clause_index.h"
#include "elab/unifier.h"

namespace lfdb {

class Search {
 public:
  static constexpr std::uint64_t kDefaultFuel = 20'000'000;

  // It is `Stuck` if only a constraint solver could go on.
  enum class Result : std::uint8_t { Proved, NoMoreProofs, OutOfFuel, Stuck };

  // Why there was no proof.
  struct Obstacles {
    // The deepest goal that no rule matched. With this much fuel, the same search stops at it.
    std::uint64_t dead_end = 0;
    std::uint32_t depth = 0;
    ConstantId locked = ConstantId::None;  // the first clause that matched, but has a lock
  };

  // `fuel` bounds the number of clauses tried. `hypotheses` are variables, oldest first.
  Search(ClauseIndex& clauses, Unifier& unifier, Value* goal, std::uint64_t fuel,
         Values hypotheses = {});

  // Finds the first proof, or undoes the last and finds the next.
  Result next();
  Value* proof() { return assemble(root_); }
  // After `Stuck`.
  Problem why_stuck(Span span);
  // After `OutOfFuel`.
  Value* goal_in_hand();
  const Obstacles& obstacles() const { return obstacles_; }

 private:
  using Rule = ClauseIndex::Rule;
  using Family = ClauseIndex::Family;
  struct Hypothesis {
    Rule rule;
    ConstantId family;
    const Hypothesis* older;
  };
  // The rule that solved a goal, and its arguments. The next rule tried on that goal overwrites it,
  // so backtracking need not undo it.
  struct Proof {
    struct Argument {
      Value* value;
      const Proof* proof;
    };
    Values introduced;
    Value* head;
    std::span<const Argument> arguments;
  };
  struct Goal {
    // Null in the marker that follows a goal of a deterministic family. Reaching it is a cut: all
    // but the first `commit` choices are dropped.
    Closure type;
    Proof* proof;
    const Binder* context;
    const Hypothesis* hypotheses;
    const Goal* next;
    std::size_t commit;
    std::uint32_t depth = 1;
  };
  // An atomic goal, and the rules not yet tried on it.
  struct Choice {
    Goal goal;
    const Family* family;
    const Hypothesis* hypothesis;
    std::size_t clause;
    Unifier::Checkpoint checkpoint;
    bool has_matched = false;
  };

  void open(Goal goal);
  void try_next_rule();
  const Rule* next_rule(Choice& choice, bool take);
  bool resolve(const Rule& rule, const Goal& goal, bool is_comparison);
  const Hypothesis* assume(Value* variable, const Hypothesis* older);
  const Family& family(ConstantId id);
  Value* assemble(const Proof* proof);

  ClauseIndex& clauses_;
  Unifier& unifier_;
  Evaluator& evaluator_;
  std::uint64_t fuel_;
  std::uint64_t spent_ = 0;
  Obstacles obstacles_;
  Proof* root_;
  const Goal* goals_ = nullptr;
  bool failed_ = false;      // the next step is to backtrack
  bool needs_laws_ = false;  // a comparison was sought where another is assumed
  std::vector<Choice> choices_;
  absl::flat_hash_map<ConstantId, const Family*> families_;
};

}  // namespace lfdb
