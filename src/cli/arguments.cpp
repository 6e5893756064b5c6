#include <absl/strings/numbers.h>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <fmt/format.h>

#include "cli/command.h"
#include "source/source.h"

namespace lfdb::cli {

namespace po = boost::program_options;

std::string Arguments::value(const std::string& name, const std::string& fallback) const {
  return has(name) ? options.at(name).back() : fallback;
}

std::vector<std::string> Arguments::values(const std::string& name) const {
  return has(name) ? options.at(name) : std::vector<std::string>{};
}

std::uint64_t parse_number(const std::string& text, const std::string& what) {
  std::int64_t result = 0;
  if (!absl::SimpleAtoi(text, &result) || result < 0)
    throw InputError(fmt::format("{} must be a natural number, not `{}`", what, text));
  return static_cast<std::uint64_t>(result);
}

std::uint64_t Arguments::number(const std::string& name, std::uint64_t fallback) const {
  return has(name) ? parse_number(value(name), "--" + name) : fallback;
}

std::string Arguments::format(std::initializer_list<const char*> allowed) const {
  std::string chosen = value("format", *allowed.begin());
  if (std::find(allowed.begin(), allowed.end(), chosen) == allowed.end()) {
    throw InputError(
        fmt::format("--format is one of {}, not `{}`", fmt::join(allowed, ", "), chosen));
  }
  return json() ? "json" : chosen;
}

std::string Arguments::database() const {
  const char* variable = std::getenv("LFDB_DB");
  return value("db", variable != nullptr && *variable != '\0' ? variable : "lfdb.db");
}

const std::vector<Option>& common_options() {
  static const std::vector<Option> options = {
      {"db", "FILE", "the database (default: $LFDB_DB, else lfdb.db)"},
      {"library", "NAME", "the library (default: main)"},
      {"json", "", "print one JSON value and nothing else"},
      {"help,h", "", "show this help"}};
  return options;
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  po::options_description description;
  for (const std::vector<Option>* list : {&command.options, &common_options()}) {
    for (const Option& option : *list)
      description.add_options()(option.name.c_str(), new po::untyped_value(option.value.empty()));
  }
  Arguments arguments;
  try {
    // A guessed abbreviation would break as soon as another option shared it.
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    for (const po::option& option :
         po::command_line_parser(words).options(description).style(style).run().options) {
      const std::string value = option.value.empty() ? "" : option.value.front();
      (option.position_key >= 0 ? arguments.operands : arguments.options[option.string_key])
          .push_back(value);
    }
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; see `lfdb {} --help`", error.what(), command.name));
  }
  const std::size_t count = arguments.operands.size();
  if (!arguments.has("help") && (count < command.least_operands || count > command.most_operands)) {
    throw InputError(fmt::format("usage: lfdb {} {}; see `lfdb {} --help`", command.name,
                                 command.operands.empty() ? "[OPTION]..." : command.operands,
                                 command.name));
  }
  if (arguments.database().empty() || arguments.library().empty())
    throw InputError("--db and --library need a name");
  return arguments;
}

}  // namespace lfdb::cli
