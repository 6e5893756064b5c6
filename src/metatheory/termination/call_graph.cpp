#include "metatheory/termination/call_graph.h"

#include <map>
#include <set>

#include <fmt/core.h>

#include "metatheory/premises.h"
#include "metatheory/termination/termination.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

class CallGraph {
 public:
  CallGraph(Proof& proof, const Assertion& claim) : proof_(proof), claim_(claim) {
    for (const Assertion::Subject& subject : claim.subjects) reach(subject.family);
  }

  void check() {
    for (const Clause& hypothesis : hypotheses_) {
      const Assertion& order = order_of(hypothesis.family);
      check_termination(proof_, hypothesis, order);
      for (const Premise& premise : hypothesis.premises) {
        for (const ConstantId family : closure(premise.family)) {
          if (&order_of(family) != &order && closure(family).contains(hypothesis.family))
            throw Failure(fmt::format(
                "{} lets `{}` and `{}` call each other, and no one `%terminates` orders both",
                proof_.wording.title(hypothesis), proof_.wording.name(hypothesis.family),
                proof_.wording.name(family)));
        }
      }
    }
  }

 private:
  using Families = std::set<ConstantId>;

  void reach(ConstantId family) {
    if (!reached_.insert(family).second) return;
    Theory& theory = proof_.theory;
    for (const ConstantId id : theory.clauses(family)) {
      require_same_premises(proof_, id);  // its mode may be assumed
      add(theory.clause(id));
    }
    for (Clause& hypothesis : std::exchange(uncalled_[family], {})) assume(std::move(hypothesis));
  }

  void assume(Clause hypothesis) {
    if (!reached_.contains(hypothesis.family))
      return uncalled_[hypothesis.family].push_back(std::move(hypothesis));
    add(hypotheses_.emplace_back(std::move(hypothesis)));
  }

  void add(const Clause& clause) {
    guard_stack();
    for (const Premise& premise : clause.premises) {
      calls_[clause.family].insert(premise.family);
      reach(premise.family);
      check_hypotheses(proof_, clause, premise, nullptr);
      for (std::size_t i = 0; i < premise.locals.size(); ++i) {
        const Local& local = premise.locals[i];
        if (local.is_used || proof_.theory.terms()[local.type].form == Form::Constant) continue;
        assume(hypothesis_of(proof_.theory.signature(), clause, premise, i));
      }
    }
  }

  // The family, and all that it can come to call.
  const Families& closure(ConstantId family) {
    Families& found = closures_[family];
    if (!found.insert(family).second) return found;
    for (std::vector<ConstantId> pending = {family}; !pending.empty();) {
      const ConstantId caller = pending.back();
      pending.pop_back();
      for (const ConstantId callee : calls_[caller]) {
        if (found.insert(callee).second) pending.push_back(callee);
      }
    }
    return found;
  }

  const Assertion& order_of(ConstantId family) {
    if (std::ranges::count(claim_.subjects, family, &Assertion::Subject::family) > 0) return claim_;
    proof_.require(family, Directive::Terminates);
    return proof_.theory.order_of(family).value().fact->assertion;
  }

  Proof& proof_;
  const Assertion& claim_;
  Families reached_;
  std::map<ConstantId, Families> calls_;
  std::map<ConstantId, Families> closures_;
  std::list<Clause> hypotheses_;  // of the families that are reached
  std::map<ConstantId, std::vector<Clause>> uncalled_;
};

}  // namespace

void check_assumed_calls(Proof& proof, const Assertion& claim) {
  if (proof.skipped != Check::Termination) CallGraph(proof, claim).check();
}

}  // namespace lfdb::metatheory
