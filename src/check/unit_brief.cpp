#include "check/unit_brief.h"

#include <algorithm>

#include <boost/endian/buffers.hpp>

#include "metatheory/conditions.h"
#include "store/codec.h"

namespace lfdb {

namespace {

void append_fingerprint(std::string& fingerprints, std::string_view subject,
                        bool for_clauses = false) {
  const boost::endian::little_uint32_buf_t bytes(fingerprint_of(subject, for_clauses));
  fingerprints.append(bytes.data(), bytes.data() + sizeof bytes);
}

}  // namespace

std::uint32_t fingerprint_of(std::string_view subject, bool for_clauses) {
  return steady_hash(subject) + (for_clauses ? 1 : 0);
}

absl::flat_hash_set<Address> extended_by(const Summary& summary,
                                         const std::optional<TheoryRecord>& theory) {
  absl::flat_hash_set<Address> extended;
  for (const Summary::Note& note : summary.notes) extended.insert(note.subject);
  for (const Declared& declared : summary.declarations) {
    if (declared.family) extended.insert(*declared.family);
  }
  if (theory) {
    metatheory::Journal::filter(theory->journal, [&](const metatheory::Journal::Mentions& event) {
      for (const metatheory::Journal::Topic& subject : event.subjects) {
        if (!subject.is_block) extended.insert(subject.address());
      }
      return false;
    });
  }
  for (const Declared& declared : summary.declarations) extended.erase(declared.identity.address());
  return extended;
}

std::string UnitBrief::encode(const UnitRecord& unit) {
  std::string fingerprints;
  const auto add = [&](std::string_view subject, bool for_clauses) {
    append_fingerprint(fingerprints, subject, for_clauses);
  };
  bool asks_oracles = unit.summary.has_verdicts;
  bool searches = false;
  for (const auto& [kind, subject] : Conditions::decode(unit.conditions).observations) {
    add(subject, false);
    if (kind == Observation::Kind::Clauses) add(subject, true);
    asks_oracles = asks_oracles || kind == Observation::Kind::Binding;
    searches = searches || kind == Observation::Kind::Clauses;
  }
  for (const Declared& declared : unit.summary.declarations)
    add(declared.identity.content.view(), false);
  const bool reads_everything = unit.theory && unit.theory->conditions.empty();
  if (unit.theory && !reads_everything) metatheory::for_each_mention(unit.theory->conditions, add);

  std::string names;
  std::string additions;
  for (const Declared& declared : unit.summary.declarations)
    append_fingerprint(names, declared.name);
  for (const Summary::Block& block : unit.summary.blocks) {
    append_fingerprint(names, block.name);
    append_fingerprint(additions, block.name);
  }
  const absl::flat_hash_set<Address> extended = extended_by(unit.summary, unit.theory);
  for (const Address& address : std::set(extended.begin(), extended.end()))
    append_fingerprint(additions, address.view());

  Encoder encoder;
  encoder.number(unit.source ? std::ranges::count(*unit.source, '\n') : 0);
  encoder.number(unit.summary.declarations.size());
  for (const std::uint32_t count : unit.summary.claims) encoder.number(count);
  for (const bool flag : {asks_oracles, searches, !unit.summary.warnings.empty(), reads_everything})
    encoder.byte(flag);
  encoder.text(fingerprints);
  encoder.text(names);
  encoder.text(additions);
  encoder.text(unit.conditions);
  return encoder.finish();
}

UnitBrief UnitBrief::decode(std::string_view bytes) {
  Decoder decoder(bytes, "list of conditions");
  const UnitBrief brief{decoder.number(),
                        decoder.number(),
                        {decoder.number(), decoder.number(), decoder.number()},
                        decoder.byte(true),
                        decoder.byte(true),
                        decoder.byte(true),
                        decoder.byte(true),
                        decoder.text(),
                        decoder.text(),
                        decoder.text(),
                        decoder.text()};
  decoder.finish();
  return brief;
}

}  // namespace lfdb
