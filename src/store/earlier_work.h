// What earlier runs left that this one might reuse. The caller decides whether it still stands.
#pragma once

#include "store/database.h"
#include "store/records.h"

namespace lfdb {

struct StoredElaboration {
  DeclarationIds ids;
  std::string conditions;
  std::string name;
  Declared declared;  // but for its name
  bool has_verdicts = false;
  std::string binder_names;
};

struct StoredVerdict {
  RowId id = 0;
  Outcome outcome = Outcome::Unknown;
  std::string evidence;
  std::optional<std::string> revocation;  // the reason
  RowId pack = 0;
  std::uint32_t root = 0;
};

struct StoredWitness {
  std::string pack;
  std::uint32_t root = 0;
};

class EarlierWork {
 public:
  explicit EarlierWork(Database& database);

  // Newest first.
  std::vector<RowId> units_with(const Address& key);
  std::vector<RowId> units_with_text(std::string_view text);
  // Those of its snapshot, in order.
  std::vector<RowId> units_of_library(std::string_view name);
  // None if the unit has another key.
  std::optional<std::string> conditions_of(RowId unit, const Address& key);
  std::string summary_of(RowId unit);
  std::vector<StoredElaboration> elaborations(const Address& key);

  std::optional<TheoryRecord> theory_of(RowId unit);
  // Newest first, and without their splits.
  std::vector<ProofRecord> proofs(const Address& key);
  // The stored units that declare the constant.
  std::vector<RowId> units_declaring(const Address& constant);
  // In one of those: its binder names, and its line.
  std::pair<std::string, std::uint32_t> spelling_of(const Address& constant, RowId unit);

  // Whether it relies on a verdict that is revoked, or merged in and not trusted.
  bool unit_is_tainted(RowId unit);
  bool derivation_is_tainted(RowId derivation);
  // As in `Summary::assumed`.
  std::vector<std::uint64_t> assumed_by(RowId derivation);
  // Call after revoking a verdict.
  void notice_doubts() { has_doubts_ = true; }

  // The answers other than `unknown` that may be used, revoked ones too; with
  // `revoked_anywhere`, those whatever their basis.
  std::vector<StoredVerdict> verdicts(const VerdictKey& key, bool revoked_anywhere);
  // Oldest first. `question` is the key of a judgement that wants a witness.
  std::vector<StoredWitness> witnesses(const VerdictKey& question);
  // The identity that the oracle of this name had when it last answered.
  std::optional<Address> last_identity(std::string_view oracle, std::uint32_t revision);

  // The pack of a constant's classifier and body.
  std::string meaning_pack(const Address& constant);

  std::string pack(RowId id);

  // Lets the log be checkpointed; the next question sees the database as it then is.
  void pause() { database_.commit(); }

 private:
  Database& reading() {
    database_.begin_reading();
    return database_;
  }

  Database& database_;
  // Asking an empty table costs as much as asking a full one.
  bool has_elaborations_;
  bool has_verdicts_;
  bool has_doubts_;
  bool has_proofs_;
};

// The meaning in a constant's pack.
Meaning unpack_meaning(std::string_view bytes, const Signature& signature, Role role);

}  // namespace lfdb
