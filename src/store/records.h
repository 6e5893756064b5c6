// What a check hands to the store. A record's `id` is 0 until it has been written, and only the
// thread that writes may read it.
#pragma once

#include <memory>

#include "analysis/judgement.h"
#include "store/pack.h"
#include "store/summary.h"

namespace lfdb {

using RowId = std::int64_t;

struct PackRecord {
  Pack pack;
  RowId id = 0;
};

// What makes two questions the same.
struct VerdictKey {
  Address judgement;
  Address oracle;
  std::optional<Address> basis;

  friend bool operator==(const VerdictKey&, const VerdictKey&) = default;
  template <typename State>
  friend State AbslHashValue(State state, const VerdictKey& key) {
    return State::combine(std::move(state), key.judgement, key.oracle);
  }
  // What the table of witnesses is keyed by.
  Address question() const { return Hasher().address(judgement).text(basis_bytes()).finish(); }
  std::string_view basis_bytes() const { return basis ? basis->view() : ""; }
};

struct VerdictRecord {
  VerdictKey key;
  Outcome outcome = Outcome::Unknown;
  std::string oracle_name;
  std::string predicate;
  std::string evidence;
  std::int64_t microseconds = 0;
  std::shared_ptr<PackRecord> pack;
  std::uint32_t root = 0;
  RowId id = 0;
  std::uint32_t revision = 1;
  std::string setting;        // encoded `Conditions`: what `key.basis` is a digest of
  std::vector<Address> uses;  // by its certificate
};

struct Reliance {
  std::shared_ptr<VerdictRecord> verdict;
  std::string remark;
};

// Of the keys and outcomes, in any order. Empty for none.
std::string verdicts_digest(std::span<const Reliance> reliances);

struct DeclarationIds {
  RowId constant = 0;
  RowId derivation = 0;
  RowId elaboration = 0;
};

// For display: an `%unlock` of a statement, and the verdict that it got.
struct UnlockSite {
  std::uint32_t number;     // how many the statement has before it
  std::uint64_t judgement;  // the prefix of its address

  friend bool operator==(const UnlockSite&, const UnlockSite&) = default;
};

// A statement that the kernel has just accepted.
struct CheckedRecord {
  Address key;
  std::int64_t wording = 0;
  std::string conditions;
  Declared declared;
  std::string binder_names;
  Pack meaning;
  std::optional<Pack> proof;
  std::vector<Address> uses;
  std::vector<Reliance> relies;
  std::vector<UnlockSite> sites;
};

struct ProofRecord {
  Address key;
  std::string conditions;
  std::string splits;
  std::string lemmas;  // empty if it has no certificate
  RowId id = 0;
};

struct TheoryRecord {
  std::string conditions;
  std::string journal;

  friend bool operator==(const TheoryRecord&, const TheoryRecord&) = default;
};

struct UnitRecord {
  struct Place {
    std::shared_ptr<DeclarationIds> ids;
    std::uint32_t line;
    std::uint32_t begin;
    std::uint32_t end;
  };
  struct PlacedClaim {
    std::string directive;
    Claim::Status status;
    std::string text;
    std::uint32_t line;
    std::vector<Address> families;
    std::shared_ptr<ProofRecord> proof;
    std::vector<std::shared_ptr<VerdictRecord>> verdicts;  // that its own statement used
  };

  Address key;
  std::optional<std::string> source;
  std::string conditions;
  Summary summary;
  std::vector<Place> places;  // one for each of the summary's declarations
  std::vector<PlacedClaim> claims;
  std::optional<TheoryRecord> theory;
};

}  // namespace lfdb
