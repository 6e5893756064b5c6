#include "memo/dependency_log.h"

namespace lfdb {
namespace {

using Kind = Observation::Kind;

Kind kind_for(Namespace space) {
  return space == Namespace::Constants ? Kind::Name : Kind::Predicate;
}

}  // namespace

void DependencyLog::begin_file() {
  begin_statement();
  seen_in_file_.clear();
  in_file_.clear();
  subjects_.clear();
  file_findings_.clear();
  file_start_ = now();
}

void DependencyLog::begin_statement() {
  seen_in_statement_.clear();
  in_statement_.clear();
}

Binding DependencyLog::resolve(std::string_view name, Namespace space) {
  observe_in_file({kind_for(space), name}, false);
  return environment_.scope.lookup(name, space);
}

void DependencyLog::rebind(std::string_view name, Namespace space) {
  observe_in_file({kind_for(space), name}, true);
}

void DependencyLog::observe(Kind kind, std::string_view subject) {
  const Observation observation = observe_in_file({kind, subject}, false);
  if (seen_in_statement_.insert(observation).second) in_statement_.push_back(observation);
}

Observation DependencyLog::observe_in_file(Observation observation, bool is_own) {
  if (const auto found = seen_in_file_.find(observation); found != seen_in_file_.end())
    return *found;
  observation.subject = subjects_.copy(observation.subject);
  seen_in_file_.insert(observation);
  if (!is_own) {
    in_file_.push_back(observation);
    describe(observation, file_start_, file_findings_);
  }
  return observation;
}

std::string DependencyLog::statement_conditions() const {
  return in_statement_.empty() ? "" : Conditions{in_statement_, findings(in_statement_)}.encode();
}

std::string DependencyLog::file_conditions() {
  return Conditions{in_file_, file_findings_.finish()}.encode();
}

Address DependencyLog::findings(std::span<const Observation> observations) const {
  Hasher hasher;
  for (const Observation& observation : observations) describe(observation, now(), hasher);
  return hasher.finish();
}

Address DependencyLog::digest_of_clauses(ConstantId family, Horizon horizon) const {
  const std::span<const ConstantId> clauses = environment_.scope.clauses(family);
  std::vector<Address>& digests = clause_digests_.try_emplace(family, 1).first->second;
  for (const ConstantId clause : clauses.subspan(digests.size() - 1))
    digests.push_back(
        Hasher().address(digests.back()).address(environment_.signature[clause].address).finish());
  return digests[std::ranges::lower_bound(clauses, ConstantId{horizon.constants}) -
                 clauses.begin()];
}

void DependencyLog::describe(Binding binding, Hasher& hasher) const {
  hasher.number(static_cast<int>(binding.state));
  if (binding.state != Binding::State::Constant) return;
  const Display& display = environment_.scope.display(binding.id);
  hasher.address(environment_.signature[binding.id].address).number(display.implicit);
  hasher.number(static_cast<int>(display.fixity.kind)).number(display.fixity.precedence);
  if (environment_.signature[binding.id].role == Role::Predicate)
    describe_note(binding.id, NoteKind::Code, now(), hasher);
}

void DependencyLog::describe(const Observation& observation, Horizon horizon,
                             Hasher& hasher) const {
  const auto [kind, subject] = observation;
  if (kind == Kind::Name || kind == Kind::Predicate) {
    const Namespace space = kind == Kind::Name ? Namespace::Constants : Namespace::Predicates;
    return describe(environment_.scope.lookup(subject, space), hasher);
  }
  if (kind == Kind::Binding) return describe_binding_(subject, hasher);

  const Signature& signature = environment_.signature;
  const ConstantId id = signature.find(Address::from_bytes(subject).value_or(Address{}));
  const bool present = index_of(id) < horizon.constants;
  hasher.number(present ? 1 : 0);
  if (!present || kind == Kind::Presence) return;
  if (kind == Kind::Notation) {
    hasher.number(environment_.scope.display(id).implicit);
    return describe_note(id, NoteKind::Fixity, horizon, hasher);
  }
  if (kind == Kind::Naming) return describe_note(id, NoteKind::Name, horizon, hasher);
  if (kind == Kind::Default) describe_note(id, NoteKind::Code, horizon, hasher);
  if (kind != Kind::Clauses && kind != Kind::ClauseList) {
    return describe_note(id, kind == Kind::Default ? NoteKind::Oracle : NoteKind::Smt, horizon,
                         hasher);
  }
  describe_note(id, NoteKind::Deterministic, horizon, hasher);
  if (kind == Kind::Clauses) {
    hasher.address(digest_of_clauses(id, horizon));
    return;
  }
  for (const ConstantId clause : environment_.scope.clauses(id)) {
    if (index_of(clause) < horizon.constants) hasher.number(1).address(signature[clause].address);
  }
  hasher.number(0);
}

void DependencyLog::describe_note(ConstantId id, NoteKind kind, Horizon horizon,
                                  Hasher& hasher) const {
  const std::string* last = nullptr;
  for (const Note& note : environment_.scope.notes(id)) {
    if (note.kind == kind && note.serial < horizon.notes) last = &note.value;
  }
  hasher.number(last == nullptr ? 0 : 1).text(last == nullptr ? "" : *last);
}

}  // namespace lfdb
