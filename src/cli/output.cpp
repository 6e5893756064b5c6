#include "cli/output.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "source/diagnostic.h"

namespace lfdb::cli {
namespace {

// A wider cell pushes its own row aside, and not the whole column.
constexpr std::size_t kWidestColumn = 48;

std::size_t width_of(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_character);
}

}  // namespace

void write_raw(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

void write_text(std::string_view text) { write_raw(printable(text)); }

void write_json(const Json& value) {
  write_raw(value.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n");
}

void write_error(std::string_view text) {
  std::fflush(stdout);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void write_warning(std::string_view message) {
  write_error(printable(fmt::format("lfdb: warning: {}\n", message)));
}

void write_failure(const std::string& message, bool json) {
  if (json) write_json({{"error", message}});
  write_error(printable(fmt::format("lfdb: error: {}\n", message)));
}

bool use_colour() {
  const char* terminal = std::getenv("TERM");
  const char* refusal = std::getenv("NO_COLOR");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb") &&
         (refusal == nullptr || *refusal == '\0');
}

std::size_t terminal_width() {
  constexpr std::size_t kNarrowest = 40;
  std::size_t columns = 100;
  winsize size{};
  if (const char* given = std::getenv("COLUMNS");
      given == nullptr || !absl::SimpleAtoi(given, &columns))
    columns = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 100;
  return std::max(columns, kNarrowest);
}

void write_wrapped(std::string_view text, std::size_t indentation, bool whole) {
  constexpr std::size_t kMostLines = 6;
  const std::size_t width = terminal_width();
  std::vector<std::string> lines;
  for (const auto given : absl::StrSplit(std::string(text), '\n')) {
    lines.emplace_back(lines.empty() ? 0 : indentation, ' ');
    bool starts_line = true;
    for (const auto piece : absl::StrSplit(given, ' ')) {
      const std::string word(piece);
      if (!starts_line && width_of(lines.back()) + 1 + width_of(word) > width) {
        lines.emplace_back(indentation, ' ');
      } else if (!starts_line) {
        lines.back() += ' ';
      }
      lines.back() += word;
      starts_line = false;
    }
  }
  if (!whole && lines.size() > kMostLines) {
    lines.resize(kMostLines);
    lines.back() = fmt::format("{:{}}… (--full shows the rest)", "", indentation);
  }
  for (const std::string& part : lines) line("{}", part);
}

void write_table(const std::vector<std::vector<std::string>>& rows, std::string_view indentation) {
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (width_of(row[i]) <= kWidestColumn) widths[i] = std::max(widths[i], width_of(row[i]));
    }
  }
  for (const std::vector<std::string>& row : rows) {
    std::string text(indentation);
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += row[i] + std::string(widths[i] + 2 - std::min(widths[i], width_of(row[i])), ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    write_text(text + "\n");
  }
}

}  // namespace lfdb::cli
