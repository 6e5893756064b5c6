#include "check/excerpt.h"

#include <bitset>

#include "store/pack.h"

namespace lfdb {
namespace {

using NameSet = absl::flat_hash_set<std::string_view, NameHash>;

// It is asked about every name of the library, and nearly always one bit tells that it lacks it.
class FingerprintSet {
 public:
  explicit FingerprintSet(const NameSet& names) {
    for (const std::string_view name : names) {
      all_.insert(fingerprint_of(name));
      filter_.set(fingerprint_of(name) % filter_.size());
    }
  }
  bool contains(std::uint32_t fingerprint) const {
    return filter_[fingerprint % filter_.size()] && all_.contains(fingerprint);
  }

 private:
  std::bitset<1 << 16> filter_;
  absl::flat_hash_set<std::uint32_t> all_;
};

}  // namespace

Excerpt::Excerpt(EarlierWork& earlier, std::span<const PassedUnit> units)
    : earlier_(earlier), units_(units) {
  for (std::size_t position = 0; position < units.size(); ++position) {
    positions_[units[position].unit] = position;
    any_fingerprint(units[position].additions, [&](std::uint32_t fingerprint) {
      adding_to_[fingerprint].push_back(position);
      return false;
    });
  }
}

bool Excerpt::choose(std::span<const std::string_view> names, std::size_t most) {
  choose_all_of(open(units_.size() - 1));
  if (!choose_named(names, most)) return false;
  while (!unfollowed_.empty()) {
    const Topic topic = unfollowed_.back();
    unfollowed_.pop_back();
    if (wanted_.size() > most || !follow(topic)) return false;
  }
  return true;
}

// A new declaration is numbered among the identical ones, so all that have its name are needed. The
// anonymous are too many, and only the last is taken.
bool Excerpt::choose_named(std::span<const std::string_view> names, std::size_t most) {
  NameSet sought(names.begin(), names.end());
  FingerprintSet fingerprints(sought);
  for (std::size_t position = units_.size(); position-- > 0 && wanted_.size() <= most;) {
    if (!any_fingerprint(units_[position].names,
                         [&](std::uint32_t one) { return fingerprints.contains(one); }))
      continue;
    const Summary& summary = open(position).summary;
    for (const Summary::Block& block : summary.blocks) {
      if (sought.contains(block.name)) want({block.name, true});
    }
    for (std::size_t i = summary.declarations.size(); i-- > 0;) {
      const Declared& declared = summary.declarations[i];
      if (!sought.contains(declared.name)) continue;
      want({declared.identity.address().view()});
      if (!is_anonymous(declared.name)) continue;
      sought.erase(declared.name);
      fingerprints = FingerprintSet(sought);
    }
  }
  return wanted_.size() <= most;
}

// With all its claims, it is known which of its families are frozen.
void Excerpt::choose_all_of(const Opened& unit) {
  for (const Declared& declared : unit.summary.declarations)
    want({declared.identity.address().view()});
  for (const Address& extended : extended_by(unit.summary, unit.theory)) want({extended.view()});
}

void Excerpt::want(const Topic& topic) {
  if (wanted_.contains(topic)) return;
  unfollowed_.push_back(kept(topic));
  wanted_.insert(unfollowed_.back());
}

// Once its own unit and those that add to it are open, `leads_to_` has all that it leads to.
bool Excerpt::follow(const Topic& topic) {
  if (!topic.is_block) {
    const Address constant = topic.address();
    const std::optional<std::size_t> position = position_of(constant);
    if (position) open(*position);
    const auto found = declared_.find(constant);
    if (found == declared_.end() || found->second.second == Role::Predicate) return false;
    for (const Address& used : addresses_in_pack(earlier_.meaning_pack(constant)))
      want({used.view()});
  }
  if (const auto found = adding_to_.find(fingerprint_of(topic.text)); found != adding_to_.end()) {
    for (const std::size_t position : found->second) open(position);
  }
  if (const auto found = leads_to_.find(topic); found != leads_to_.end()) {
    for (const Topic& next : found->second) want(next);
  }
  return true;
}

std::optional<std::size_t> Excerpt::position_of(const Address& constant) {
  if (const auto found = declared_.find(constant); found != declared_.end())
    return found->second.first;
  for (const RowId unit : earlier_.units_declaring(constant)) {
    if (const auto found = positions_.find(unit); found != positions_.end()) return found->second;
  }
  return std::nullopt;
}

const Excerpt::Opened& Excerpt::open(std::size_t position) {
  const auto [place, is_new] = opened_.try_emplace(position);
  Opened& opened = place->second;
  if (!is_new) return opened;
  opened.bytes = earlier_.summary_of(units_[position].unit);
  opened.summary = Summary::decode(opened.bytes);
  opened.theory = earlier_.theory_of(units_[position].unit);
  for (const Declared& declared : opened.summary.declarations) {
    const Address address = declared.identity.address();
    declared_[address] = {position, declared.role};
    if (declared.family) link({declared.family->view()}, {address.view()});
  }
  if (!opened.theory) return opened;
  metatheory::Journal::filter(
      opened.theory->journal, [&](const metatheory::Journal::Mentions& event) {
        const std::vector<Topic>& subjects = event.subjects;
        if (subjects.empty()) return false;
        // A ring, so that each subject leads to them all.
        for (std::size_t i = 0; subjects.size() > 1 && i < subjects.size(); ++i)
          link(subjects[i], subjects[(i + 1) % subjects.size()]);
        for (const Topic& other : event.others) link(subjects.front(), other);
        return false;
      });
  return opened;
}

void Excerpt::load(Environment& environment,
                   absl::FunctionRef<void(const TheoryRecord&)> replay) const {
  for (const auto& [position, opened] : opened_) {
    Summary part;
    opened.summary.in_order(
        [&](const Summary::Block& block) {
          if (wanted_.contains(Topic{block.name, true}))
            part.blocks.push_back(
                {block.name, static_cast<std::uint32_t>(part.declarations.size())});
        },
        [&](const Declared& declared) {
          if (has(declared.identity.address())) part.declarations.push_back(declared);
        });
    std::ranges::copy_if(opened.summary.notes, std::back_inserter(part.notes),
                         [&](const Summary::Note& note) { return has(note.subject); });
    part.add_to(environment);
    if (!opened.theory) continue;
    replay({"", metatheory::Journal::filter(
                    opened.theory->journal, [&](const metatheory::Journal::Mentions& event) {
                      return !event.subjects.empty() && wanted_.contains(event.subjects.front());
                    })});
  }
}

bool Excerpt::suffices_for(const Summary& summary, const std::optional<TheoryRecord>& theory) {
  // How a term is printed depends on names that the text need not have.
  if (!summary.warnings.empty()) return false;
  // An identical clause came with its family, but another anonymous declaration may be left out.
  const auto may_repeat = [&](const Declared& declared) {
    return is_anonymous(declared.name) && !(declared.role == Role::Object && declared.family) &&
           position_of(declared.identity.content);
  };
  if (std::ranges::any_of(summary.declarations, may_repeat)) return false;
  // A claim that is left out may have frozen a family. The last unit has none such.
  const auto may_be_frozen = [&](const Address& constant) {
    const std::optional<std::size_t> position = position_of(constant);
    return position && std::ranges::any_of(units_.first(units_.size() - 1).subspan(*position),
                                           &PassedUnit::has_claims);
  };
  return std::ranges::none_of(extended_by(summary, theory), may_be_frozen);
}

}  // namespace lfdb
