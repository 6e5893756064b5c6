#include "cli/progress_bar.h"

#include <filesystem>

#include <unistd.h>

#include "cli/output.h"
#include "source/diagnostic.h"

namespace lfdb::cli {

std::function<void(double, const std::string&)> ProgressBar::callback() {
  const char* terminal = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (terminal != nullptr && std::string_view(terminal) == "dumb"))
    return {};
  return [this](double share, const std::string& label) {
    const auto now = std::chrono::steady_clock::now();
    if (now < due_) return;
    due_ = now + std::chrono::milliseconds(80);
    shown_ = true;
    constexpr int kWidth = 30;
    write_error(fmt::format("\r[{:{}}] {:3}% {:.38}\033[K",
                            std::string(static_cast<std::size_t>(share * kWidth), '#'), kWidth,
                            static_cast<int>(share * 100),
                            printable(std::filesystem::path(label).filename().string())));
  };
}

void ProgressBar::clear() {
  if (std::exchange(shown_, false)) write_error("\r\033[K");
}

}  // namespace lfdb::cli
