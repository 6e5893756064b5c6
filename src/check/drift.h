// How the library being checked differs from its last snapshot, up to a unit that both have.
//
// That unit stood in the snapshot. If it observed none of the differences then it stands here too,
// which can be seen without loading anything.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "store/records.h"

namespace lfdb {

class Drift {
 public:
  // A unit's two blobs that say what it adds.
  struct Addition {
    std::string summary;
    std::optional<TheoryRecord> theory;
  };

  // Where the snapshot has `removed`, this check has `added`, which ends the signature. False if
  // they differ in notes, claims or subordination; the drift is then of no more use.
  bool absorb(std::span<const Addition> removed, std::span<const Addition> added,
              const Signature& signature);

  bool is_empty() const { return subjects_.empty() && families_.empty(); }
  bool touches(const Conditions& conditions) const;
  // If so, a declaration might now come after another number of identical ones.
  bool touches(const Summary& summary) const;
  bool touches(const TheoryRecord& theory) const;

 private:
  using Texts = absl::flat_hash_set<std::string>;
  static bool has(const Texts& texts, std::string_view text) {
    return texts.contains(hashable(text));
  }

  Texts subjects_;  // names, and the bytes of addresses
  Texts families_;  // whose clauses differ
};

}  // namespace lfdb
