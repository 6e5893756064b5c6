#include "metatheory/totality.h"

#include "metatheory/coverage/coverage.h"
#include "metatheory/modes.h"
#include "metatheory/progress.h"
#include "metatheory/worlds.h"

namespace lfdb::metatheory {
namespace {

// A block's hypothesis covers a case only if it is as good as a clause. Returns why it is not.
std::string fault_of_hypothesis(const ArgumentBuilder& builder, const Clause& hypothesis) {
  Proof attempt = builder.proof.aside();
  try {
    WorldChecker(attempt, builder.part.worlds).check(hypothesis);
    check_progress(builder, hypothesis,
                   check_termination(attempt, hypothesis, builder.fact->assertion));
    return "";
  } catch (const Failure& failure) {
    return failure.what();
  }
}

}  // namespace

void argue_totality(Proof& proof, const Fact& fact) {
  Theory& theory = proof.theory;
  absl::flat_hash_map<ConstantId, Descents> descents;
  for (const Assertion::Subject& subject : fact.assertion.subjects) {
    proof.worlds_of(subject.family);
    for (const ConstantId id : theory.clauses(subject.family)) {
      Descents found = check_termination(proof, theory.clause(id), fact.assertion);
      if (!found.empty()) descents[id] = std::move(found);
    }
  }
  const auto argue = [&](ArgumentBuilder& builder) {
    const std::vector<Clause> hypotheses =
        theory.hypotheses(builder.part.worlds, builder.part.family);
    const std::vector<const Clause*> entered =
        cover_inputs(builder, hypotheses,
                     [&](const Clause& clause) { return fault_of_hypothesis(builder, clause); });
    for (std::size_t i = 0; i < entered.size(); ++i) {
      const Clause& clause = *entered[i];
      argue_progress(builder, clause,
                     clause.block == nullptr ? descents[clause.constant]
                                             : check_termination(proof, clause, fact.assertion),
                     builder.argument.clauses[i]);
    }
    // As in Twelf, a clause that no case needs must run to its end all the same.
    const absl::flat_hash_set<const Clause*> is_entered(entered.begin(), entered.end());
    for (const ConstantId id : theory.clauses(builder.part.family)) {
      if (!is_entered.contains(&theory.clause(id)))
        check_progress(builder, theory.clause(id), descents[id]);
    }
  };
  proof.certificate.arguments = argue_parts(proof, fact, theory.ledger().theorem(proof.theorem),
                                            argue, [&] { return proof.theorem; });
}

}  // namespace lfdb::metatheory
