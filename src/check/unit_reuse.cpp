#include "check/unit_reuse.h"

#include <algorithm>

namespace lfdb {

UnitReuse::UnitReuse(CheckState& state, ClaimQueue& claims)
    : state_(state), earlier_(state.library.earlier), claims_(claims) {
  if (claims.has_mirror()) return;  // no snapshot is this checker's, and drafts are finished late
  for (const auto& [unit, key] : earlier_.units_of_library(state.options.library)) {
    places_[key].push_back(expected_.size());
    expected_.push_back(unit);
  }
}

void UnitReuse::follow(RowId unit) {
  if (!is_in_step()) return;
  if (added_.empty() && expected_[next_] == unit) {
    ++next_;
  } else {
    added_.push_back(addition_of(unit));
  }
}

void UnitReuse::follow(const UnitDraft& draft) {
  if (draft.has_failed) lose_step();
  if (is_in_step()) added_.push_back({draft.record.summary.encode(), draft.record.theory});
}

Drift::Addition UnitReuse::addition_of(RowId unit) {
  return {earlier_.summary_of(unit), earlier_.theory_of(unit)};
}

std::optional<UnitReuse::Found> UnitReuse::find(const Address& key) {
  std::optional<Found> found = find_in_step(key);
  if (!found) {
    earlier_.find_units(key, [&](RowId unit, std::string_view conditions) {
      found = try_unit(unit, conditions);
      return found.has_value();
    });
  }
  if (found) follow(found->unit);
  return found;
}

bool UnitReuse::rejoin_at(const Address& key) {
  const auto places = places_.find(key);
  if (places == places_.end()) return false;
  const auto place = std::ranges::lower_bound(places->second, next_);
  if (place == places->second.end()) return false;
  if (*place == next_ && added_.empty()) return true;

  catch_up();
  std::vector<Drift::Addition> removed;
  while (next_ < *place) removed.push_back(addition_of(expected_[next_++]));
  const std::vector<Drift::Addition> added = std::exchange(added_, {});
  // Without a theory of its own a unit may still add to that of a base, and nothing records what.
  const auto lacks_theory = [this](const Drift::Addition& unit) {
    return claims_.is_on() && !unit.theory;
  };
  if (std::ranges::any_of(removed, lacks_theory) || std::ranges::any_of(added, lacks_theory) ||
      !drift_.absorb(removed, added, state_.library.environment.signature))
    lose_step();
  return is_in_step();
}

std::optional<UnitReuse::Found> UnitReuse::find_in_step(const Address& key) {
  if (!is_in_step() || !claims_.settled().can_replay() || !rejoin_at(key)) return std::nullopt;
  const RowId unit = expected_[next_];
  const std::string stored = earlier_.conditions_of(unit);
  const UnitBrief brief = UnitBrief::decode(stored);
  if (brief.asks_oracles || (state_.options.refresh && brief.searches) || drift_.touches(brief))
    return std::nullopt;
  state_.report.reused += brief.declarations;
  state_.count_claims(brief.claims);
  unloaded_.push_back(unit);
  if (!brief.has_warnings) return Found{unit};
  return Found{unit, Summary::decode(earlier_.summary_of(unit)).warnings};
}

std::optional<UnitReuse::Found> UnitReuse::try_unit(RowId unit,
                                                    std::string_view stored_conditions) {
  const UnitBrief brief = UnitBrief::decode(stored_conditions);
  if (state_.options.refresh && (brief.asks_oracles || brief.searches)) return std::nullopt;
  catch_up();
  if (!state_.memo.dependencies().hold(Conditions::decode(brief.conditions))) return std::nullopt;
  const std::string bytes = earlier_.summary_of(unit);
  Summary summary = Summary::decode(bytes);
  std::optional<TheoryRecord> theory;
  if (!summary.fits(state_.library.environment.signature) ||
      (summary.has_verdicts && earlier_.unit_is_tainted(unit)) ||
      !claims_.settled().allows_reuse(unit, theory)) {
    return std::nullopt;
  }
  summary.add_to(state_.library.environment);
  if (claims_.has_mirror())
    claims_.mirror(
        [bytes](LazyLibrary& mirror) { Summary::decode(bytes).add_to(mirror.environment); });
  if (theory) claims_.settled().replay(*theory);
  state_.count_reused(summary);
  return Found{unit, std::move(summary.warnings)};
}

void UnitReuse::catch_up() {
  Environment& environment = state_.library.environment;
  if (unloaded_.size() > 1) environment.reserve(state_.report.declarations());
  for (const RowId unit : std::exchange(unloaded_, {})) {
    Summary::decode(earlier_.summary_of(unit)).add_to(environment);
    if (const std::optional<TheoryRecord> theory = earlier_.theory_of(unit))
      claims_.settled().replay(*theory);
  }
}

}  // namespace lfdb
