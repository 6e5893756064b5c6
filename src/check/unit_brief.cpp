#include "check/unit_brief.h"

#include <algorithm>

#include <boost/endian/buffers.hpp>

#include "metatheory/conditions.h"
#include "store/codec.h"

namespace lfdb {

std::uint32_t fingerprint_of(std::string_view subject, bool for_clauses) {
  std::uint32_t hash = for_clauses ? 1 : 2166136261;  // FNV-1a, which is the same in every process
  for (const char c : subject) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619;
  return hash;
}

std::string UnitBrief::encode(const UnitRecord& unit) {
  std::string fingerprints;
  const auto add = [&](std::string_view subject, bool for_clauses) {
    const boost::endian::little_uint32_buf_t bytes(fingerprint_of(subject, for_clauses));
    fingerprints.append(bytes.data(), bytes.data() + sizeof bytes);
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

  Encoder encoder;
  encoder.number(unit.summary.declarations.size());
  for (const std::uint32_t count : unit.summary.claims) encoder.number(count);
  for (const bool flag : {asks_oracles, searches, !unit.summary.warnings.empty(), reads_everything})
    encoder.byte(flag);
  encoder.text(fingerprints);
  encoder.text(unit.conditions);
  return encoder.finish();
}

UnitBrief UnitBrief::decode(std::string_view bytes) {
  Decoder decoder(bytes, "list of conditions");
  const UnitBrief brief{decoder.number(),   {decoder.number(), decoder.number(), decoder.number()},
                        decoder.byte(true), decoder.byte(true),
                        decoder.byte(true), decoder.byte(true),
                        decoder.text(),     decoder.text()};
  decoder.finish();
  return brief;
}

}  // namespace lfdb
