// How the library being checked differs from its last snapshot, up to a unit that both have.
//
// That unit stood in the snapshot. If it observed none of the differences then it stands here too,
// which can be seen without loading anything.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "metatheory/theory.h"
#include "reuse/unit_brief.h"

namespace lfdb::reuse {

class Drift {
 public:
  // A unit's two blobs that say what it adds.
  struct Addition {
    std::string summary;
    std::optional<TheoryRecord> theory;

    friend bool operator==(const Addition&, const Addition&) = default;
  };

  // Where the snapshot has `removed`, this check has `added`, which ends the theory. False if
  // they differ in the notes, claims or subordinates of a constant that both libraries have, or if
  // a claim is gone or a family has moved; the drift is then of no more use.
  bool absorb(std::span<const Addition> removed, std::span<const Addition> added,
              const metatheory::Theory& theory);

  bool touches(const UnitBrief& unit) const;

 private:
  // Of the names whose meaning may differ, the constants that only one has or that have moved, and
  // the families whose clauses differ.
  absl::flat_hash_set<std::uint32_t> fingerprints_;
  absl::flat_hash_set<Address> unmatched_;     // the families that only one has had so far
  absl::flat_hash_set<std::uint32_t> frozen_;  // the families that a new claim may have closed
};

}  // namespace lfdb::reuse
