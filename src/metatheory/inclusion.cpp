#include "metatheory/inclusion.h"

#include <fmt/core.h>

#include "certifier/worlds.h"
#include "metatheory/worlds.h"

namespace lfdb::metatheory {
namespace {

// Empty if there is none.
std::string shortfall_of(Proof& proof, const certifier::Statement::Part& proved,
                         const certifier::Statement::Part& wanted) {
  if (!std::ranges::equal(proved.modes, wanted.modes, {}, is_output, is_output))
    return "it is proved total with another mode than the challenge's";
  certifier::Ledger& ledger = proof.theory.ledger();
  std::vector<certifier::Fit> fits;
  for (const Block* block : wanted.worlds) {
    Case empty(ledger, wanted.family, wanted.worlds);
    fits.push_back(
        find_fit(proof, certifier::pose_block(empty, *block), wanted.family, proved.worlds)
            .value_or(certifier::Fit()));
    try {
      certifier::require_inclusion(ledger, {wanted.family, {block}}, proved, {&fits.back(), 1});
    } catch (const certifier::Refusal&) {
      return fmt::format("its worlds do not include the challenge's block `{}`", block->name);
    }
  }
  return "";
}

}  // namespace

void require_totality(Proof& proof, ConstantId family, const Modes& modes,
                      std::span<const std::string> blocks) {
  certifier::Statement::Part wanted{family, {}, modes};
  for (const std::string& name : blocks)
    std::ranges::copy(*proof.theory.blocks_named(name), std::back_inserter(wanted.worlds));
  std::string shortfall = fmt::format("`{}` has no `%total`", proof.wording.name(family));
  for (const Known& known : proof.theory.known(family, Directive::Total)) {
    const certifier::Statement& statement =
        proof.theory.ledger().theorem(known.fact->theorem.value());
    shortfall = shortfall_of(
        proof, statement.parts.at(known.subject - known.fact->assertion.subjects.data()), wanted);
    if (shortfall.empty()) return;
  }
  throw Failure(shortfall);
}

}  // namespace lfdb::metatheory
