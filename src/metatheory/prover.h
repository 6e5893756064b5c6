// Proves Twelf's claims, over kernel terms and with no source text.
//
// Declarations and claims come in their order. A declaration adds to the `Theory` what can occur in
// what, and is checked against the modes and the frozen families. A claim is first admitted, which
// makes it a fact of the theory, and then proved: by modes.h, worlds.h, termination/, coverage/,
// totality.h or uniqueness.h. The `Journal` of a file restores its part of the theory in a later
// run.
//
// For `%total`, `%reduces` and `%unique`, nothing in this folder is trusted but the statement that
// `Theory` makes of the claim. The rest writes a certificate and good errors, and `certifier`
// decides.
#pragma once

#include "metatheory/journal.h"
#include "metatheory/proof.h"
#include "store/lemmas.h"
#include "store/pack.h"
#include "store/records.h"

namespace lfdb::metatheory {

class Prover {
 public:
  Prover(const Environment& environment, std::function<Spelling(ConstantId)> spelling_of,
         std::uint64_t fuel, Check skipped = Check::None)
      : theory_(environment),
        wording_(environment, std::move(spelling_of)),
        packer_(environment.signature),
        subterms_(environment.terms),
        fuel_(fuel),
        skipped_(skipped) {}

  Theory& theory() { return theory_; }
  const Wording& wording() const { return wording_; }
  Proof new_proof();

  // A goal may give a frozen family modes and worlds, since it comes after every proof.
  void allow_late_claims() { allows_late_claims_ = true; }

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
  // Returns what its certificate rests on, if it has one. Throws `Failure`, `Unproved` or
  // `OutOfFuel`.
  std::optional<Lemmas> prove(const Fact& fact, Proof& proof);
  // What is stored of a proof, without its key and conditions.
  ProofRecord record_of(const std::optional<Lemmas>& lemmas, const Proof& proof) const;

 private:
  void check_declaration(ConstantId id);
  void check_clauses(const Fact& fact, Proof& proof);
  Lemmas certify(const Fact& fact, const Proof& proof);
  void admit_subject(const Assertion& assertion, Assertion::Subject& subject, bool is_trusted);
  ConstantId claimed_family(ConstantId family, Directive directive);
  void require_open(ConstantId lower, ConstantId upper);
  void add_edge(ConstantId lower, ConstantId upper);
  Failure frozen(const std::string& deed, ConstantId family);

  Theory theory_;
  Wording wording_;
  Packer packer_;
  Subterms subterms_;
  std::uint64_t fuel_;
  Check skipped_;
  bool allows_late_claims_ = false;

  // Of the file in hand.
  Journal journal_;
  FileReads file_;
  absl::flat_hash_set<std::pair<ConstantId, ConstantId>> edges_;
};

}  // namespace lfdb::metatheory
