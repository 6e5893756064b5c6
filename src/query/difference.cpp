#include "query/difference.h"

#include <list>

#include <fmt/core.h>

#include "analysis/families.h"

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

// Finds the old version of each declaration whose address is new. A name that is anonymous or
// repeated does not identify one, so such declarations must also be of the same family.
class Ancestry {
 public:
  Ancestry(Library& before, Library& after)
      : before_(before),
        after_(after),
        removed_(only_in(before, after)),
        added_(only_in(after, before)) {
    for (Library* library : {&before, &after}) {
      absl::flat_hash_set<std::string_view> seen;
      for (const DeclarationRow& row : library->declarations()) {
        const std::string_view name =
            library->environment().signature[Library::constant_of(row)].name;
        if (is_anonymous(name) || !seen.insert(name).second) ambiguous_.emplace(name);
      }
    }
    // Families are first, since their clauses follow them. An unedited text is the best match.
    for (const Pass pass :
         {Pass{true, true}, Pass{true, false}, Pass{false, true}, Pass{false, false}})
      match(pass);
  }

  std::vector<Change<ConstantId>> changes() const {
    std::vector<Change<ConstantId>> changes;
    for (const ConstantId id : added_) {
      const auto old = old_of_.find(id);
      changes.push_back({old == old_of_.end() ? std::nullopt : std::optional(old->second), id});
    }
    for (const ConstantId id : removed_) {
      if (!taken_.contains(id)) changes.push_back({id, std::nullopt});
    }
    return changes;
  }

 private:
  struct Pass {
    bool only_families;
    bool by_wording;
  };
  struct Keyed {
    ConstantId id;
    std::string key;
  };

  // By its id in the old library, if that has a version of it. Empty if there is no family.
  std::string family_key(Library& library, ConstantId id) const {
    const Signature& signature = library.environment().signature;
    const Role role = signature[id].role;
    if (role != Role::Object && role != Role::Definition && role != Role::Theorem) return "";
    const ConstantId family = clause_family(signature, signature.classifier(id));
    if (family == ConstantId::None) return "";
    if (&library == &before_) return std::to_string(index_of(family));
    if (before_.declares(signature[family].address))
      return std::to_string(
          index_of(before_.environment().signature.find(signature[family].address)));
    const auto old = old_of_.find(family);
    return old == old_of_.end() ? "new" : std::to_string(index_of(old->second));
  }

  std::vector<Keyed> unmatched(Library& library, Pass pass) const {
    const bool is_old = &library == &before_;
    std::vector<Keyed> list;
    for (const ConstantId id : is_old ? removed_ : added_) {
      const Role role = library.environment().signature[id].role;
      if ((is_old ? taken_.contains(id) : old_of_.contains(id)) ||
          (pass.only_families && !is_family(role)))
        continue;
      const std::string name(library.environment().signature[id].name);
      list.push_back(
          {id, fmt::format("{} {} {}", pass.by_wording ? library.declaration(id).wording : 0,
                           ambiguous_.contains(name) ? family_key(library, id) : "", name)});
    }
    return list;
  }

  void match(Pass pass) {
    const auto key = [](const Keyed& keyed) -> std::string_view { return keyed.key; };
    for (const Change<Keyed>& change :
         paired(unmatched(before_, pass), unmatched(after_, pass), key, key)) {
      if (!change.before || !change.after) continue;
      old_of_[change.after->id] = change.before->id;
      taken_.insert(change.before->id);
    }
  }

  Library& before_;
  Library& after_;
  std::vector<ConstantId> removed_;
  std::vector<ConstantId> added_;
  absl::flat_hash_set<std::string> ambiguous_;
  absl::flat_hash_map<ConstantId, ConstantId> old_of_;
  absl::flat_hash_set<ConstantId> taken_;  // the values of `old_of_`
};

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
  std::vector<Change<ConstantId>> changes = Ancestry(before, after).changes();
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
