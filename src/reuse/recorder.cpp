#include "reuse/recorder.h"

namespace lfdb::reuse {

void Recorder::begin_unit() {
  begin_statement();
  start_ = surveyor_.now();
  last_seen_.clear();
  of_unit_.clear();
  subjects_.clear();
  unit_findings_.clear();
  is_complete_ = true;
}

void Recorder::begin_statement() {
  ++statement_;
  of_statement_.clear();
  digested_ = 0;
  digest_ = {};
}

void Recorder::on_name(Observation observation, ConstantId meaning) {
  observe(observation);
  note_named(meaning);
}

// What a name finds includes its constant's notation.
void Recorder::on_constant(Observation::Kind kind, ConstantId id) {
  if (kind != Observation::Kind::Notation || index_of(id) >= named_by_.size() ||
      named_by_[index_of(id)] != statement_)
    observe({kind, environment_.signature[id].address.view()});
}

void Recorder::rebind(Observation name, ConstantId id) {
  if (!last_seen_.contains(name)) last_seen_[{name.kind, subjects_.copy(name.subject)}] = 0;
  note_named(id);
}

void Recorder::note_named(ConstantId id) {
  if (id == ConstantId::None) return;
  if (index_of(id) >= named_by_.size()) named_by_.resize(2 * index_of(id) + 1);
  named_by_[index_of(id)] = statement_;
}

void Recorder::observe(Observation observation) {
  auto entry = last_seen_.find(observation);
  if (entry == last_seen_.end()) {
    observation.subject = subjects_.copy(observation.subject);
    entry = last_seen_.emplace(of_unit_.emplace_back(observation), 0).first;
    surveyor_.describe(observation, start_, unit_findings_);
  }
  if (std::exchange(entry->second, statement_) != statement_) of_statement_.push_back(entry->first);
}

Address Recorder::digest() {
  Hasher hasher;
  hasher.address(digest_);
  for (; digested_ < of_statement_.size(); ++digested_) {
    const Observation& observation = of_statement_[digested_];
    hasher.number(static_cast<int>(observation.kind)).text(observation.subject);
    surveyor_.describe(observation, surveyor_.now(), hasher);
  }
  return digest_ = hasher.finish();
}

std::string Recorder::statement_conditions() const {
  const std::span<const Observation> rest = of_statement().subspan(digested_);
  return rest.empty() ? "" : Conditions{{rest.begin(), rest.end()}, surveyor_.of(rest)}.encode();
}

std::string Recorder::unit_conditions() {
  return Conditions{of_unit_, unit_findings_.finish()}.encode();
}

}  // namespace lfdb::reuse
