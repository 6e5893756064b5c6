#include "store/summary.h"

#include "store/archive.h"

namespace lfdb {
namespace {

ConstantId declared_constant(const Signature& signature, const Address& address) {
  const ConstantId id = signature.find(address);
  if (id == ConstantId::None) throw StoreError("a stored file refers to an undeclared constant");
  return id;
}

}  // namespace

ConstantId add_to(Environment& environment, const Declared& declared, Meaning meaning) {
  Signature& signature = environment.signature;
  const ConstantId family =
      declared.family ? declared_constant(signature, *declared.family) : ConstantId::None;
  const ConstantId id = signature.add(declared.name, declared.role, declared.identity, meaning);
  environment.scope.declare(id, signature[id], {declared.implicit, declared.style, {}}, family);
  return id;
}

// Consecutive clauses mostly share their family, so a list of declarations does not repeat it.
template <typename Archive>
void serialize_declarations(Archive& archive, std::vector<Declared>& declarations) {
  enum class Family : std::uint8_t { None, AsBefore, Follows };
  cereal::size_type size = declarations.size();
  archive(cereal::make_size_tag(size));
  if (Archive::is_loading::value) declarations.resize(size);
  Address last;
  for (Declared& one : declarations) {
    Family family = !one.family          ? Family::None
                    : one.family == last ? Family::AsBefore
                                         : Family::Follows;
    archive(one.name, up_to(Role::FamilyAbbreviation, one.role), up_to(Style::Macro, one.style),
            one.implicit, one.identity.content, one.identity.occurrence,
            up_to(Family::Follows, family));
    if (family == Family::Follows) archive(last = one.family.value_or(last));
    if (Archive::is_loading::value && family != Family::None) one.family = last;
  }
}

void serialize(auto& archive, Summary::Block& block) { archive(block.name, block.position); }

void serialize(auto& archive, Summary::Note& note) {
  archive(note.subject, up_to(NoteKind::Steps, note.kind), note.value);
}

void serialize(auto& archive, Summary::Warning& warning) {
  archive(warning.begin, warning.end, warning.message);
}

void serialize(auto& archive, Summary& summary) {
  serialize_declarations(archive, summary.declarations);
  archive(summary.blocks, summary.notes, summary.warnings, summary.claims[0], summary.claims[1],
          summary.claims[2], summary.has_verdicts, summary.assumed);
}

void serialize(auto& archive, Observation& observation) {
  archive(up_to(Observation::Kind::ClauseList, observation.kind), observation.subject);
}

void serialize(auto& archive, Conditions& conditions) {
  archive(conditions.findings, conditions.observations);
}

std::string Summary::encode() const { return lfdb::encode(*this); }

Summary Summary::decode(std::string_view bytes) {
  return lfdb::decode<Summary>(bytes, "file summary");
}

bool Summary::fits(const Signature& signature) const {
  for (const Declared& declared : declarations) signature.prefetch(declared.identity.content);
  const auto is_first = [&](const Declared& declared) {
    return declared.identity.occurrence == 0 &&
           signature.occurrences(declared.identity.content) == 0;
  };
  if (std::ranges::all_of(declarations, is_first)) return true;
  absl::flat_hash_map<Address, std::uint32_t> here;
  return std::ranges::all_of(declarations, [&](const Declared& declared) {
    const auto& [content, occurrence] = declared.identity;
    return signature.occurrences(content) + here[content]++ == occurrence;
  });
}

void Summary::add_to(Environment& environment) const {
  for (const Declared& declared : declarations) {
    environment.scope.prefetch(declared.name);
    environment.signature.prefetch(declared.identity.content);
  }
  in_order([&](const Block& block) { environment.scope.bind(block.name, {Binding::State::Block}); },
           [&](const Declared& declared) { lfdb::add_to(environment, declared); });
  for (const Note& note : notes) {
    environment.scope.add_note(declared_constant(environment.signature, note.subject), note.kind,
                               note.value);
  }
}

std::string Conditions::encode() const { return observations.empty() ? "" : lfdb::encode(*this); }

Conditions Conditions::decode(std::string_view bytes) {
  return bytes.empty() ? Conditions() : lfdb::decode<Conditions>(bytes, "list of conditions");
}

}  // namespace lfdb
