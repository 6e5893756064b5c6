// What a check in step needs to know of a stored unit: far less than its summary. It is kept in
// `unit.conditions`, and is read only by the checker that wrote it, since a key covers that.
#pragma once

#include <array>

#include "store/records.h"

namespace lfdb {

// Of a name or the bytes of an address; with `for_clauses`, of that family's list of clauses.
// Subjects that collide only cost a test in full.
std::uint32_t fingerprint_of(std::string_view subject, bool for_clauses = false);

struct UnitBrief {
  std::uint32_t declarations = 0;
  std::array<std::uint32_t, 3> claims{};  // by status
  bool asks_oracles = false;
  bool searches = false;
  bool has_warnings = false;
  bool reads_everything = false;  // of the theory
  // Four bytes for each thing that it observed of earlier units, and for the content of each of its
  // declarations, which must come after as many identical ones as it did.
  std::string_view fingerprints;
  std::string_view conditions;  // encoded `Conditions`

  // `unit.conditions` are still the plain ones.
  static std::string encode(const UnitRecord& unit);
  // The result points into `bytes`.
  static UnitBrief decode(std::string_view bytes);
};

}  // namespace lfdb
