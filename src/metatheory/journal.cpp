#include "metatheory/journal.h"

#include "store/archive.h"
#include "term/limits.h"

namespace lfdb {

void serialize(auto& archive, Order& order) {
  guard_stack();
  archive(up_to(Order::Kind::Argument, order.kind));
  order.kind == Order::Kind::Argument ? archive(order.argument) : archive(order.parts);
}

void serialize(auto& archive, Assertion::Subject& subject) {
  archive(subject.family, subject.modes, subject.order, subject.smaller, subject.names);
}

void serialize(auto& archive, Assertion& assertion) {
  archive(up_to(Directive::Thaw, assertion.directive), assertion.subjects,
          up_to(Relation::Equal, assertion.relation), assertion.blocks, assertion.name,
          assertion.some);
}

namespace metatheory {
namespace {

using Event = Journal::Event;

struct StoredSplits {
  void serialize(auto& archive) { archive(ToTheEnd<std::uint32_t>{choices}); }

  std::vector<std::uint32_t> choices;
};

Journal decode_over(std::string_view bytes, const Signature& signature) {
  Journal journal = Journal::decode(bytes, [&](const Address& address) {
    const ConstantId id = signature.find(address);
    if (id == ConstantId::None) fail_on_damaged("claim");
    return id;
  });
  // Only an edge may have the family of numbers.
  for (const Event& event : journal.events) {
    if (event.kind != Event::Kind::Edge && (std::ranges::count(event.subjects(), kNumbers) > 0 ||
                                            (!event.claim && event.first == kNumbers)))
      fail_on_damaged("claim");
  }
  return journal;
}

}  // namespace

void serialize(auto& archive, Event& event) {
  archive(up_to(Event::Kind::Claim, event.kind));
  if (event.kind != Event::Kind::Claim) return void(archive(event.first, event.second));
  Journal::Entry& claim = event.claim ? *event.claim : event.claim.emplace();
  archive(claim.assertion, up_to(Claim::Status::Checked, claim.status), claim.pack, claim.position,
          claim.ordinal);
}

void serialize(auto& archive, Journal& journal) { archive(ToTheEnd<Event>{journal.events}); }

absl::InlinedVector<ConstantId, 2> Event::subjects() const {
  if (!claim) return {second};
  absl::InlinedVector<ConstantId, 2> families;
  for (const Assertion::Subject& subject : claim->assertion.subjects)
    families.push_back(subject.family);
  return families;
}

std::string Journal::encode(const Signature& signature) const {
  return encode_compact(*this, signature);
}

Journal Journal::decode(std::string_view bytes,
                        absl::FunctionRef<ConstantId(const Address&)> resolve) {
  return decode_compact<Journal>(bytes, "claim", resolve);
}

void Journal::replay(std::string_view bytes, Theory& theory, std::uint32_t end) {
  const Signature& signature = theory.signature();
  certifier::Ledger& ledger = theory.ledger();
  absl::flat_hash_map<ConstantId, ConstantId> aliases;
  for (auto& [kind, first, second, claim] : decode_over(bytes, signature).events) {
    if (kind == Event::Kind::Edge) ledger.subordination.add(first, second);
    if (kind == Event::Kind::Alias) theory.add_alias(first, aliases[first] = second);
    if (claim) theory.add(std::move(claim->assertion), claim->status, std::move(claim->pack));
  }
  while (ledger.declared() < std::min(end, signature.size())) {
    const ConstantId id{ledger.declared()};
    const auto alias = aliases.find(id);
    const ConstantId family =
        alias != aliases.end() ? alias->second : theory.environment().scope.family_of(id);
    ledger.restore_next(signature[id].role == Role::Object && family != ConstantId::None
                            ? std::optional(family)
                            : std::nullopt);
  }
}

std::vector<Journal::Entry> Journal::claims_in(std::string_view bytes, const Signature& signature) {
  std::vector<Entry> entries;
  for (Event& event : decode_over(bytes, signature).events) {
    if (event.claim) entries.push_back(std::move(*event.claim));
  }
  return entries;
}

std::string encode_assertion(const Assertion& assertion, const Signature& signature) {
  return encode_compact(assertion, signature);
}

std::string encode_splits(std::vector<std::uint32_t> splits, const Signature& signature) {
  return encode_compact(StoredSplits{std::move(splits)}, signature);
}

std::vector<std::uint32_t> decode_splits(std::string_view bytes) {
  return decode_compact<StoredSplits>(bytes, "proof",
                                      [](const Address&) { return ConstantId::None; })
      .choices;
}

}  // namespace metatheory
}  // namespace lfdb
