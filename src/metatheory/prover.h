// Proves Twelf's claims, over kernel terms and with no source text.
//
// Declarations and claims come in their order. A declaration adds to the `Theory` what can occur in
// what, and is checked against the modes and the frozen families. A claim is first admitted, which
// makes it a fact of the theory, and then proved: by modes.h, worlds.h, termination/, coverage/,
// totality.h or uniqueness.h. The `Journal` of a file restores its part of the theory in a later
// run.
#pragma once

#include "metatheory/journal.h"
#include "metatheory/proof.h"
#include "store/pack.h"

namespace lfdb::metatheory {

class Prover {
 public:
  Prover(const Environment& environment, std::function<Spelling(ConstantId)> spelling_of,
         std::uint64_t fuel, Check skipped = Check::None)
      : theory_(environment),
        wording_(environment, std::move(spelling_of)),
        packer_(environment.signature),
        fuel_(fuel),
        skipped_(skipped) {}

  Theory& theory() { return theory_; }
  const Wording& wording() const { return wording_; }
  Proof new_proof();

  void begin_file();
  std::string journal();
  FileReads take_reads();

  // Each constant in turn. It counts as declared even if this throws `Failure`.
  void declare(ConstantId id);
  // Completes the claim and makes it a fact, which the caller must prove or else demote. Throws
  // `Failure` or `Unproved`, and then adds no fact.
  Fact& admit(Assertion assertion, Claim::Status status, std::uint32_t ordinal);
  // Whether there is anything to prove, beyond what `admit` has checked.
  bool needs_proof(const Fact& fact);
  // Throws `Failure`, `Unproved` or `OutOfFuel`.
  void prove(const Fact& fact, Proof& proof);

 private:
  void admit_subject(const Assertion& assertion, Assertion::Subject& subject, bool is_trusted);
  ConstantId claimed_family(ConstantId family, Directive directive);
  void add_subordinations(Term type, ConstantId kind_of = ConstantId::None);
  void add_edge(ConstantId lower, ConstantId upper);
  Failure frozen(const std::string& deed, ConstantId family);

  Theory theory_;
  Wording wording_;
  Packer packer_;
  std::uint64_t fuel_;
  Check skipped_;

  // Of the file in hand.

  Journal journal_;
  FileReads file_;
  absl::flat_hash_set<std::pair<ConstantId, ConstantId>> edges_;
};

}  // namespace lfdb::metatheory
