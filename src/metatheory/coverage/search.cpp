#include "metatheory/coverage/search.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "metatheory/coverage/pattern_index.h"
#include "metatheory/coverage/unknowns_in.h"
#include "metatheory/matcher.h"
#include "metatheory/uniqueness.h"
#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

constexpr std::size_t kMostMissing = 20;
// Of the cases that are visited only to count the rest.
constexpr std::size_t kMostCounted = 2000;
constexpr std::size_t kMostSplitsInARow = 2000;

class CaseSearch {
 public:
  CaseSearch(ArgumentBuilder& builder, Case& start, const CoverageProblem& problem,
             certifier::Cases& cases)
      : builder_(builder), proof_(builder.proof), case_(start), problem_(problem), cases_(cases) {}

  Uncovered missing;
  bool has_met_lock = false;  // an unknown could not be split, since its type has one

  // Starts with this split, if one is given.
  bool run(std::optional<std::uint32_t> first = std::nullopt) {
    std::vector<const Pattern*> viable;
    for (const Pattern& pattern : problem_.patterns) viable.push_back(&pattern);
    const Case::Mark before = case_.mark();
    // Once the list is full the claim has failed, whatever stops the counting.
    try {
      if (!first) return cover(std::move(viable), 0, false);
      const std::optional<Split> split = split_of(*first);
      return split && cover_parts(*split, viable, 0, false);
    } catch (const std::runtime_error&) {
      if (!is_full()) throw;
      case_.undo(before);
      missing.is_counted = false;
      return false;
    }
  }

 private:
  struct Split {
    std::uint32_t unknown;
    std::vector<Case::Head> heads;  // those that do not clash
  };

  bool is_full() const { return missing.descriptions.size() >= kMostMissing && !is_off(); }

  void note_missing(bool is_near_a_clause) {
    if (is_full()) return void(++missing.more);
    const Contrast contrast{path_, is_near_a_clause};
    std::string description = problem_.describe(&contrast);
    // Constants that are shadowed may have the same name.
    if (std::ranges::count(missing.descriptions, description) > 0) return void(++missing.more);
    missing.descriptions.push_back(std::move(description));
    if (problem_.as_code) missing.code.push_back(problem_.as_code(contrast));
  }

  // While `is_guessing`, the splits are only an attempt to show a case empty, so the first part
  // that is not covered ends it, and is not worth a message.
  bool cover(std::vector<const Pattern*> viable, std::size_t level, bool is_guessing) {
    guard_stack();
    if (level > kMostSplitsInARow) throw OutOfFuel("the search for cases goes too deep");
    if (is_full() && ++counted_ > kMostCounted)
      throw OutOfFuel("there are too many cases to count");
    const bool is_possible = apply_uniqueness();
    std::vector<std::uint32_t> obstacles;
    const bool is_done = !is_possible || is_covered(viable, obstacles);
    const std::optional<Split> split = proof_.replays ? replayed(is_done)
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
    // A test may switch coverage off, and then the certifier is given a leaf that is no proof.
    if (!chosen) cases_.emplace_back(certifier::Close());
    if (!is_guessing && !split) note_missing(!viable.empty());
    return false;
  }

