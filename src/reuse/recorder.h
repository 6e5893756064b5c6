// The one record of what a unit and each of its statements learn of their surroundings.
//
// A statement can learn only from the `Scope` and from the `Memo`, and both tell the recorder.
// Terms need no record: a constant's address fixes them. What a statement has learnt when it asks
// for its key goes into the key, and the rest becomes its conditions. A unit's conditions have
// everything, as it stood at the unit's start.
#pragma once

#include "memo/surveyor.h"

namespace lfdb::reuse {

class Recorder final : public Observer {
 public:
  Recorder(const Environment& environment, const Surveyor& surveyor)
      : environment_(environment), surveyor_(surveyor) {}

  void begin_unit();
  void begin_statement();

  void on_name(Observation observation, ConstantId meaning) override;
  void on_constant(Observation::Kind kind, ConstantId id) override;
  void on_other() override { is_complete_ = false; }
  // Call before the unit binds a name: from then on, its meaning is the unit's own doing. `id` is
  // the constant that it will stand for, if any.
  void rebind(Observation name, ConstantId id);

  // Of all that the statement has learnt so far.
  Address digest();
  // What it has learnt since the last `digest`.
  std::string statement_conditions() const;
  std::span<const Observation> of_statement() const { return of_statement_; }

  std::string unit_conditions();
  // If not, the unit has learnt something that its conditions omit, and must be read each time.
  bool is_complete() const { return is_complete_; }

 private:
  void observe(Observation observation);
  void note_named(ConstantId id);

  const Environment& environment_;
  const Surveyor& surveyor_;

  // Of the unit.
  Surveyor::Horizon start_;
  Arena subjects_;
  absl::flat_hash_map<Observation, std::uint32_t> last_seen_;  // by which statement
  std::vector<Observation> of_unit_;
  Hasher unit_findings_;
  bool is_complete_ = true;

  // Of the statement.
  std::uint32_t statement_ = 1;
  std::vector<Observation> of_statement_;
  std::size_t digested_ = 0;
  Address digest_;
  std::vector<std::uint32_t> named_by_;  // by constant: the last statement to look up its name
};

}  // namespace lfdb::reuse
