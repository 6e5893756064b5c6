#include "metatheory/coverage/search.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "metatheory/coverage/pattern_index.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

constexpr std::size_t kMostMissing = 20;
constexpr std::size_t kMostSplitsInARow = 2000;

class CaseSearch {
 public:
  CaseSearch(Proof& proof, Case& start, const CoverageProblem& problem)
      : proof_(proof), case_(start), problem_(problem) {}

  std::vector<std::string> missing;

  // While `is_guessing`, the splits are only an attempt to show a case empty, so the first part
  // that is not covered ends it, and is not worth a message.
  bool cover(std::vector<const Pattern*> viable, std::size_t level, bool is_guessing) {
    guard_stack();
    if (level > kMostSplitsInARow) throw OutOfFuel("the search for cases goes too deep");
    const bool is_possible = case_.apply_uniqueness();
    std::vector<std::uint32_t> obstacles;
    const bool is_done = !is_possible || is_covered(viable, obstacles);
    const std::optional<Split> split = proof_.replays ? replayed()
                                       : is_done      ? std::nullopt
                                                      : needed(obstacles);
    const bool must_guess = !proof_.replays && !is_done && !split;
    std::optional<Split> guess = must_guess ? finite() : std::nullopt;
    const bool had_reached = has_reached_;
    const absl::Cleanup restore = [&] { has_reached_ = had_reached; };
    if (must_guess && !guess && !std::exchange(has_reached_, true)) guess = like_a_unique_output();
    const std::optional<Split>& chosen = split ? split : guess;
    if (!proof_.replays) proof_.splits.push_back(chosen ? chosen->unknown + 1 : 0);
    if (proof_.trace) trace(level, chosen, is_possible);
    if (chosen && cover_parts(*chosen, viable, level, is_guessing || guess)) return true;
    if (!chosen && is_done) return true;
    if (!is_guessing && !split) missing.push_back(problem_.describe());
    return false;
  }

 private:
  struct Split {
    std::uint32_t unknown;
    std::vector<Case::Head> heads;  // those that do not clash
  };

  // Drops the patterns that no part of the case can match.
  bool is_covered(std::vector<const Pattern*>& viable, std::vector<std::uint32_t>& obstacles) {
    bool is_found = false;
    std::erase_if(viable, [&](const Pattern* pattern) {
      if (is_found) return false;
      const Matcher::Outcome outcome = case_.match(*pattern, obstacles);
      is_found = outcome == Matcher::Outcome::Instance;
      return outcome == Matcher::Outcome::Disjoint;
    });
    if (is_found || !problem_.patterns_of) return is_found;
    for (const Case::Instance& instance : case_.instances) {
      for (const Pattern& pattern : problem_.patterns_of(instance)) {
        if (case_.match(pattern, obstacles) == Matcher::Outcome::Instance) return true;
      }
    }
    return false;
  }

  bool cover_parts(const Split& split, const std::vector<const Pattern*>& viable, std::size_t level,
                   bool is_guessing) {
    const PatternIndex index(case_, split.unknown, viable);
    bool is_whole = true;
    for (const Case::Head& head : split.heads) {
      const Case::Mark before = case_.mark();
      case_.refine(split.unknown, head);
      is_whole = cover(index.for_head(head), level + 1, is_guessing) && is_whole;
      case_.undo(before);
      if (!is_whole && (is_guessing || missing.size() >= kMostMissing)) break;
    }
    return is_whole;
  }

  // None if some part has an equation that is not solved, since that part can be neither dropped
  // nor described. `accepts` sees each part, and may call the split off.
  std::optional<Split> split_of(std::uint32_t unknown, const std::function<bool()>& accepts = {}) {
    if (proof_.fuel-- == 0) throw OutOfFuel("the search for cases ran out of fuel");
    const std::optional<std::vector<Case::Head>> heads = case_.heads(unknown);
    if (!heads) return std::nullopt;
    Split split{unknown};
    for (const Case::Head& head : *heads) {
      const Case::Mark before = case_.mark();
      const Unknowns::Outcome outcome = case_.refine(unknown, head);
      const bool is_refused = outcome == Unknowns::Outcome::Stuck ||
                              (outcome == Unknowns::Outcome::Unified && accepts && !accepts());
      case_.undo(before);
      if (is_refused) return std::nullopt;
      if (outcome == Unknowns::Outcome::Unified) split.heads.push_back(head);
    }
    return split;
  }

