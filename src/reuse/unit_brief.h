// What tells whether a stored unit can be passed over: far less than its summary. It is kept in
// `unit.conditions`, and is read only by the checker that wrote it, since a key covers that.
#pragma once

#include "source/name_map.h"
#include "store/records.h"

namespace lfdb::reuse {

// Of a name or the bytes of an address; with `for_clauses`, of that family's list of clauses.
// Subjects that collide only cost a test in full.
inline std::uint32_t fingerprint_of(std::string_view subject, bool for_clauses = false) {
  return steady_hash(subject) + (for_clauses ? 1 : 0);
}

struct UnitBrief {
  std::uint32_t lines = 0;
  std::uint32_t declarations = 0;
  std::array<std::uint32_t, 3> claims{};  // by status
  bool must_be_read = false;              // its conditions omit something that it learnt
  bool asks_oracles = false;
  bool searches = false;
  bool has_warnings = false;
  // Fingerprints of each thing that it observed of earlier units, and of the content of each of its
  // declarations, which must come after as many identical ones as it did.
  std::vector<std::uint32_t> observed;
  // Of the earlier constants to which it adds a clause, a note, a claim or a subordinate.
  std::vector<std::uint32_t> extended;
  std::string_view conditions;  // encoded `Conditions`
  Address claim_rows;  // if it must be read: a digest of them, since no condition fixes them

  // `unit.conditions` are still the plain ones.
  static std::string encode(const UnitRecord& unit, bool must_be_read);
  // The result points into `bytes`.
  static UnitBrief decode(std::string_view bytes);
};

}  // namespace lfdb::reuse
