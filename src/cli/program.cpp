#include <csignal>
#include <cstring>

#include <SQLiteCpp/Exception.h>

#include "cli/help.h"
#include "cli/output.h"
#include "source/source.h"
#include "source/spelling.h"
#include "store/failure_cause.h"
#include "term/limits.h"
#include "version/checker_version.h"

namespace lfdb::cli {

const std::vector<Command>& commands() {
  static const std::vector<Command> all = {
      check_command(),       judge_command(),  watch_command(),  lsp_command(),
      libraries_command(),   list_command(),   show_command(),   search_command(),
      deps_command(),        users_command(),  derive_command(), audit_command(),
      verdicts_command(),    impact_command(), revoke_command(), confirm_command(),
      test_oracle_command(), solve_command(),  query_command(),  sql_command(),
      report_command(),      export_command(), log_command(),    diff_command(),
      verify_command(),      merge_command(),  backup_command(), drop_command(),
      gc_command(),          stats_command()};
  return all;
}

namespace {

const Command& command_named(const std::string& name) {
  const auto found = std::ranges::find(commands(), name, &Command::name);
  if (found != commands().end()) return *found;
  std::vector<std::string_view> names;
  for (const Command& command : commands()) names.push_back(command.name);
  const std::string hint = spelling_hint(name, names);
  throw InputError(
      fmt::format("unknown command `{}`; {}", name, hint.empty() ? "see `lfdb --help`" : hint));
}

// What lfdb can say of itself, or nothing.
std::optional<std::string> self_description(const std::vector<std::string>& words) {
  const std::string& first = words.front();
  if (first == "--version")
    return fmt::format("lfdb " LFDB_VERSION " (checker {})\n", checker_version());
  if (first == "--manual-page") return manual_page();
  if (first == "--bash-completion") return bash_completion();
  if (first != "--help" && first != "-h" && first != "help") return std::nullopt;
  return words.size() == 1 ? overview() : help_for(command_named(words[1]));
}

Exit dispatch(std::vector<std::string> words, std::string& database) {
  if (words.empty()) {
    write_error(overview());
    return Exit::Error;
  }
  if (const std::optional<std::string> text = self_description(words)) {
    write_raw(*text);
    return Exit::Success;
  }
  const Command& command = command_named(words.front());
  words.erase(words.begin());
  const Arguments arguments = parse_arguments(command, words);
  database = arguments.database();
  Exit status = Exit::Success;
  if (arguments.has("help")) {
    write_raw(help_for(command));
  } else {
    run_on_deep_stack([&] { status = command.run(arguments); });
  }
  return status;
}

}  // namespace

Exit run_program(const std::vector<std::string>& words) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file that cannot grow is then an error like a full disk
  std::string database;
  std::string message;
  try {
    const Exit status = dispatch(words, database);
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
    message = fmt::format("cannot write standard output: {}", std::strerror(errno));
  } catch (const std::bad_alloc&) {
    message = "a limit is exceeded: out of memory";
  } catch (const LimitExceeded& limit) {
    message = fmt::format("a limit is exceeded: {}", limit.what());
  } catch (const SQLite::Exception& error) {
    message = fmt::format("{}: {}", database, cause_of(error, database));
  } catch (const std::exception& error) {
    message = error.what();
  }
  write_failure(message, std::ranges::find(words, "--json") != words.end());
  return Exit::Error;
}

}  // namespace lfdb::cli
