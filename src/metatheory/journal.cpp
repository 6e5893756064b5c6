#include "metatheory/journal.h"

#include "metatheory/record.h"

namespace lfdb::metatheory {

std::string Journal::encode(const Signature& signature) const {
  RecordWriter writer(signature);
  for (const auto& [kind, first, second, fact, position, ordinal] : events_) {
    writer.number(static_cast<int>(kind));
    if (kind != Kind::Claim) {
      writer.constant(first);
      writer.constant(second);
      continue;
    }
    const Assertion& assertion = fact->assertion;
    writer.assertion(assertion, true);
    writer.number(static_cast<int>(fact->status));
    writer.text(assertion.block == Term::None ? "" : fact->blocks.back()->pack);
    writer.number(position);
    writer.number(ordinal);
  }
  return writer.finish();
}

void Journal::read(std::string_view bytes, const Signature& signature,
                   absl::FunctionRef<void(Kind, ConstantId, ConstantId)> pair,
                   absl::FunctionRef<void(Entry&&)> claim) {
  for (RecordReader reader(bytes, signature); !reader.at_end();) {
    const auto kind = static_cast<Kind>(reader.number(static_cast<int>(Kind::Claim)));
    if (kind == Kind::Claim) {
      claim({reader.assertion(),
             static_cast<Claim::Status>(reader.number(static_cast<int>(Claim::Status::Checked))),
             std::string(reader.text()), reader.number(), reader.number()});
    } else {
      const ConstantId first = reader.constant();
      pair(kind, first, reader.constant());
    }
  }
}

void Journal::replay(std::string_view bytes, Theory& theory) {
  read(
      bytes, theory.signature(),
      [&](Kind kind, ConstantId first, ConstantId second) {
        kind == Kind::Edge ? theory.add_edge(first, second) : theory.add_alias(first, second);
      },
      [&](Entry&& entry) {
        theory.add(std::move(entry.assertion), entry.status, std::move(entry.pack));
      });
  theory.advance_to(theory.signature().size());
}

// Without a thaw, the frozen families are those below a claim, whenever the edges came.
bool Journal::add_effect(std::string_view bytes, const Signature& signature, Effect& effect) {
  if (!RecordReader(bytes, signature).is_declared()) return false;
  bool has_thaw = false;
  read(
      bytes, signature,
      [&](Kind kind, ConstantId first, ConstantId second) {
        (kind == Kind::Edge ? effect.edges : effect.aliases).emplace(first, second);
      },
      [&](Entry&& entry) {
        has_thaw = has_thaw || entry.assertion.directive == Directive::Thaw;
        RecordWriter writer(signature);
        writer.assertion(entry.assertion, false);
        writer.number(static_cast<int>(entry.status));
        writer.text(entry.pack);
        effect.claims += writer.finish();
      });
  return !has_thaw;
}

std::vector<Journal::Entry> Journal::claims_in(std::string_view bytes, const Signature& signature) {
  std::vector<Entry> entries;
  read(
      bytes, signature, [](Kind, ConstantId, ConstantId) {},
      [&](Entry&& entry) { entries.push_back(std::move(entry)); });
  return entries;
}

}  // namespace lfdb::metatheory
