#include "memo/settings.h"

#include <sstream>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <fmt/core.h>

#include "source/source.h"

namespace lfdb {
namespace {

namespace po = boost::program_options;

void set(OracleSettings& settings, const std::string& key, const std::string& value,
         const OracleRegistry& registry) {
  if (key == "oracle") {
    registry.validate(value);
    settings.spec = value;
  } else if (key == "timeout") {
    settings.time_limit = parse_seconds(value);
  } else if (key == "output-limit") {
    if (!absl::SimpleAtoi(value, &settings.output_limit) || settings.output_limit > std::size_t{1}
                                                                                        << 30) {
      throw InputError(fmt::format("`{}` is not a number of bytes up to 2^30", value));
    }
  } else if (key == "version") {
    settings.version = value;
  } else if (key == "context") {
    if (value != "full" && value != "needed") throw InputError("`context` is `full` or `needed`");
    settings.whole_context = value == "full";
  } else {
    throw InputError(fmt::format(
        "unknown setting `{}`; there are oracle, timeout, output-limit, version and context", key));
  }
}

}  // namespace

std::chrono::milliseconds parse_seconds(const std::string& text) {
  double seconds = 0;
  if (!absl::SimpleAtod(text, &seconds) || !(seconds > 0 && seconds < 1e9)) {
    throw InputError(fmt::format("`{}` is not a positive number of seconds", text));
  }
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

// Boost's parser does not tell which line it is on, so it gets one line at a time.
void read_project_file(const std::string& path, const OracleRegistry& registry,
                       BindingSettings& settings) {
  const std::string text = read_text(path);
  const po::options_description anything;
  std::string section;
  int number = 0;
  for (const auto raw : absl::StrSplit(text, '\n')) {
    ++number;
    const std::string line(absl::StripAsciiWhitespace(raw));
    if (line.starts_with(';')) continue;
    try {
      std::istringstream stream(line.starts_with('[') ? line + "\nprobe = 1"
                                                      : section + "\n" + line);
      for (const po::option& option : po::parse_config_file(stream, anything, true).options) {
        if (line.starts_with('[')) {
          section = line;
          continue;
        }
        const std::size_t dot = option.string_key.find('.');
        if (dot == std::string::npos)
          throw InputError("a setting must follow a `[Predicate]` line");
        OracleSettings& entry =
            settings[std::string(absl::StripAsciiWhitespace(option.string_key.substr(0, dot)))];
        entry.directory = std::filesystem::path(path).parent_path();
        set(entry, option.string_key.substr(dot + 1), option.value.front(), registry);
      }
    } catch (const po::error&) {
      throw InputError(
          fmt::format("{}:{}: expected `[Predicate]` or `setting = value`", path, number));
    } catch (const std::runtime_error& error) {
      throw InputError(fmt::format("{}:{}: {}", path, number, error.what()));
    }
  }
}

void add_binding(const std::string& binding, const OracleRegistry& registry,
                 BindingSettings& settings) {
  const std::size_t equals = binding.find('=', 1);
  if (equals == std::string::npos) {
    throw InputError(fmt::format("--oracle takes PREDICATE=ORACLE, not `{}`", binding));
  }
  OracleSettings& entry = settings[binding.substr(0, equals)];
  entry.directory.clear();
  try {
    set(entry, "oracle", binding.substr(equals + 1), registry);
  } catch (const BadBinding& error) {
    throw InputError(fmt::format("--oracle {}: {}", binding, error.what()));
  }
}

}  // namespace lfdb
