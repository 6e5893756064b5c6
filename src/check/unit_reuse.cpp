#include "check/unit_reuse.h"

#include <algorithm>

#include "twelf/parts.h"

namespace lfdb {
namespace {

// Choosing a constant for an excerpt costs as much as loading many, so a large one is given up.
constexpr std::size_t kSmallExcerpt = 2000;
constexpr std::size_t kLoadsForEachChosen = 50;
constexpr std::size_t kBytesServedBeyond = 24 << 10;

}  // namespace

UnitReuse::UnitReuse(CheckState& state, ClaimQueue& claims, bool may_excerpt)
    : state_(state), earlier_(state.library.earlier), claims_(claims), may_excerpt_(may_excerpt) {
  if (claims.has_mirror()) return;  // no snapshot is this checker's, and drafts are finished late
  expected_ = earlier_.units_of_library(state.options.library);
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
  if (excerpt_ &&
      (draft.has_failed || !excerpt_->suffices_for(draft.record.summary, draft.record.theory)))
    throw ExcerptFallsShort();
  if (draft.has_failed) lose_step();
  if (is_in_step()) added_.push_back({draft.record.summary.encode(), draft.record.theory});
}

Drift::Addition UnitReuse::addition_of(RowId unit) {
  return {earlier_.summary_of(unit), earlier_.theory_of(unit)};
}

std::optional<UnitReuse::Found> UnitReuse::find(const Address& key, const Text& text) {
  std::optional<Found> found = find_in_step(key);
  for (const RowId unit : found ? std::vector<RowId>() : earlier_.units_with(key)) {
    found = try_unit(unit, key, text);
    if (found) break;
  }
  if (found) follow(found->unit);
  return found;
}

bool UnitReuse::rejoin_at(const Address& key) {
  const std::vector<RowId> candidates = earlier_.units_with(key);
  if (candidates.empty()) return false;
  const auto place = static_cast<std::size_t>(
      std::find_first_of(expected_.begin() + static_cast<std::ptrdiff_t>(next_), expected_.end(),
                         candidates.begin(), candidates.end()) -
      expected_.begin());
  if (place == expected_.size()) return false;

  if (!unloaded_.empty()) catch_up();
  std::vector<Drift::Addition> removed;
  while (next_ < place) removed.push_back(addition_of(expected_[next_++]));
  const std::vector<Drift::Addition> added = std::exchange(added_, {});
  // Without a theory of its own a unit may still add to that of a base, and nothing records what.
  const auto lacks_theory = [this](const Drift::Addition& unit) {
    return claims_.is_on() && !unit.theory;
  };
  if (std::ranges::any_of(removed, lacks_theory) || std::ranges::any_of(added, lacks_theory) ||
      !drift_.absorb(removed, added, claims_.settled().theory()))
    lose_step();
  return is_in_step();
}

std::optional<UnitReuse::Found> UnitReuse::find_in_step(const Address& key) {
  if (!is_in_step() || !claims_.settled().can_replay()) return std::nullopt;
  std::optional<std::string> stored =
      added_.empty() ? earlier_.conditions_of(expected_[next_], key) : std::nullopt;
  if (!stored && rejoin_at(key)) stored = earlier_.conditions_of(expected_[next_], key);
  if (!stored) return std::nullopt;
  const RowId unit = expected_[next_];
  const UnitBrief brief = UnitBrief::decode(*stored);
  if (brief.asks_oracles || (state_.options.refresh && brief.searches) || drift_.touches(brief))
    return std::nullopt;
  state_.report.reused += brief.declarations;
  state_.count_claims(brief.claims);
  unloaded_.push_back({unit});
  may_excerpt_ = may_excerpt_ && !brief.reads_everything;
  if (may_excerpt_)
    unloaded_.back() = {unit, std::string(brief.names), std::string(brief.additions),
                        brief.claims != decltype(brief.claims){}};
  if (!brief.has_warnings) return Found{unit, brief.lines};
  return Found{unit, brief.lines, Summary::decode(earlier_.summary_of(unit)).warnings};
}

std::optional<UnitReuse::Found> UnitReuse::try_unit(RowId unit, const Address& key,
                                                    const Text& text) {
  const std::string stored = earlier_.conditions_of(unit, key).value();
  const UnitBrief brief = UnitBrief::decode(stored);
  if (state_.options.refresh && (brief.asks_oracles || brief.searches)) return std::nullopt;
  catch_up_for(text);
  if (!state_.memo.dependencies().hold(Conditions::decode(brief.conditions))) return std::nullopt;
  const std::string bytes = earlier_.summary_of(unit);
  Summary summary = Summary::decode(bytes);
  std::optional<TheoryRecord> theory;
  if (!summary.fits(state_.library.environment.signature) ||
      (summary.has_verdicts && earlier_.unit_is_tainted(unit)) ||
      !claims_.settled().allows_reuse(unit, theory)) {
    return std::nullopt;
  }
  if (excerpt_ && !excerpt_->suffices_for(summary, theory)) throw ExcerptFallsShort();
  summary.add_to(state_.library.environment);
  if (claims_.has_mirror())
    claims_.mirror(
        [bytes](LazyLibrary& mirror) { Summary::decode(bytes).add_to(mirror.environment); });
  if (theory) claims_.settled().replay(*theory);
  state_.count_reused(summary);
  return Found{unit, brief.lines, std::move(summary.warnings)};
}

void UnitReuse::catch_up_for(const Text& text) {
  if (std::exchange(may_excerpt_, false) && load_excerpt(text)) return;
  const bool is_served = excerpt_ && unloaded_.empty() && text.source == served_.source &&
                         text.part.end <= served_.part.end;
  if (!is_served) catch_up();
}

// An edit may move a cut or touch the next part, so the excerpt is for some more of the file.
bool UnitReuse::load_excerpt(const Text& text) {
  const std::size_t declarations = state_.report.declarations();
  if (unloaded_.empty() || declarations < state_.options.fewest_to_excerpt) return false;
  const std::string_view whole = text.source->text();
  const auto end = static_cast<std::uint32_t>(
      std::min(whole.find('\n', text.part.end + kBytesServedBeyond), whole.size()));
  served_ = {text.source, {text.part.begin, end}};
  const std::optional<std::vector<std::string_view>> names =
      twelf::names_in(whole.substr(text.part.begin, end - text.part.begin));
  if (!names) return false;
  excerpted_.swap(unloaded_);
  if (!excerpt_.emplace(earlier_, excerpted_)
           .choose(*names, kSmallExcerpt + declarations / kLoadsForEachChosen)) {
    excerpt_.reset();
    excerpted_.swap(unloaded_);
    return false;
  }
  excerpt_->load(state_.library.environment,
                 [this](const TheoryRecord& theory) { claims_.settled().replay(theory); });
  return true;
}

void UnitReuse::catch_up() {
  if (excerpt_) throw ExcerptFallsShort();
  may_excerpt_ = false;
  Environment& environment = state_.library.environment;
  if (unloaded_.size() > 1) environment.reserve(state_.report.declarations());
  for (const PassedUnit& passed : std::exchange(unloaded_, {})) {
    const RowId unit = passed.unit;
    Summary::decode(earlier_.summary_of(unit)).add_to(environment);
    if (const std::optional<TheoryRecord> theory = earlier_.theory_of(unit))
      claims_.settled().replay(*theory);
  }
}

}  // namespace lfdb
