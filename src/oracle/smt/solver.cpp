#include "oracle/smt/solver.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "oracle/smt/smt_oracle.h"

namespace lfdb {
namespace {

constexpr std::string_view kEnd = "lfdb-end-of-reply";

Command command_for(std::string_view name, const OracleSettings& settings) {
  if (name == "z3") return {{"z3", "-in"}, settings.directory};
  return {{"cvc5", "--incremental", "--lang=smt2"}, settings.directory};
}

// The values in "((term value) (term value) …)", where each term is a symbol.
std::vector<std::string> values_in(std::string_view reply) {
  std::vector<std::string> values;
  int depth = 0;
  bool quoted = false;
  bool in_value = false;
  for (const char c : reply) {
    if (c == '|') quoted = !quoted;
    if (!quoted && c == ')' && --depth == 1) in_value = false;
    if (!quoted && c == '(') ++depth;
    if (in_value) {
      values.back() += c;
    } else if (!quoted && depth == 2 && absl::ascii_isspace(static_cast<unsigned char>(c))) {
      in_value = true;
      values.emplace_back();
    }
  }
  for (std::string& value : values) absl::RemoveExtraAsciiWhitespace(&value);
  return values;
}

}  // namespace

bool is_known_solver(std::string_view name) { return name == "z3" || name == "cvc5"; }

// The solver gets most of the time, so that it can say `unknown` before it is ended.
SmtSolver::SmtSolver(std::string_view name, const OracleSettings& settings)
    : conversation_(command_for(name, settings), settings),
      preamble_(
          fmt::format("(set-option :produce-models true)\n(set-option :{} {})\n{}",
                      name == "z3" ? "timeout" : "tlimit-per",
                      std::clamp<std::int64_t>(settings.time_limit.count() * 4 / 5, 1, INT32_MAX),
                      name == "z3" ? "" : "(set-logic ALL)\n")) {}

SmtSolver::Result SmtSolver::check(const std::string& script, std::span<const std::string> terms) {
  const std::string answer =
      run((fresh_ ? preamble_ : "(pop 1)\n") + "(push 1)\n" + script + "(check-sat)\n");
  if (answer == "unsat") return {Status::Unsatisfiable};
  if (answer == "unknown") return {Status::Unknown};
  if (answer != "sat") {
    fresh_ = true;
    conversation_.fail(fmt::format("replied `{:.200}`", answer));
  }
  if (terms.empty()) return {Status::Satisfiable};
  std::vector<std::string> values =
      values_in(run("(get-value (" + absl::StrJoin(terms, " ") + "))\n"));
  if (values.size() != terms.size()) throw OracleFault("gave a model that cannot be read");
  return {Status::Satisfiable, std::move(values)};
}

std::string SmtSolver::run(const std::string& commands) {
  fresh_ = true;  // unless the exchange succeeds
  std::string reply;
  try {
    reply = conversation_.exchange(fmt::format("{}(echo \"{}\")\n", commands, kEnd), kEnd);
  } catch (const OracleFault&) {
    reply = conversation_.last_words();  // cvc5 exits at its first error
    if (reply.find("(error") == std::string::npos) throw;
  }
  conversation_.forgive();
  if (const std::size_t error = reply.find("(error"); error != std::string::npos) {
    conversation_.restart();
    throw Untranslatable(fmt::format("the solver refuses the translation: {:.300}",
                                     reply.substr(error, reply.find('\n', error) - error)));
  }
  fresh_ = false;
  // cvc5 echoes the quotes too.
  std::erase(reply, '"');
  return std::string(absl::StripAsciiWhitespace(reply));
}

}  // namespace lfdb
