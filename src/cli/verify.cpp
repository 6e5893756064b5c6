#include "verify/verify.h"

#include "cli/check_options.h"
#include "cli/check_output.h"
#include "cli/opened_library.h"
#include "cli/progress_bar.h"
#include "memo/second_opinion.h"
#include "verify/claims.h"

namespace lfdb::cli {
namespace {

// Those that no oracle could decide again.
using Undecided = std::vector<Fault>;

Undecided verify_verdicts(const Arguments& arguments, std::span<const LibraryRow> libraries,
                          Verification& result) {
  CheckOptions options = options_from(arguments);
  ProgressBar bar;
  options.progress = bar.callback();
  Undecided undecided;
  const Opinions opinions = ask_again(options, libraries);
  result.oracle_calls = opinions.oracle_calls;
  for (const Opinion& opinion : opinions.list) {
    if (opinion.outcome == Outcome::Holds) continue;
    const std::string answer = opinion.is_fault
                                   ? "has no answer now"
                                   : fmt::format("is now `{}`", outcome_name(opinion.outcome));
    (opinion.outcome == Outcome::Fails ? result.faults : undecided)
        .push_back({.library = opinion.library,
                    .message = fmt::format("verdict {} on `{}` {}: {}", opinion.verdict,
                                           opinion.predicate, answer, opinion.evidence)});
  }
  return undecided;
}

Exit run_verify(const Arguments& arguments) {
  Verification result;
  Undecided undecided;
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  try {
    const std::vector<LibraryRow> libraries =
        libraries_to_read(database, arguments.value("library"));
    for (const LibraryRow& row : libraries) {
      const std::size_t earlier = result.faults.size();
      verify_library(database, row, result);
      if (result.faults.size() > earlier) continue;
      Library library(database, row);
      verify_claims(library, result);
    }
    verify_content(database, result);
    if (arguments.has("oracles") && result.faults.empty())
      undecided = verify_verdicts(arguments, libraries, result);
  } catch (const SQLite::Exception& error) {
    result.faults.push_back({.message = fmt::format("SQLite reports: {}", error.what())});
  }
  if (!result.faults.empty()) database.require_steady();
  const Exit status = !result.faults.empty() ? Exit::Rejected
                      : undecided.empty()    ? Exit::Success
                                             : Exit::Undecided;
  if (arguments.json()) {
    write_json({{"ok", status == Exit::Success},
                {"libraries", result.libraries},
                {"declarations", result.declarations},
                {"claims", result.claims},
                {"verdicts", result.verdicts},
                {"packs", result.packs},
                {"oracle_calls", result.oracle_calls},
                {"faults", faults_json(result.faults)},
                {"undecided", faults_json(undecided)}});
    return status;
  }
  write_faults(result.faults);
  write_faults(undecided, "undecided");
  line("{}: {} in {}, {}, {}{}",
       status == Exit::Rejected ? count_of(result.faults.size(), "fault")
       : undecided.empty()      ? "verified"
                                : "undecided",
       count_of(result.declarations, "declaration") +
           (result.claims == 0 ? "" : " and " + count_of(result.claims, "claim")),
       count_of(result.libraries, "library", "libraries"), count_of(result.verdicts, "verdict"),
       count_of(result.packs, "term pack"),
       arguments.has("oracles") ? ", " + count_of(result.oracle_calls, "oracle call") : "");
  return status;
}

}  // namespace

Command verify_command() {
  std::vector<Option> options = oracle_options();
  options.push_back(
      {"oracles", "", "also ask today's oracles about each verdict that is relied on"});
  return {"verify",
          "",
          0,
          0,
          "re-hashes what is stored and re-checks every library, or the one named, with the kernel "
          "and the metatheory alone",
          "lfdb verify --db proofs.db",
          options,
          run_verify};
}

}  // namespace lfdb::cli
