// Builds the certificate's argument for one family: it finds the theorems that the steps appeal to.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// The consecutive variables that a split has made, one for each binder of the head's type.
struct Parts {
  std::uint32_t first;
  std::uint32_t count;
};

class ArgumentBuilder {
 public:
  // The argument is for this part of `statement`, which is `fact` or a variation of it.
  ArgumentBuilder(Proof& given, const Fact* own, const certifier::Statement& whole,
                  std::size_t number)
      : proof(given), fact(own), statement(whole), part(whole.parts.at(number)) {}

  Proof& proof;
  const Fact* fact;
  const certifier::Statement& statement;
  const certifier::Statement::Part& part;
  certifier::Argument argument;

  Case new_case() const { return {proof.theory.ledger(), part.family, part.worlds}; }
  // Adds the split of a derivation to the argument's cases, and visits each part that stays.
  void split(Case& known, std::uint32_t variable,
             absl::FunctionRef<void(const Case::Head&, const Parts&)> visit);
  // If `known` is a `%reduces` or `%unique` of other worlds, or `measure` is not its own, it is
  // proved again. Throws `Failure` or `Unproved`.
  certifier::Appeal appeal(Case& where, std::uint32_t variable, const Goal& goal,
                           const Known& known, std::optional<ConstantId> measure = std::nullopt);

 private:
  std::optional<certifier::Appeal> appeal_to(std::uint32_t theorem, std::uint32_t number,
                                             const Worlds& worlds, Case& where, const Goal& goal);
  const Variation& vary(const Fact& original, std::optional<ConstantId> measure);
};

// Makes the arguments of a statement, with `argue` for each part. `number` is then asked for the
// statement's own.
std::vector<certifier::Argument> argue_parts(Proof& proof, const Fact& fact,
                                             const certifier::Statement& statement,
                                             absl::FunctionRef<void(ArgumentBuilder&)> argue,
                                             absl::FunctionRef<std::uint32_t()> number);

}  // namespace lfdb::metatheory
