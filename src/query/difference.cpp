#include "query/difference.h"

#include <list>

namespace lfdb {
namespace {

// Pairs the items that have one key, in order. Those of `after` come first.
template <typename Item>
std::vector<Change<Item>> paired(const std::vector<Item>& before, const std::vector<Item>& after,
                                 auto old_key, auto new_key) {
  absl::flat_hash_map<std::string_view, std::list<std::size_t>> waiting;
  for (std::size_t i = 0; i < before.size(); ++i) waiting[old_key(before[i])].push_back(i);
  std::vector<bool> taken(before.size());
  std::vector<Change<Item>> changes;
  for (const Item& item : after) {
    Change<Item>& change = changes.emplace_back(Change<Item>{std::nullopt, item});
    std::list<std::size_t>& candidates = waiting[new_key(item)];
    if (candidates.empty()) continue;
    change.before = before[candidates.front()];
    taken[candidates.front()] = true;
    candidates.pop_front();
  }
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (!taken[i]) changes.push_back({before[i], std::nullopt});
  }
  return changes;
}

std::vector<ConstantId> only_in(const Library& library, const Library& other) {
  std::vector<ConstantId> ids;
  for (std::uint32_t i = 0; i < library.size(); ++i) {
    if (!other.declares(library.environment().signature[ConstantId{i}].address))
      ids.push_back(ConstantId{i});
  }
  return ids;
}

std::vector<VerdictRow> verdicts_only_in(Library& library, Library& other) {
  const std::vector<RowId> others = Graph(other).verdicts();
  std::vector<VerdictRow> verdicts;
  for (const RowId id : Graph(library).verdicts()) {
    if (!std::ranges::binary_search(others, id))
      verdicts.push_back(relied_verdict(library.database(), id));
  }
  return verdicts;
}

}  // namespace

std::vector<Change<ConstantId>> changed_declarations(Library& before, Library& after) {
  const Signature& then = before.environment().signature;
  const Signature& now = after.environment().signature;
  std::vector<Change<ConstantId>> changes = paired(
      only_in(before, after), only_in(after, before), [&](ConstantId id) { return then[id].name; },
      [&](ConstantId id) { return now[id].name; });
  before.declarations();
  for (Change<ConstantId>& change : changes) {
    if (!change.before || !change.after) continue;
    const std::int64_t wording = before.declaration(*change.before).wording;
    change.what = wording != 0 && wording == after.declaration(*change.after).wording ? "dependency"
                                                                                      : "statement";
  }
  for (const DeclarationRow& row : after.declarations()) {
    const ConstantId id = Library::constant_of(row);
    if (now[id].role != Role::Theorem || !before.declares(now[id].address)) continue;
    const ConstantId old = then.find(now[id].address);
    if (before.declaration(old).derivation != row.derivation &&
        before.terms_of(old).proof_pack != after.terms_of(id).proof_pack) {
      changes.push_back({old, id, "proof"});
    }
  }
  std::ranges::stable_sort(
      changes, {}, [](const auto& change) { return change.after.value_or(ConstantId::None); });
  return changes;
}

std::vector<Change<VerdictRow>> changed_verdicts(Library& before, Library& after) {
  const auto judgement = [](const VerdictRow& verdict) { return verdict.key.judgement.view(); };
  return paired(verdicts_only_in(before, after), verdicts_only_in(after, before), judgement,
                judgement);
}

std::vector<Change<ClaimRow>> changed_claims(Library& before, Library& after) {
  struct Keyed {
    ClaimRow claim;
    std::string whole;
    std::string subject;
  };
  const auto claims_of = [](Library& library) {
    std::vector<Keyed> all;
    Graph graph(library);
    for (const ClaimRow& claim : graph.claims()) {
      std::string subject = claim.directive;
      for (const ConstantId id : claim.families)
        subject.append(" ").append(library.environment().signature[id].name);
      std::string whole = claim.status + claim.text;
      all.push_back({claim, std::move(whole), std::move(subject)});
    }
    return all;
  };
  const auto whole = [](const Keyed& keyed) -> std::string_view { return keyed.whole; };
  const auto subject = [](const Keyed& keyed) -> std::string_view { return keyed.subject; };
  std::vector<Keyed> removed;
  std::vector<Keyed> added;
  for (const Change<Keyed>& change : paired(claims_of(before), claims_of(after), whole, whole)) {
    if (!change.after) removed.push_back(*change.before);
    if (!change.before) added.push_back(*change.after);
  }
  std::vector<Change<ClaimRow>> changes;
  for (const Change<Keyed>& change : paired(removed, added, subject, subject)) {
    changes.push_back({change.before ? std::optional(change.before->claim) : std::nullopt,
                       change.after ? std::optional(change.after->claim) : std::nullopt});
  }
  return changes;
}

}  // namespace lfdb
