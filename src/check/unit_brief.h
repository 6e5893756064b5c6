// What a check in step needs to know of a stored unit: far less than its summary. It is kept in
// `unit.conditions`, and is read only by the checker that wrote it, since a key covers that.
#pragma once

#include <array>

#include <boost/endian/conversion.hpp>

#include "metatheory/journal.h"
#include "store/records.h"

namespace lfdb {

// Of a name or the bytes of an address; with `for_clauses`, of that family's list of clauses.
// Subjects that collide only cost a test in full.
std::uint32_t fingerprint_of(std::string_view subject, bool for_clauses = false);

// Whether `test` holds of one of a brief's fingerprints.
bool any_fingerprint(std::string_view fingerprints, auto test) {
  constexpr std::size_t kSize = sizeof(std::uint32_t);
  const auto* bytes = reinterpret_cast<const unsigned char*>(fingerprints.data());
  for (std::size_t start = 0; start + kSize <= fingerprints.size(); start += kSize) {
    if (test(boost::endian::load_little_u32(bytes + start))) return true;
  }
  return false;
}

// The constants of earlier units to which a unit adds a clause, a note, a claim or a subordinate.
absl::flat_hash_set<Address> extended_by(const Summary& summary,
                                         const std::optional<TheoryRecord>& theory);

struct UnitBrief {
  std::uint32_t lines = 0;  // of a Twelf unit
  std::uint32_t declarations = 0;
  std::array<std::uint32_t, 3> claims{};  // by status
  bool asks_oracles = false;
  bool searches = false;
  bool has_warnings = false;
  bool reads_everything = false;  // of the theory
  // Four bytes for each thing that it observed of earlier units, and for the content of each of its
  // declarations, which must come after as many identical ones as it did.
  std::string_view fingerprints;
  std::string_view names;       // the same, for each name that it binds
  std::string_view additions;   // and for each of its blocks, and each constant that it extends
  std::string_view conditions;  // encoded `Conditions`

  // `unit.conditions` are still the plain ones.
  static std::string encode(const UnitRecord& unit);
  // The result points into `bytes`.
  static UnitBrief decode(std::string_view bytes);
};

}  // namespace lfdb
