// What observations find in a library, as a digest. The keys of verdicts have such digests, so they
// are the same in every version.
#pragma once

#include <functional>

#include "store/summary.h"

namespace lfdb {

class Surveyor {
 public:
  // The constants and notes up to some point.
  struct Horizon {
    std::uint32_t constants = 0;
    std::uint32_t notes = 0;
  };
  // Adds to a digest how a predicate of this name is bound from outside the source.
  using DescribeBinding = std::function<void(std::string_view predicate, Hasher&)>;

  Surveyor(const Environment& environment, DescribeBinding describe_binding)
      : environment_(environment), describe_binding_(std::move(describe_binding)) {}

  Horizon now() const { return {environment_.signature.size(), environment_.scope.note_count()}; }
  Address of(std::span<const Observation> observations) const;
  // A name has the meaning that it has now, whatever the horizon.
  void describe(const Observation& observation, Horizon horizon, Hasher& hasher) const;

 private:
  void describe(Binding binding, Hasher& hasher) const;
  Address digest_of_clauses(ConstantId family, Horizon horizon) const;
  void describe_note(ConstantId id, NoteKind kind, Horizon horizon, Hasher& hasher) const;

  const Environment& environment_;
  DescribeBinding describe_binding_;
  // For each family, a digest of each prefix of its clauses.
  mutable absl::flat_hash_map<ConstantId, std::vector<Address>> clause_digests_;
};

}  // namespace lfdb
