#include "memo/settings.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "source/source.h"

namespace lfdb {
namespace {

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

// A comment after a value is a `#` outside quotes, with a blank on both sides. Any other `#`
// belongs to the value, and so does all of a version.
std::string without_comment(const std::string& key, const std::string& value) {
  if (key == "version") return value;
  char quote = '\0';
  for (std::size_t i = 0; i < value.size(); ++i) {
    const bool starts_word = i == 0 || absl::ascii_isblank(value[i - 1]);
    const bool stands_alone =
        starts_word && (i + 1 == value.size() || absl::ascii_isblank(value[i + 1]));
    if (quote != '\0') {
      if (value[i] == quote) quote = '\0';
    } else if (starts_word && (value[i] == '"' || value[i] == '\'')) {
      quote = value[i];
    } else if (value[i] == '#' && (stands_alone || key != "oracle")) {
      return std::string(absl::StripAsciiWhitespace(value.substr(0, i)));
    }
  }
  return value;
}

}  // namespace

std::chrono::milliseconds parse_seconds(const std::string& text) {
  double seconds = 0;
  if (!absl::SimpleAtod(text, &seconds) || !(seconds > 0 && seconds < 1e9)) {
    throw InputError(fmt::format("`{}` is not a positive number of seconds", text));
  }
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

// By hand, since the libraries' parsers cut a value at any `#`.
void read_project_file(const std::string& path, const OracleRegistry& registry,
                       BindingSettings& settings) {
  const auto trimmed = [](const std::string& text) {
    return std::string(absl::StripAsciiWhitespace(text));
  };
  const std::string text = read_text(path);
  std::string section;
  int number = 0;
  for (const auto raw : absl::StrSplit(text, '\n')) {
    ++number;
    const std::string line = trimmed(std::string(raw));
    if (line.empty() || line.starts_with(';') || line.starts_with('#')) continue;
    try {
      const bool is_heading = line.starts_with('[');
      const std::size_t mark = line.find(is_heading ? ']' : '=');
      const std::string rest = mark == std::string::npos ? "" : trimmed(line.substr(mark + 1));
      if (mark == std::string::npos || (is_heading && !rest.empty() && !rest.starts_with('#')))
        throw InputError("expected `[Predicate]` or `setting = value`");
      if (is_heading) {
        section = trimmed(line.substr(1, mark - 1));
        continue;
      }
      // `P.oracle = …` needs no heading.
      const std::string name =
          (section.empty() ? "" : section + ".") + trimmed(line.substr(0, mark));
      const std::size_t dot = name.find('.');
      if (dot == std::string::npos) throw InputError("a setting must follow a `[Predicate]` line");
      OracleSettings& entry = settings[name.substr(0, dot)];
      entry.directory = std::filesystem::path(path).parent_path();
      const std::string key = name.substr(dot + 1);
      set(entry, key, without_comment(key, rest), registry);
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
