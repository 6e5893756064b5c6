// Tries a challenge's goals, after all the files.
//
// A goal becomes ordinary statements, in a unit of its own: a theorem with the challenge's type and
// the solution's constant as its proof, or a claim. So the kernel and the certifier decide.
#pragma once

#include "check/file_session.h"
#include "elab/elaborator.h"

namespace lfdb {

class GoalCheck {
 public:
  GoalCheck(CheckState& state, FileSession& session);

  // `unit` gets what the attempt declares and claims. The report is left as it was.
  GoalOutcome attempt(std::size_t number, UnitRecord& unit);

 private:
  void meet_object(const ChallengeGoal& goal, Span span, GoalOutcome& outcome);
  Term proof_by(ConstantId constant, Term type, Span span);
  void meet_query(const ChallengeGoal& goal, Span span);
  void meet_claim(std::size_t number, Span span, GoalOutcome& outcome);
  // The last that the challenge gives the family before the goal, or asks for.
  std::vector<ConstantId> goal_families_within(ConstantId family);
  void require_worlds_first(std::size_t number, Span span) const;
  Assertion::Subject challenges_mode(std::size_t number, ConstantId family, Span span);

  CheckState& state_;
  FileSession& files_;
  Session& session_;
  Environment& environment_;
  NoWitnesses no_witnesses_;
  Elaborator elaborator_{environment_, no_witnesses_};
  std::uint32_t facts_before_;  // those of the challenge and the solution
};

}  // namespace lfdb
