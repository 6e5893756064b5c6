#include "store/summary.h"

#include "store/codec.h"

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

std::string Summary::encode() const {
  Encoder encoder;
  encoder.number(declarations.size());
  const std::optional<Address>* last_family = nullptr;
  for (const Declared& declared : declarations) {
    encoder.text(declared.name);
    encoder.byte(declared.role);
    encoder.byte(declared.style);
    encoder.number(declared.implicit);
    encoder.address(declared.identity.content);
    encoder.number(declared.identity.occurrence);
    // 0: no family; 1: that of the last clause; 2: the one that follows.
    const bool same = last_family != nullptr && *last_family == declared.family;
    encoder.byte(!declared.family ? 0 : same ? 1 : 2);
    if (declared.family && !same) encoder.address(*declared.family);
    if (declared.family) last_family = &declared.family;
  }
  encoder.number(blocks.size());
  for (const Block& block : blocks) {
    encoder.text(block.name);
    encoder.number(block.position);
  }
  encoder.number(notes.size());
  for (const Note& note : notes) {
    encoder.address(note.subject);
    encoder.byte(note.kind);
    encoder.text(note.value);
  }
  encoder.number(warnings.size());
  for (const Warning& warning : warnings) {
    encoder.number(warning.begin);
    encoder.number(warning.end);
    encoder.text(warning.message);
  }
  for (const std::uint32_t count : claims) encoder.number(count);
  encoder.byte(has_verdicts);
  encoder.number(assumed.size());
  for (const std::uint64_t hash : assumed) encoder.word(hash);
  return encoder.finish();
}

Summary Summary::decode(std::string_view bytes) {
  Decoder decoder(bytes, "file summary");
  Summary summary;
  summary.declarations.resize(decoder.length(Address::kSize));
  Address family;
  for (Declared& declared : summary.declarations) {
    declared.name = decoder.text();
    declared.role = decoder.byte(Role::FamilyAbbreviation);
    declared.style = decoder.byte(Style::Macro);
    declared.implicit = decoder.number();
    declared.identity = {decoder.address(), decoder.number()};
    const int family_code = decoder.byte(2);
    if (family_code == 2) family = decoder.address();
    if (family_code != 0) declared.family = family;
  }
  summary.blocks.resize(decoder.length(8));
  for (Block& block : summary.blocks) block = {std::string(decoder.text()), decoder.number()};
  summary.notes.resize(decoder.length(Address::kSize));
  for (Note& note : summary.notes) {
    note = {decoder.address(), decoder.byte(NoteKind::Code), std::string(decoder.text())};
  }
  summary.warnings.resize(decoder.length(12));
  for (Warning& warning : summary.warnings) {
    warning = {decoder.number(), decoder.number(), std::string(decoder.text())};
  }
  for (std::uint32_t& count : summary.claims) count = decoder.number();
  summary.has_verdicts = decoder.byte(true);
  summary.assumed.resize(decoder.length(sizeof(std::uint64_t)));
  for (std::uint64_t& hash : summary.assumed) hash = decoder.word();
  decoder.finish();
  return summary;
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

std::string Conditions::encode() const {
  if (observations.empty()) return {};
  Encoder encoder;
  encoder.address(findings);
  encoder.number(observations.size());
  for (const Observation& observation : observations) {
    encoder.byte(observation.kind);
    encoder.text(observation.subject);
  }
  return encoder.finish();
}

Conditions Conditions::decode(std::string_view bytes) {
  Conditions conditions;
  if (bytes.empty()) return conditions;
  Decoder decoder(bytes, "list of conditions");
  conditions.findings = decoder.address();
  conditions.observations.resize(decoder.length(5));
  for (Observation& observation : conditions.observations) {
    observation = {decoder.byte(Observation::Kind::ClauseList), decoder.text()};
  }
  decoder.finish();
  return conditions;
}

}  // namespace lfdb
