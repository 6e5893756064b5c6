// A command, described as data: parsing, --help, the manual page and completion all come from it.
//
// program.cpp finds the command and parses its `Arguments`. Each command's file calls the other
// components and writes their results through output.h.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lfdb::cli {

enum class Exit : std::uint8_t { Success = 0, Rejected = 1, Error = 2, Undecided = 3 };

struct Option {
  std::string name;   // "file,f" gives a short form too
  std::string value;  // what to call its value; empty for a flag
  std::string help;
};

class Arguments {
 public:
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>> options;

  bool has(const std::string& name) const { return options.contains(name); }
  // The last one given.
  std::string value(const std::string& name, const std::string& fallback = "") const;
  std::vector<std::string> values(const std::string& name) const;
  // Throws `InputError` unless it is a natural number.
  std::uint64_t number(const std::string& name, std::uint64_t fallback) const;
  // Throws `InputError` unless it is one of `allowed`, whose first is the default. With --json,
  // the format is "json".
  std::string format(std::initializer_list<const char*> allowed) const;

  bool json() const { return has("json"); }
  std::string database() const;
  std::string library() const { return value("library", "main"); }
};

struct Command {
  std::string name;
  std::string operands;  // as in the usage line
  std::size_t least_operands;
  std::size_t most_operands;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  Exit (*run)(const Arguments&);
};

constexpr std::size_t kAnyNumber = SIZE_MAX;

const std::vector<Command>& commands();
const std::vector<Option>& common_options();
// Throws `InputError`.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);
// Throws `InputError` unless `text` is a natural number. `what` names it in the message.
std::uint64_t parse_number(const std::string& text, const std::string& what);

// All that `main` does.
Exit run_program(const std::vector<std::string>& words);

Command check_command();
Command judge_command();
Command watch_command();
Command lsp_command();
Command libraries_command();
Command list_command();
Command show_command();
Command search_command();
Command deps_command();
Command users_command();
Command derive_command();
Command audit_command();
Command verdicts_command();
Command impact_command();
Command revoke_command();
Command confirm_command();
Command test_oracle_command();
Command solve_command();
Command query_command();
Command sql_command();
Command report_command();
Command export_command();
Command log_command();
Command diff_command();
Command verify_command();
Command merge_command();
Command backup_command();
Command drop_command();
Command gc_command();
Command stats_command();

}  // namespace lfdb::cli
