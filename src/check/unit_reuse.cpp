#include "check/unit_reuse.h"

#include <algorithm>

#include "store/snapshots.h"

namespace lfdb {
namespace {

bool asks_oracles(const Conditions& conditions) {
  return std::ranges::any_of(conditions.observations, [](const Observation& observation) {
    return observation.kind == Observation::Kind::Binding ||
           observation.kind == Observation::Kind::Clauses;
  });
}

}  // namespace

UnitReuse::UnitReuse(CheckState& state, ClaimChecker& claims)
    : state_(state), earlier_(state.library.earlier), claims_(claims) {
  Database& database = state.library.database;
  const std::optional<LibraryRow> last = find_library(database, state.options.library);
  if (!last || !last->snapshot) return;
  for (const PlacedUnit& placed : units_of(database, last->id, *last->snapshot))
    expected_.push_back(placed.unit);
}

void UnitReuse::follow(RowId unit) {
  if (expected_.empty() || expected_.front() != unit) return expected_.clear();
  expected_.pop_front();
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

std::optional<UnitReuse::Found> UnitReuse::find_in_step(const Address& key) {
  if (expected_.empty() || !claims_.can_replay()) return std::nullopt;
  const RowId unit = expected_.front();
  const std::optional<std::string> conditions = earlier_.conditions_of(unit, key);
  if (!conditions || asks_oracles(Conditions::decode(*conditions))) return std::nullopt;
  std::string bytes = earlier_.summary_of(unit);
  Summary summary = Summary::decode(bytes);
  if (summary.has_verdicts) return std::nullopt;
  state_.count_reused(summary);
  unloaded_.emplace_back(unit, std::move(bytes));
  return Found{unit, std::move(summary.warnings)};
}

std::optional<UnitReuse::Found> UnitReuse::try_unit(RowId unit,
                                                    std::string_view stored_conditions) {
  catch_up();
  const Conditions conditions = Conditions::decode(stored_conditions);
  if ((state_.options.refresh && asks_oracles(conditions)) ||
      !state_.memo.dependencies().hold(conditions))
    return std::nullopt;
  const std::string bytes = earlier_.summary_of(unit);
  Summary summary = Summary::decode(bytes);
  std::optional<TheoryRecord> theory;
  if (!summary.fits(state_.library.environment.signature) ||
      (summary.has_verdicts && earlier_.unit_is_tainted(unit)) ||
      !claims_.allows_reuse(unit, theory)) {
    return std::nullopt;
  }
  summary.add_to(state_.library.environment);
  if (theory) claims_.replay(*theory);
  state_.count_reused(summary);
  return Found{unit, std::move(summary.warnings)};
}

void UnitReuse::catch_up() {
  Environment& environment = state_.library.environment;
  if (!std::exchange(has_reserved_, true))
    environment.reserve(size_of_library(state_.library.database, state_.options.library));
  for (const auto& [unit, summary] : std::exchange(unloaded_, {})) {
    Summary::decode(summary).add_to(environment);
    if (const std::optional<TheoryRecord> theory = earlier_.theory_of(unit))
      claims_.replay(*theory);
  }
}

void UnitReuse::diverge() {
  catch_up();
  expected_.clear();
}

}  // namespace lfdb
