#include "metatheory/journal.h"

#include "metatheory/record.h"
#include "store/pack.h"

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

void Journal::read_event(RecordReader& reader, VisitPair pair, VisitClaim claim) {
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

void Journal::read(RecordReader reader, VisitPair pair, VisitClaim claim) {
  while (!reader.at_end()) read_event(reader, pair, claim);
}

void Journal::replay(std::string_view bytes, Theory& theory) {
  read(
      {bytes, theory.signature()},
      [&](Kind kind, ConstantId first, ConstantId second) {
        kind == Kind::Edge ? theory.add_edge(first, second) : theory.add_alias(first, second);
      },
      [&](Entry&& entry) {
        theory.add(std::move(entry.assertion), entry.status, std::move(entry.pack));
      });
  theory.advance_to(theory.signature().size());
}

// Without a thaw, the frozen families are those below a claim, whenever the edges came.
bool Journal::add_effect(std::string_view bytes, const Signature& signature,
                         absl::FunctionRef<bool(const Address&)> is_own, Effect& effect) {
  const auto is_own_topic = [&](const Topic& topic) {
    return !topic.is_block && is_own(topic.address());
  };
  const auto is_declared = [&](const Topic& topic) {
    return topic.is_block || signature.find(topic.address()) != ConstantId::None;
  };
  bool is_comparable = true;
  const std::string shared = filter(bytes, [&](const Mentions& event) {
    const bool is_shared = !std::ranges::all_of(event.subjects, is_own_topic);
    effect.has_own_claims = effect.has_own_claims || (!is_shared && event.directive);
    is_comparable = is_comparable && event.directive != Directive::Thaw &&
                    (!is_shared || (std::ranges::all_of(event.subjects, is_declared) &&
                                    std::ranges::all_of(event.others, is_declared)));
    return is_shared;
  });
  if (!is_comparable) return false;
  read(
      {shared, signature},
      [&](Kind kind, ConstantId first, ConstantId second) {
        (kind == Kind::Edge ? effect.shared.edges : effect.shared.aliases).emplace(first, second);
      },
      [&](Entry&& entry) {
        RecordWriter writer(signature);
        writer.assertion(entry.assertion, false);
        writer.number(static_cast<int>(entry.status));
        writer.text(entry.pack);
        effect.shared.claims += writer.finish();
      });
  return true;
}

std::vector<Journal::Entry> Journal::claims_in(std::string_view bytes, const Signature& signature) {
  std::vector<Entry> entries;
  read(
      {bytes, signature}, [](Kind, ConstantId, ConstantId) {},
      [&](Entry&& entry) { entries.push_back(std::move(entry)); });
  return entries;
}

std::string Journal::filter(std::string_view bytes,
                            absl::FunctionRef<bool(const Mentions&)> keeps) {
  RecordReader reader(bytes);
  std::string kept(bytes.substr(0, bytes.size() - reader.rest().size()));
  Mentions event;
  std::vector<Topic>& subjects = event.subjects;
  std::vector<Topic>& others = event.others;
  while (!reader.at_end()) {
    const std::string_view before = reader.rest();
    bool is_kept = false;
    subjects.clear();
    others.clear();
    event.directive.reset();
    read_event(
        reader,
        [&](Kind, ConstantId lower_or_clause, ConstantId family) {
          subjects.push_back({reader.address_of(family)});
          others.push_back({reader.address_of(lower_or_clause)});
          is_kept = keeps(event);
        },
        [&](Entry&& entry) {
          const Assertion& assertion = entry.assertion;
          event.directive = assertion.directive;
          for (const Assertion::Subject& subject : assertion.subjects)
            subjects.push_back({reader.address_of(subject.family)});
          if (assertion.directive == Directive::Block) subjects.push_back({assertion.name, true});
          for (const std::string& block : assertion.blocks) others.push_back({block, true});
          const std::vector<Address> in_block =
              entry.pack.empty() ? std::vector<Address>() : addresses_in_pack(entry.pack);
          for (const Address& address : in_block) others.push_back({address.view()});
          is_kept = keeps(event);
        });
    if (is_kept) kept += before.substr(0, before.size() - reader.rest().size());
  }
  return kept;
}

}  // namespace lfdb::metatheory