  std::optional<Split> replayed() {
    const std::uint32_t choice =
        proof_.replayed < proof_.splits.size() ? proof_.splits[proof_.replayed++] : 0;
    return choice == 0 || choice > case_.unknowns.size() ? std::nullopt : split_of(choice - 1);
  }

  // The last unknown that a pattern needs split. Those in its type are often settled with it.
  std::optional<Split> needed(std::vector<std::uint32_t> obstacles) {
    std::ranges::sort(obstacles);
    obstacles.erase(std::unique(obstacles.begin(), obstacles.end()), obstacles.end());
    const std::vector<std::uint32_t> all =
        obstacles.size() > 1 ? case_.unknowns_in(case_.goal) : obstacles;
    for (std::size_t i = all.size(); i-- > 0;) {
      if (!std::ranges::binary_search(obstacles, all[i])) continue;
      if (std::optional<Split> split = split_of(all[i])) return split;
    }
    return std::nullopt;
  }

  // The split with the fewest parts, among those that bring in only unknowns of lower families.
  // There can be only so many such splits in a row.
  std::optional<Split> finite() {
    std::optional<Split> best;
    const std::vector<std::uint32_t> all = case_.unknowns_in(case_.goal);
    for (auto unknown = all.rbegin(); unknown != all.rend() && !(best && best->heads.empty());
         ++unknown) {
      const ConstantId family = case_.unknowns.family(*unknown);
      std::size_t parts = 0;
      std::optional<Split> split = split_of(*unknown, [&] {
        if (best && ++parts >= best->heads.size()) return false;
        const Term value = case_.unknowns[*unknown].value;
        const std::vector<std::uint32_t> inner = case_.unknowns_in({&value, 1});
        const auto is_own = [&](std::uint32_t other) {
          return case_.unknowns.family(other) == family;
        };
        return std::ranges::none_of(inner, is_own) &&
               std::ranges::none_of(inner, [&](std::uint32_t other) {
                 return proof_.theory.is_below(family, case_.unknowns.family(other));
               });
      });
      if (split) best = std::move(split);
    }
    return best;
  }

  // Twelf narrows such an input through the output, which is unsound. Libraries rely on it, and the
  // cases that it loses are often empty after one more split.
  std::optional<Split> like_a_unique_output() {
    for (const std::uint32_t unknown : case_.unknowns_in(case_.goal)) {
      const ConstantId family = case_.unknowns.family(unknown);
      if (std::ranges::count(problem_.outputs, family) > 0 &&
          !proof_.usable(family, Directive::Unique).empty())
        return split_of(unknown);
    }
    return std::nullopt;
  }

  void trace(std::size_t level, const std::optional<Split>& split, bool is_possible) {
    const std::string family =
        split ? proof_.wording.name(case_.unknowns.family(split->unknown)) : "";
    proof_.trace(
        level, fmt::format("{}  % {}", problem_.describe(),
                           !is_possible           ? "impossible, by %unique"
                           : !split               ? "covered"
                           : split->heads.empty() ? fmt::format("impossible: no `{}` fits", family)
                                                  : fmt::format("split a `{}`", family)));
  }

  Proof& proof_;
  Case& case_;
  const CoverageProblem& problem_;
  bool has_reached_ = false;  // for `like_a_unique_output`, on the way to the case in hand
};

}  // namespace

std::vector<std::string> uncovered(Proof& proof, Case& start, const CoverageProblem& problem) {
  std::vector<const Pattern*> viable;
  for (const Pattern& pattern : problem.patterns) viable.push_back(&pattern);
  CaseSearch search(proof, start, problem);
  if (!search.cover(std::move(viable), 0, false) && start.has_met_lock)
    throw Unproved("it would have to split an object of a locked type");
  return std::move(search.missing);
}

}  // namespace lfdb::metatheory
