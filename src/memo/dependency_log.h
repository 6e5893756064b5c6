// Records what a statement and a file learn of their surroundings, so that a later run can tell
// whether they would learn the same. A result is reused only if they would.
//
// A statement's key covers the names in its text, so its conditions hold only what it learnt
// through oracles and search. A file's conditions hold everything, as things stood at its start.
#pragma once

#include "store/summary.h"

namespace lfdb {

class DependencyLog {
 public:
  // Adds to a digest how a predicate of this name is bound from outside the source.
  using DescribeBinding = std::function<void(std::string_view predicate, Hasher&)>;

  DependencyLog(const Environment& environment, DescribeBinding describe_binding)
      : environment_(environment), describe_binding_(std::move(describe_binding)) {}

  void begin_file();
  void begin_statement();

  // A name in the text.
  Binding resolve(std::string_view name, Namespace space);
  // Call before the file binds a name: from then on, its meaning is the file's own doing.
  void rebind(std::string_view name, Namespace space);
  void observe(Observation::Kind kind, std::string_view subject);
  void observe(Observation::Kind kind, ConstantId id) {
    observe(kind, environment_.signature[id].address.view());
  }

  std::string statement_conditions() const;
  std::string file_conditions();

  bool hold(const Conditions& conditions) const {
    return conditions.observations.empty() ||
           findings(conditions.observations) == conditions.findings;
  }
  // What these observations would find now. Verdicts keep this, so it is the same in every version.
  Address findings(std::span<const Observation> observations) const;
  void describe(Binding binding, Hasher& hasher) const;

 private:
  // The constants and notes up to some point.
  struct Horizon {
    std::uint32_t constants = 0;
    std::uint32_t notes = 0;
  };

  Horizon now() const { return {environment_.signature.size(), environment_.scope.note_count()}; }
  // Returns the observation with a lasting subject.
  Observation observe_in_file(Observation observation, bool is_own);
  void describe(const Observation& observation, Horizon horizon, Hasher& hasher) const;
  Address digest_of_clauses(ConstantId family, Horizon horizon) const;
  void describe_note(ConstantId id, NoteKind kind, Horizon horizon, Hasher& hasher) const;

  const Environment& environment_;
  DescribeBinding describe_binding_;
  // For each family, a digest of each prefix of its clauses.
  mutable absl::flat_hash_map<ConstantId, std::vector<Address>> clause_digests_;
  Arena subjects_;
  Horizon file_start_;
  absl::flat_hash_set<Observation> seen_in_file_;
  std::vector<Observation> in_file_;
  Hasher file_findings_;
  absl::flat_hash_set<Observation> seen_in_statement_;
  std::vector<Observation> in_statement_;
};

}  // namespace lfdb
