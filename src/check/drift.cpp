#include "check/drift.h"

#include <algorithm>
#include <deque>

#include <boost/endian/conversion.hpp>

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

  // False if its effect on the theory cannot be compared.
  bool read(std::span<const Drift::Addition> units, const Signature& signature) {
    return std::ranges::all_of(units, [&](const Drift::Addition& unit) {
      const Summary& summary = summaries.emplace_back(Summary::decode(unit.summary));
      auto block = summary.blocks.begin();
      for (std::size_t i = 0; i <= summary.declarations.size(); ++i) {
        for (; block != summary.blocks.end() && block->position <= i; ++block)
          binders.push_back({{block->name}, true});
        if (i < summary.declarations.size()) binders.push_back({summary.declarations[i]});
      }
      notes.insert(notes.end(), summary.notes.begin(), summary.notes.end());
      return !unit.theory ||
             metatheory::Journal::add_effect(unit.theory->journal, signature, effect);
    });
  }

  std::deque<Summary> summaries;
  std::vector<Binder> binders;
  std::vector<Summary::Note> notes;
  metatheory::Journal::Effect effect;
};

}  // namespace

bool Drift::absorb(std::span<const Addition> removed, std::span<const Addition> added,
                   const Signature& signature) {
  Run before;
  Run after;
  if (!before.read(removed, signature) || !after.read(added, signature) ||
      before.notes != after.notes || before.effect != after.effect)
    return false;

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
  for (const auto& [clause, family] : after.effect.aliases) {
    if (fingerprints_.contains(fingerprint_of(signature[clause].address.view())))
      fingerprints_.insert(fingerprint_of(signature[family].address.view(), true));
  }
  return true;
}

bool Drift::touches(const UnitBrief& unit) const {
  if (fingerprints_.empty()) return false;
  constexpr std::size_t kSize = sizeof(std::uint32_t);
  const auto* bytes = reinterpret_cast<const unsigned char*>(unit.fingerprints.data());
  for (std::size_t start = 0; start + kSize <= unit.fingerprints.size(); start += kSize) {
    if (fingerprints_.contains(boost::endian::load_little_u32(bytes + start))) return true;
  }
  return unit.reads_everything;
}

}  // namespace lfdb
