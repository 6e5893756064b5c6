// What a check is given, and what it returns.
#pragma once

#include <algorithm>

#include "certifier/rules.h"
#include "check/inputs.h"
#include "check/trial.h"
#include "import/claim.h"
#include "memo/memo_options.h"
#include "metatheory/checks.h"
#include "print/proved_statement.h"
#include "source/diagnostic.h"
#include "store/snapshots.h"

namespace lfdb {

struct Report;

struct CheckOptions : MemoOptions {
  std::string library = "main";
  Inputs inputs;
  std::filesystem::path folder;  // that the inputs' paths start from; empty for the current one
  bool proves_claims = true;
  metatheory::Check skipped_check = metatheory::Check::None;  // only tests set these
  std::optional<certifier::Rule> waived_rule;
  bool explain = false;
  bool writes_at_end = false;  // so that it keeps no other check waiting for long
  // Gets the name of each file before it is looked for.
  std::function<void(const std::string&)> opening;

  // For an editor. `unsaved` may give a text to read in place of a file, and `checked` hears of
  // each file that is done. Any callback may throw to end the check.
  std::function<const std::string*(const std::string& path)> unsaved;
  std::function<void(const std::string& path, const Report&)> checked;
  // Stores what passed of a unit that failed, so that it can be queried. It is never reused.
  bool keeps_failed_units = false;

  std::optional<Trial> trial;  // needs `keeps_failed_units`

  // Whether other threads may share the work.
  bool has_helpers() const { return jobs > 1 && !writes_at_end; }
};

struct Explanation {
  std::string name;
  std::string file;
  std::uint32_t line;
  std::string reason;
};

struct Report {
  std::size_t files = 0;
  std::size_t checked = 0;
  std::size_t reused = 0;
  std::size_t skipped = 0;              // statements that mention a failed declaration
  std::size_t oracle_calls = 0;         // with the searches
  std::size_t searches = 0;             // of `%solve` and `%query`, by this run
  std::size_t assumed = 0;              // distinct verdicts
  std::array<std::size_t, 3> claims{};  // by status
  std::size_t claims_proved = 0;        // by this run
  std::vector<Diagnostic> diagnostics;
  std::vector<Explanation> explanations;
  std::vector<Explanation> claim_explanations;
  std::vector<ProvedStatement> proved;   // by solvers' proofs, if accepted
  std::optional<std::int64_t> snapshot;  // if accepted
  std::vector<PlacedUnit> units;         // if `keeps_failed_units`

  std::vector<GoalOutcome> goals;         // in a trial, or if accepted
  std::optional<ChallengeEnd> challenge;  // in a trial, unless the challenge has an error

  std::size_t declarations() const { return checked + reused; }
  std::size_t questions_to_oracles() const { return oracle_calls - searches; }
  std::size_t claims_that_are(Claim::Status status) const {
    return claims.at(static_cast<std::size_t>(status));
  }
  // `Warning` if it was accepted.
  Gravity gravity() const;
};

}  // namespace lfdb