  // Each unknown of the goal stands for an object that exists. An output that is yet to be found is
  // never among them, so it cannot narrow the inputs. False on a clash.
  bool apply_uniqueness() {
    const Unknowns& unknowns = case_.unknowns;
    std::vector<std::uint32_t> derivations = unknowns_in(case_, problem_.goal);
    std::erase_if(derivations, [&](std::uint32_t number) {
      const Node type = case_.terms[unknowns[number].pattern];
      return type.form != Form::Constant || type.arity == 0;
    });
    for (std::size_t i = 0; i < derivations.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const ConstantId family = unknowns.family(derivations[i]);
        if (unknowns.family(derivations[j]) != family) continue;
        const auto outcome = identify(builder_, case_, derivations[i], derivations[j], cases_);
        if (!outcome) continue;
        identified_.push_back(family);
        return outcome != Case::Outcome::Clash && apply_uniqueness();
      }
    }
    return true;
  }

  // Adds the leaf if it matches. `obstacles` gets the unknowns whose splitting might decide it.
  Matcher::Outcome match(const Pattern& pattern, std::vector<std::uint32_t>& obstacles,
                         std::uint32_t instance = 0) {
    const Matcher::Outcome outcome =
        matcher_.match(pattern.variables, pattern.arguments, problem_.goal);
    if (outcome == Matcher::Outcome::Undecided)
      std::ranges::copy(matcher_.obstacles(), std::back_inserter(obstacles));
    if (outcome != Matcher::Outcome::Instance) return outcome;
    // A lock opens if the case could not exist without its predicate holding.
    const auto is_open = [&](std::uint32_t index) {
      return index < pattern.variables && matcher_.values().rbegin()[index] == Term::None;
    };
    for (const Term lock : pattern.locks) {
      if (std::ranges::any_of(free_variables(case_.terms, {&lock, 1}), is_open) ||
          !case_.holds(instantiate(case_.terms, lock, matcher_.values())))
        return Matcher::Outcome::Undecided;
    }
    std::optional<certifier::Close> leaf = problem_.leaf_for(*pattern.clause, matcher_.values());
    if (!leaf) return Matcher::Outcome::Undecided;
    leaf->instance = instance;
    cases_.emplace_back(std::move(*leaf));
    covering_ = pattern.clause;
    return outcome;
  }

  // Drops the patterns that no part of the case can match.
  bool is_covered(std::vector<const Pattern*>& viable, std::vector<std::uint32_t>& obstacles) {
    bool is_found = false;
    std::erase_if(viable, [&](const Pattern* pattern) {
      if (is_found) return false;
      const Matcher::Outcome outcome = match(*pattern, obstacles);
      is_found = outcome == Matcher::Outcome::Instance;
      return outcome == Matcher::Outcome::Disjoint;
    });
    if (is_found || !problem_.patterns_of) return is_found;
    for (std::uint32_t i = 0; i < case_.instances.size(); ++i) {
      for (const Pattern& pattern : problem_.patterns_of(case_.instances[i])) {
        if (match(pattern, obstacles, i) == Matcher::Outcome::Instance) return true;
      }
    }
    return false;
  }

  bool cover_parts(const Split& split, const std::vector<const Pattern*>& viable, std::size_t level,
                   bool is_guessing) {
    const PatternIndex index(case_.unknowns, problem_.goal, split.unknown, viable);
    cases_.emplace_back(certifier::Split{split.unknown});
    bool is_whole = true;
    path_.push_back(split.unknown);
    for (const Case::Head& head : split.heads) {
      const Case::Mark before = case_.mark();
      case_.refine(split.unknown, head);
      is_whole = cover(index.for_head(head), level + 1, is_guessing) && is_whole;
      case_.undo(before);
      if (!is_whole && is_guessing && !is_off()) break;
    }
    path_.pop_back();
    return is_whole;
  }

  // None if some part has an equation that is not solved, since that part can be neither dropped
  // nor described. `accepts` sees each part, and may call the split off.
  std::optional<Split> split_of(std::uint32_t unknown, const std::function<bool()>& accepts = {}) {
    if (proof_.fuel-- == 0) throw OutOfFuel("the search for cases ran out of fuel");
    const std::optional<std::vector<Case::Head>> heads = case_.heads(unknown);
    has_met_lock = has_met_lock ||
                   (!heads && !is_full() && is_lock(case_.terms[case_.goal_of(unknown).atom].form));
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

  bool is_off() const {
    return proof_.skipped == Check::InputCoverage || proof_.skipped == Check::OutputCoverage;
  }

  std::optional<Split> replayed(bool is_done) {
    const std::uint32_t choice =
        proof_.replayed < proof_.splits.size() ? proof_.splits[proof_.replayed++] : 0;
    return is_done || choice == 0 || choice > case_.unknowns.size() ? std::nullopt
                                                                    : split_of(choice - 1);
  }

  // The last unknown that a pattern needs split. Those in its type are often settled with it.
  std::optional<Split> needed(std::vector<std::uint32_t> obstacles) {
    std::ranges::sort(obstacles);
    obstacles.erase(std::unique(obstacles.begin(), obstacles.end()), obstacles.end());
    const std::vector<std::uint32_t> all =
        obstacles.size() > 1 ? unknowns_in(case_, problem_.goal) : obstacles;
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
    const std::vector<std::uint32_t> all = unknowns_in(case_, problem_.goal);
    for (auto unknown = all.rbegin(); unknown != all.rend() && !(best && best->heads.empty());
         ++unknown) {
      const ConstantId family = case_.unknowns.family(*unknown);
      std::size_t parts = 0;
      std::optional<Split> split = split_of(*unknown, [&] {
        if (best && ++parts >= best->heads.size()) return false;
        const Term value = case_.unknowns[*unknown].value;
        const std::vector<std::uint32_t> inner = unknowns_in(case_, {&value, 1});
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
    for (const std::uint32_t unknown : unknowns_in(case_, problem_.goal)) {
      const ConstantId family = case_.unknowns.family(unknown);
      if (std::ranges::count(problem_.outputs, family) > 0 &&
          !proof_.usable(family, Directive::Unique).empty())
        return split_of(unknown);
    }
    return std::nullopt;
  }

  void trace(std::size_t level, const std::optional<Split>& split, bool is_possible) {
    const Wording& wording = proof_.wording;
    const std::string family = split ? wording.name(case_.unknowns.family(split->unknown)) : "";
    const std::string outcome = !is_possible ? "impossible, by %unique"
                                : !split     ? "covered"
                                : split->heads.empty()
                                    ? fmt::format("impossible: no `{}` fits", family)
                                    : fmt::format("split a `{}`", family);
    std::string remark = outcome;
    if (is_possible && !split && problem_.depth == 0 && covering_ != nullptr)
      remark += " by " + wording.title(*covering_);
    for (const ConstantId unique : std::exchange(identified_, {}))
      remark += fmt::format(", after the `%unique` of `{}`", wording.name(unique));
    proof_.trace(
        {problem_.depth + level, problem_.describe(nullptr), remark, std::pair(level, outcome)});
  }

  ArgumentBuilder& builder_;
  Proof& proof_;
  Case& case_;
  const CoverageProblem& problem_;
  certifier::Cases& cases_;
  Matcher matcher_{case_.unknowns};
  std::vector<std::uint32_t> path_;  // the unknowns split on the way to the case in hand
  std::size_t counted_ = 0;
  const Clause* covering_ = nullptr;  // the last leaf's
  std::vector<ConstantId>
      identified_;            // the families of those steps since the last line of a trace
  bool has_reached_ = false;  // for `like_a_unique_output`, on the way to the case in hand
};

}  // namespace

Uncovered uncovered(ArgumentBuilder& builder, Case& start, const CoverageProblem& problem,
                    certifier::Cases& cases) {
  const Case::Mark before = start.mark();
  CaseSearch search(builder, start, problem, cases);
  if (search.run()) return {};
  if (search.has_met_lock) throw Unproved("it would have to split an object of a locked type");
  if (builder.proof.replays || builder.proof.skipped != Check::None)
    return std::move(search.missing);
  // The claim has failed. What follows only looks for a more useful list.
  for (const std::uint32_t unknown : problem.first_splits) {
    start.undo(before);
    certifier::Cases unused;
    CaseSearch again(builder, start, problem, unused);
    try {
      again.run(unknown);
    } catch (const std::runtime_error&) {
      break;
    }
    if (!again.missing.descriptions.empty()) return std::move(again.missing);
  }
  return std::move(search.missing);
}

}  // namespace lfdb::metatheory
