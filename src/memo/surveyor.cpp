#include "memo/surveyor.h"

namespace lfdb {

Address Surveyor::of(std::span<const Observation> observations) const {
  Hasher hasher;
  for (const Observation& observation : observations) describe(observation, now(), hasher);
  return hasher.finish();
}

Address Surveyor::digest_of_clauses(ConstantId family, Horizon horizon) const {
  const std::span<const ConstantId> clauses = environment_.scope.clauses(family);
  std::vector<Address>& digests = clause_digests_.try_emplace(family, 1).first->second;
  for (const ConstantId clause : clauses.subspan(digests.size() - 1))
    digests.push_back(
        Hasher().address(digests.back()).address(environment_.signature[clause].address).finish());
  return digests[std::ranges::lower_bound(clauses, ConstantId{horizon.constants}) -
                 clauses.begin()];
}

void Surveyor::describe(Binding binding, Hasher& hasher) const {
  hasher.number(static_cast<int>(binding.state));
  if (binding.state != Binding::State::Constant) return;
  const Display& display = environment_.scope.display(binding.id);
  hasher.address(environment_.signature[binding.id].address).number(display.implicit);
  hasher.number(static_cast<int>(display.fixity.kind)).number(display.fixity.precedence);
  if (environment_.signature[binding.id].role == Role::Predicate)
    describe_note(binding.id, NoteKind::Code, now(), hasher);
}

void Surveyor::describe(const Observation& observation, Horizon horizon, Hasher& hasher) const {
  using Kind = Observation::Kind;
  const Scope::Watch unobserved(environment_.scope, nullptr);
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

void Surveyor::describe_note(ConstantId id, NoteKind kind, Horizon horizon, Hasher& hasher) const {
  const std::string* last = nullptr;
  for (const Note& note : environment_.scope.notes(id)) {
    if (note.kind == kind && note.serial < horizon.notes) last = &note.value;
  }
  hasher.number(last == nullptr ? 0 : 1).text(last == nullptr ? "" : *last);
}

}  // namespace lfdb
