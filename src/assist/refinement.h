// The step that splitting and filling share: an unknown takes a head, applied to new unknowns.
#pragma once

#include <absl/container/node_hash_map.h>

#include "assist/open_statement.h"

namespace lfdb::assist {

// A copy of a statement's implicit variables, in which chosen ones may be instantiated.
class Refinement {
 public:
  struct Goal {
    Value* object;
    Value* type;
    const Binder* context = nullptr;
  };

  Refinement(const OpenStatement& statement, const std::vector<bool>& is_flexible);

  Evaluator evaluator;
  Unifier unifier{evaluator};
  std::vector<Goal> variables;  // as `OpenStatement::implicits`

  // With a parameter for each Pi of its type. None if that has a lock.
  std::optional<Goal> introduce(Goal goal);
  // The family that a type ends in, or none.
  ConstantId target_of(Value* type);
  // The parameters of an introduced goal that end in its family.
  std::vector<Value*> parameters_for(const Goal& goal);
  // Those that are declared before the statement.
  const std::vector<ConstantId>& constructors_of(ConstantId family);
  Value* type_of(Value* head);

  enum class Outcome : std::uint8_t { Refined, Clash, Locked };
  // Appends the explicit arguments to `subgoals`: first those that the types may determine, and
  // then the others. After a failure, the caller rolls back.
  Outcome refine(const Goal& goal, Value* head, std::vector<Goal>& subgoals);

 private:
  const Binder* context_for(const Binder* context, ConstantId family);
  bool may_occur(ConstantId inner, ConstantId outer);

  const OpenStatement& statement_;
  absl::node_hash_map<ConstantId, std::vector<ConstantId>> constructors_;
  absl::flat_hash_map<ConstantId, absl::flat_hash_set<ConstantId>> families_within_;
};

// A term as an argument in the statement's text. It has this type, lives under variables with the
// names `variables`, and its first Lambdas bind `arguments`.
std::string source_text(const OpenStatement& statement, Term term, Term type,
                        std::span<const std::string> variables,
                        std::span<const std::string> arguments);

}  // namespace lfdb::assist
