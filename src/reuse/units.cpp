// The reuse of units.
#include "reuse/claim_conditions.h"
#include "reuse/reuse.h"

namespace lfdb {

using reuse::Drift;
using reuse::UnitBrief;

Reuse::Reuse(Settings settings, WorkingLibrary& library, Memo& memo, Claims& claims)
    : settings_(std::move(settings)),
      environment_(library.environment),
      earlier_(library.earlier),
      surveyor_(memo.surveyor()),
      claims_(claims),
      recorder_(environment_, surveyor_) {
  memo.report_to(recorder_);
  if (settings_.explains)
    explainer_.emplace(library.database, settings_.library, settings_.options.checker);
  if (!claims.lag()) expected_ = earlier_.units_of_library(settings_.library);
}

void Reuse::inherit(RowId unit) {
  if (!is_in_step()) return;
  if (added_.empty() && expected_[next_] == unit) {
    ++next_;
  } else {
    added_.push_back(addition_of(unit));
  }
}

std::optional<RowId> Reuse::seal(UnitRecord& record, bool has_failed, bool must_be_read) {
  record.conditions = UnitBrief::encode(record, must_be_read);
  if (has_failed) lose_step();
  if (has_failed || (!must_be_read && !is_in_step())) return std::nullopt;
  Drift::Addition addition{record.summary.encode(), record.theory};
  for (const RowId unit : must_be_read ? earlier_.units_with(record.key) : std::vector<RowId>()) {
    if (earlier_.conditions_of(unit, record.key) != record.conditions ||
        addition_of(unit) != addition || earlier_.unit_is_tainted(unit))
      continue;
    inherit(unit);
    return unit;
  }
  if (is_in_step()) added_.push_back(std::move(addition));
  return std::nullopt;
}

Drift::Addition Reuse::addition_of(RowId unit) {
  return {earlier_.summary_of(unit), earlier_.theory_of(unit)};
}

std::optional<Reuse::StoredUnit> Reuse::find_unit(const Address& key) {
  std::optional<StoredUnit> found = pass_over(key);
  for (const RowId unit : found ? std::vector<RowId>() : earlier_.units_with(key)) {
    if ((found = test_in_full(unit, key))) break;
  }
  if (found) inherit(found->id);
  return found;
}

bool Reuse::is_always_read(const Address& key) {
  return std::ranges::any_of(earlier_.units_with(key), [&](RowId unit) {
    return UnitBrief::decode(earlier_.conditions_of(unit, key).value()).must_be_read;
  });
}

bool Reuse::rejoin_at(const Address& key) {
  const std::vector<RowId> candidates = earlier_.units_with(key);
  const auto found = std::ranges::find_first_of(std::span(expected_).subspan(next_), candidates);
  const auto place = static_cast<std::size_t>(std::to_address(found) - expected_.data());
  if (place == expected_.size()) return false;

  catch_up();
  std::vector<Drift::Addition> removed;
  while (next_ < place) removed.push_back(addition_of(expected_[next_++]));
  const std::vector<Drift::Addition> added = std::exchange(added_, {});
  // Without a theory of its own a unit may still add to that of a base, and nothing records what.
  const auto lacks_theory = [this](const Drift::Addition& unit) {
    return claims_.are_proved() && !unit.theory;
  };
  if (std::ranges::any_of(removed, lacks_theory) || std::ranges::any_of(added, lacks_theory) ||
      !drift_.absorb(removed, added, claims_.theory()))
    lose_step();
  return is_in_step();
}

// With claims off a unit has no conditions on the theory, so it is read again if that has claims.
bool Reuse::has_claims_to_respect() {
  return !claims_.are_proved() && claims_.theory().now().facts > 0;
}

std::optional<Reuse::StoredUnit> Reuse::pass_over(const Address& key) {
  if (!is_in_step() || has_claims_to_respect()) return std::nullopt;
  std::optional<std::string> stored =
      added_.empty() ? earlier_.conditions_of(expected_[next_], key) : std::nullopt;
  if (!stored && rejoin_at(key)) stored = earlier_.conditions_of(expected_[next_], key);
  if (!stored) return std::nullopt;
  const RowId unit = expected_[next_];
  const UnitBrief brief = UnitBrief::decode(*stored);
  if (brief.must_be_read || brief.asks_oracles || (settings_.options.refresh && brief.searches) ||
      drift_.touches(brief))
    return std::nullopt;
  unloaded_.push_back(unit);
  unloaded_declarations_ += brief.declarations;
  StoredUnit found{unit, brief.lines, brief.declarations, brief.claims};
  if (brief.has_warnings) found.warnings = Summary::decode(earlier_.summary_of(unit)).warnings;
  return found;
}

std::optional<Reuse::StoredUnit> Reuse::test_in_full(RowId unit, const Address& key) {
  const std::string stored = earlier_.conditions_of(unit, key).value();
  const UnitBrief brief = UnitBrief::decode(stored);
  if (brief.must_be_read || (settings_.options.refresh && (brief.asks_oracles || brief.searches)))
    return std::nullopt;
  catch_up();
  if (!hold(Conditions::decode(brief.conditions))) return std::nullopt;
  const auto [bytes, theory] = addition_of(unit);
  Summary summary = Summary::decode(bytes);
  if (!summary.fits(environment_.signature) ||
      (summary.has_verdicts && earlier_.unit_is_tainted(unit)) || has_claims_to_respect() ||
      (claims_.are_proved() &&
       !(theory && reuse::theory_conditions_hold(claims_.theory(), theory->conditions))))
    return std::nullopt;
  summary.add_to(environment_);
  claims_.add_unit(bytes);
  if (theory) metatheory::Journal::replay(theory->journal, claims_.theory());
  return StoredUnit{unit,
                    brief.lines,
                    brief.declarations,
                    brief.claims,
                    std::move(summary.warnings),
                    std::move(summary.assumed)};
}

bool Reuse::hold(const Conditions& conditions) const {
  return conditions.observations.empty() ||
         surveyor_.of(conditions.observations) == conditions.findings;
}

void Reuse::catch_up() {
  const std::size_t declarations = std::exchange(unloaded_declarations_, 0);
  if (unloaded_.size() > 1) environment_.reserve(environment_.signature.size() + declarations);
  for (const RowId unit : std::exchange(unloaded_, {})) {
    const auto [summary, theory] = addition_of(unit);
    Summary::decode(summary).add_to(environment_);
    if (theory) metatheory::Journal::replay(theory->journal, claims_.theory());
  }
}

}  // namespace lfdb
