// Stored verdicts, and withdrawing them.
#pragma once

#include "analysis/certificate.h"
#include "store/library.h"

namespace lfdb {

struct VerdictRow {
  RowId id = 0;
  VerdictKey key;
  Outcome outcome = Outcome::Unknown;
  std::string predicate;
  std::string oracle;
  std::string evidence;
  std::int64_t microseconds = 0;
  std::string created;
  std::string origin;  // empty for this database's own
  bool trusted = true;
  std::optional<std::string> revocation;  // the reason
  RowId pack = 0;
  std::uint32_t root = 0;
  bool is_opinion = false;  // `lfdb confirm` asked for it
  std::uint32_t revision = 1;
  std::string setting;  // as in `VerdictRecord`

  // Whether a certificate must follow its judgement.
  bool claims_certificate() const { return oracle == kProvable && is_positive(outcome); }
  std::string_view status() const { return revocation ? "revoked" : outcome_name(outcome); }
};

// Whether stored answers still speak for one library.
class Currency {
 public:
  virtual ~Currency() = default;
  // Its predicate has another oracle now, or its oracle has been corrected since.
  virtual bool is_stale(const VerdictRow& verdict) = 0;
  // The constants that its predicate's oracle is given today.
  virtual std::vector<ConstantId> arguments_for(const VerdictRow& verdict) = 0;
  // A second opinion counts only if its oracle is not corrected since, and would read the same
  // here.
  virtual bool applies(const VerdictRow& opinion) = 0;
};

std::optional<VerdictRow> find_verdict(Database& database, RowId id);
// Throws `StoreError` if it is gone.
VerdictRow relied_verdict(Database& database, RowId id);
std::vector<VerdictRow> all_verdicts(Database& database);
// Every oracle's answers on one judgement, oldest first.
std::vector<VerdictRow> verdicts_on(Database& database, const Address& judgement);
// Each question, with the verdict on its witness.
std::vector<std::pair<Address, RowId>> all_witnesses(Database& database);
bool is_witness(Database& database, RowId verdict);

// Empty if there is none.
std::string pack_bytes(Database& database, RowId pack);

struct ReliesRow {
  RowId verdict;
  std::string remark;
};
std::vector<ReliesRow> relies_of(Database& database, RowId derivation);

// Reads the terms of verdicts, many of which may share a pack.
class JudgementReader {
 public:
  JudgementReader(Database& database, Environment& environment)
      : database_(database), environment_(environment) {}
  Judgement read(const VerdictRow& verdict);

 private:
  Database& database_;
  Environment& environment_;
  absl::flat_hash_map<RowId, std::vector<Term>> packs_;
};

// These run inside the caller's transaction, and return whether anything changed.
bool revoke_verdict(Database& database, RowId id, std::string_view reason);
bool restore_verdict(Database& database, RowId id);
bool trust_verdict(Database& database, RowId id);
bool mark_as_opinion(Database& database, RowId id);

}  // namespace lfdb
