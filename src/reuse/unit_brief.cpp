#include "reuse/unit_brief.h"

#include <set>

#include "metatheory/journal.h"
#include "reuse/claim_conditions.h"
#include "store/archive.h"

namespace lfdb::reuse {
namespace {

std::set<Address> extended_by(const UnitRecord& unit) {
  std::set<Address> extended;
  for (const Summary::Note& note : unit.summary.notes) extended.insert(note.subject);
  for (const Declared& declared : unit.summary.declarations) {
    if (declared.family) extended.insert(*declared.family);
  }
  if (AddressTable table; unit.theory) {
    const auto number = [&](const Address& address) { return table.number(address); };
    absl::flat_hash_set<ConstantId> subjects;
    for (const auto& event : metatheory::Journal::decode(unit.theory->journal, number).events)
      std::ranges::copy(event.subjects(), std::inserter(subjects, subjects.end()));
    for (const ConstantId id : subjects) extended.insert(table[id]);
  }
  for (const Declared& declared : unit.summary.declarations)
    extended.erase(declared.identity.address());
  return extended;
}

Address digest_of_claims(const UnitRecord& unit) {
  Hasher hasher;
  for (const UnitRecord::PlacedClaim& claim : unit.claims) {
    hasher.number(static_cast<int>(claim.status)).text(claim.proof ? claim.proof->conditions : "");
    for (const Address& family : claim.families) hasher.number(1).address(family);
    for (const auto& verdict : claim.verdicts) hasher.number(2).address(verdict->key.judgement);
    hasher.number(0);
  }
  return hasher.finish();
}

}  // namespace

void serialize(auto& archive, UnitBrief& brief) {
  archive(brief.lines, brief.declarations, brief.claims[0], brief.claims[1], brief.claims[2],
          brief.must_be_read, brief.asks_oracles, brief.searches, brief.has_warnings,
          brief.observed, brief.extended, brief.conditions, brief.claim_rows);
}

std::string UnitBrief::encode(const UnitRecord& unit, bool must_be_read) {
  const Summary& summary = unit.summary;
  UnitBrief brief{
      .lines = static_cast<std::uint32_t>(unit.source ? std::ranges::count(*unit.source, '\n') : 0),
      .declarations = static_cast<std::uint32_t>(summary.declarations.size()),
      .claims = summary.claims,
      .must_be_read = must_be_read,
      .asks_oracles = summary.has_verdicts,
      .has_warnings = !summary.warnings.empty(),
      .conditions = unit.conditions,
      .claim_rows = must_be_read ? digest_of_claims(unit) : Address()};
  const auto add = [&](std::string_view subject, bool for_clauses) {
    brief.observed.push_back(fingerprint_of(subject, for_clauses));
  };
  for (const auto& [kind, subject] : Conditions::decode(unit.conditions).observations) {
    add(subject, false);
    if (kind == Observation::Kind::Clauses) add(subject, true);
    brief.asks_oracles = brief.asks_oracles || kind == Observation::Kind::Binding;
    brief.searches = brief.searches || kind == Observation::Kind::Clauses;
  }
  for (const Declared& declared : summary.declarations)
    add(declared.identity.content.view(), false);
  if (unit.theory) for_each_mention(unit.theory->conditions, add);
  for (const Address& address : extended_by(unit))
    brief.extended.push_back(fingerprint_of(address.view()));
  return lfdb::encode(brief);
}

UnitBrief UnitBrief::decode(std::string_view bytes) {
  return lfdb::decode<UnitBrief>(bytes, "list of conditions");
}

}  // namespace lfdb::reuse
