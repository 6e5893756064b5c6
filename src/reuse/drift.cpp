#include "reuse/drift.h"

#include <algorithm>
#include <deque>
#include <set>

#include "metatheory/journal.h"
#include "reuse/claim_conditions.h"
#include "store/archive.h"

namespace lfdb::reuse {
namespace {

// Consecutive units, as those after them see them.
struct Run {
  using Event = metatheory::Journal::Event;
  // What it says of constants that both runs have, apart from their clauses.
  struct Shared {
    std::vector<Summary::Note> notes;
    std::set<std::pair<ConstantId, ConstantId>> edges;
    std::set<std::pair<ConstantId, ConstantId>> aliases;  // clause, family
    std::vector<std::tuple<Assertion, Claim::Status, std::string>> claims;

    friend bool operator==(const Shared&, const Shared&) = default;
  };
  // A block has only its name.
  struct Binder {
    Declared declared;
    bool is_block = false;

    friend bool operator==(const Binder&, const Binder&) = default;
  };

  explicit Run(std::span<const Drift::Addition> given) : units(given) {
    for (const Drift::Addition& unit : units) {
      summaries.emplace_back(Summary::decode(unit.summary))
          .in_order(
              [&](const Summary::Block& block) {
                binders.push_back({{block.name}, true});
              },
              [&](const Declared& declared) {
                binders.push_back({declared});
                own.insert(declared.identity.address());
              });
    }
  }

  // Leaves out what it says of its own constants alone: only a unit that is touched by their
  // coming or going can see that. False if it has a thaw: without one, the frozen families are
  // those below a claim, whenever the edges came.
  bool read_shared(AddressTable& table) {
    for (const Summary& summary : summaries)
      std::ranges::copy_if(summary.notes, std::back_inserter(shared.notes),
                           [&](const Summary::Note& note) { return !own.contains(note.subject); });
    const auto number = [&](const Address& address) { return table.number(address); };
    const auto is_own = [&](ConstantId id) { return own.contains(table[id]); };
    for (const Drift::Addition& unit : units) {
      if (!unit.theory) continue;
      for (const Event& event : metatheory::Journal::decode(unit.theory->journal, number).events) {
        const auto& [kind, first, second, claim] = event;
        const Directive directive = claim ? claim->assertion.directive : Directive::Subord;
        if (directive == Directive::Thaw) return false;
        if (directive != Directive::Block && std::ranges::all_of(event.subjects(), is_own)) {
          has_own_claims = has_own_claims || claim;
        } else if (claim) {
          shared.claims.emplace_back(claim->assertion.unnamed(), claim->status, claim->pack);
        } else {
          (kind == Event::Kind::Edge ? shared.edges : shared.aliases).emplace(first, second);
        }
      }
    }
    return true;
  }

  std::span<const Drift::Addition> units;
  absl::flat_hash_set<Address> own;  // the constants that the other run lacks
  std::deque<Summary> summaries;
  std::vector<Binder> binders;
  Shared shared;
  bool has_own_claims = false;
};

}  // namespace

bool Drift::absorb(std::span<const Addition> removed, std::span<const Addition> added,
                   const metatheory::Theory& theory) {
  const Signature& signature = theory.signature();
  Run before(removed);
  Run after(added);
  absl::erase_if(before.own,
                 [&](const Address& constant) { return after.own.erase(constant) > 0; });
  // A family that has moved is in both libraries, and later units may pass on what is below it.
  for (const Run* run : {&before, &after}) {
    for (const auto& [declared, is_block] : run->binders) {
      if (is_block || !is_family(declared.role)) continue;
      const Address family = declared.identity.address();
      if (run->own.contains(family) && !unmatched_.insert(family).second) return false;
    }
  }
  AddressTable table;
  if (!before.read_shared(table) || !after.read_shared(table) || before.shared != after.shared ||
      before.has_own_claims)
    return false;
  if (after.has_own_claims) {
    const auto is_new = [&](ConstantId subject) {
      return after.own.contains(signature[subject].address);
    };
    for (const ConstantId family : theory.frozen_by_claims_on(is_new))
      frozen_.insert(fingerprint_of(address_of(signature, family).view()));
  }

  // What lies between a common start and a common end counts as changed, since its order may be.
  std::span old_middle(before.binders);
  std::span new_middle(after.binders);
  const auto both_remain = [&] { return !old_middle.empty() && !new_middle.empty(); };
  while (both_remain() && old_middle.front() == new_middle.front()) {
    old_middle = old_middle.subspan(1);
    new_middle = new_middle.subspan(1);
  }
  while (both_remain() && old_middle.back() == new_middle.back()) {
    old_middle = old_middle.first(old_middle.size() - 1);
    new_middle = new_middle.first(new_middle.size() - 1);
  }
  for (const auto& middle : {old_middle, new_middle}) {
    for (const auto& [declared, is_block] : middle) {
      fingerprints_.insert(fingerprint_of(declared.name));
      if (is_block) continue;
      fingerprints_.insert(fingerprint_of(declared.identity.content.view()));
      fingerprints_.insert(fingerprint_of(declared.identity.address().view()));
      if (declared.family) fingerprints_.insert(fingerprint_of(declared.family->view(), true));
    }
  }
  for (const auto& [clause, family] : after.shared.aliases) {
    if (fingerprints_.contains(fingerprint_of(table[clause].view())))
      fingerprints_.insert(fingerprint_of(table[family].view(), true));
  }
  return true;
}

bool Drift::touches(const UnitBrief& unit) const {
  if (fingerprints_.empty()) return false;
  return std::ranges::any_of(unit.observed,
                             [this](auto one) { return fingerprints_.contains(one); }) ||
         std::ranges::any_of(unit.extended, [this](auto one) { return frozen_.contains(one); });
}

}  // namespace lfdb::reuse
