#include "cli/help.h"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

namespace lfdb::cli {
namespace {

constexpr std::string_view kPurpose = "a proof database for LF with locks";
constexpr std::string_view kStatuses =
    "Exit status: 0 accepted or done; 1 rejected; 2 a usage, I/O, database or limit error;\n"
    "3 undecided, for want of an oracle's answer.\n";

std::string long_name(const Option& option) {
  return "--" + option.name.substr(0, option.name.find(','));
}

std::string synopsis(const Option& option) {
  const std::size_t comma = option.name.find(',');
  return fmt::format("{}{}{}{}",
                     comma == std::string::npos ? "" : "-" + option.name.substr(comma + 1) + ", ",
                     long_name(option), option.value.empty() ? "" : " ", option.value);
}

std::string roff(const std::string& text) {
  return "\\&" +
         absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"\n", "\n\\&"}});
}

std::string roff_options(std::span<const Option> options) {
  std::string text;
  for (const Option& option : options)
    text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(synopsis(option)), roff(option.help));
  return text;
}

}  // namespace

std::string overview() {
  std::string text = fmt::format("lfdb: {}\n\nUsage: lfdb COMMAND [OPTION]...\n\n", kPurpose);
  for (const Command& command : commands())
    text += fmt::format("  {:12} {}\n", command.name, command.summary);
  return fmt::format("{}\n`lfdb COMMAND --help` gives a command's options and an example.\n{}",
                     text, kStatuses);
}

std::string help_for(const Command& command) {
  std::string text = fmt::format("Usage: lfdb {} [OPTION]... {}\n\nIt {}.\n\n", command.name,
                                 command.operands, command.summary);
  for (const std::vector<Option>* list : {&command.options, &common_options()}) {
    for (const Option& option : *list)
      text += fmt::format("  {:24} {}\n", synopsis(option), option.help);
  }
  return fmt::format("{}\nExample:\n  {}\n", text, command.example);
}

std::string manual_page() {
  std::string text = fmt::format(
      ".TH LFDB 1 \"\" \"lfdb " LFDB_VERSION
      "\"\n.SH NAME\nlfdb \\- {}\n.SH SYNOPSIS\n.B lfdb\n.I command\n[\\fIoption\\fR]...\n"
      ".SH DESCRIPTION\nlfdb checks Twelf, LFSC and Eunoia sources, and keeps declarations, "
      "derivations "
      "and oracle verdicts in SQLite.\n{}"
      ".SH COMMON OPTIONS\n{}.SH COMMANDS\n",
      kPurpose, kStatuses, roff_options(common_options()));
  for (const Command& command : commands()) {
    text += fmt::format(".SS {}\nIt {}.\n{}.PP\n.EX\n{}\n.EE\n",
                        roff(command.name + " " + command.operands), roff(command.summary),
                        roff_options(command.options), roff(command.example));
  }
  return text + ".SH FILES\n.TP\n.I lfdb.ini\nbinds oracles; it is read from the current folder.\n";
}

std::string bash_completion() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += command.name + " ";
    std::string options;
    for (const std::vector<Option>* list : {&command.options, &common_options()}) {
      for (const Option& option : *list) options += long_name(option) + " ";
    }
    cases += fmt::format("    {}) words='{}' ;;\n", command.name, options);
  }
  return fmt::format(R"(_lfdb() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=''
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _lfdb lfdb
)",
                     names, cases);
}

}  // namespace lfdb::cli
