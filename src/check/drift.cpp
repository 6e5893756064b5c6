#include "check/drift.h"

#include <algorithm>
#include <deque>

#include "metatheory/journal.h"

namespace lfdb {
namespace {

// Consecutive units, as those after them see them.
struct Run {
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
  // coming or going can see that. False if its effect on the theory cannot be compared.
  bool read_shared(const Signature& signature) {
    for (const Summary& summary : summaries)
      std::ranges::copy_if(summary.notes, std::back_inserter(notes),
                           [&](const Summary::Note& note) { return !own.contains(note.subject); });
    const auto is_own = [&](const Address& constant) { return own.contains(constant); };
    return std::ranges::all_of(units, [&](const Drift::Addition& unit) {
      return !unit.theory ||
             metatheory::Journal::add_effect(unit.theory->journal, signature, is_own, effect);
    });
  }

  std::span<const Drift::Addition> units;
  absl::flat_hash_set<Address> own;  // the constants that the other run lacks
  std::deque<Summary> summaries;
  std::vector<Binder> binders;
  std::vector<Summary::Note> notes;
  metatheory::Journal::Effect effect;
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
  if (!before.read_shared(signature) || !after.read_shared(signature) ||
      before.notes != after.notes || before.effect.shared != after.effect.shared ||
      before.effect.has_own_claims)
    return false;
  if (after.effect.has_own_claims) {
    const auto is_new = [&](ConstantId subject) {
      return after.own.contains(signature[subject].address);
    };
    for (const ConstantId family : theory.frozen_by_claims_on(is_new))
      frozen_.insert(fingerprint_of(signature[family].address.view()));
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
  for (const auto& [clause, family] : after.effect.shared.aliases) {
    if (fingerprints_.contains(fingerprint_of(signature[clause].address.view())))
      fingerprints_.insert(fingerprint_of(signature[family].address.view(), true));
  }
  return true;
}

bool Drift::touches(const UnitBrief& unit) const {
  if (fingerprints_.empty()) return false;
  return unit.reads_everything ||
         any_fingerprint(unit.fingerprints,
                         [this](std::uint32_t one) { return fingerprints_.contains(one); }) ||
         any_fingerprint(unit.additions,
                         [this](std::uint32_t one) { return frozen_.contains(one); });
}

}  // namespace lfdb
