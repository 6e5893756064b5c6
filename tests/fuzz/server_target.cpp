#include <filesystem>
#include <future>

#include <absl/cleanup/cleanup.h>
#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <unistd.h>

#include "fuzz/targets.h"
#include "server/server.h"
#include "server/transport.h"

namespace lfdb::fuzz {
namespace {

namespace fs = std::filesystem;
using lfdb::server::Json;

constexpr std::string_view kOpening =
    R"({"jsonrpc":"2.0","id":"first","method":"initialize","params":{"capabilities":{}}})"
    "\n"
    R"({"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"~a.elf",)"
    R"("version":1,"text":"n : type. z : n. s : n -> n.\np : n -> type. pz : p z.\n)"
    R"(%mode p +N. %worlds () (p _). %total N (p N).\n"}}})";
// It waits for the checks, and so for every request before it.
constexpr std::string_view kClosing =
    R"({"jsonrpc":"2.0","id":"last","method":"textDocument/codeLens",)"
    R"("params":{"textDocument":{"uri":"~a.elf"}}})";

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
    reading.reset(fdopen(ends[0], "r"));
    writing.reset(fdopen(ends[1], "w"));
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> reading{nullptr, std::fclose};
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> writing{nullptr, std::fclose};
};

}  // namespace

bool server(std::string_view input) {
  // No message may name a file outside the folder, in plain or with escapes.
  const std::string lower = absl::AsciiStrToLower(std::string(input));
  for (const char* forbidden : {"file", "\\u00", "..", "%2", "last"}) {
    if (lower.find(forbidden) != std::string::npos) return false;
  }
  const fs::path folder = fs::temp_directory_path() / fmt::format("lfdb-fuzz-{}", getpid());
  fs::create_directories(folder / "project");
  const absl::Cleanup remove = [&] { fs::remove_all(folder); };
  const std::string lines =
      absl::StrReplaceAll(fmt::format("{}\n{}\n{}", kOpening, input, kClosing),
                          {{"~", "file://" + (folder / "project/").string()}});

  Pipe requests;
  Pipe replies;
  std::future<void> serving = std::async(std::launch::async, [&] {
    const absl::Cleanup end = [&] { replies.writing.reset(); };
    lfdb::server::serve(requests.reading.get(), replies.writing.get(), {"0", folder / "lfdb.db"});
  });
  std::future<void> sending = std::async(std::launch::async, [&] {
    for (const auto line : absl::StrSplit(lines, '\n', absl::SkipEmpty()))
      fmt::print(requests.writing.get(), "Content-Length: {}\r\n\r\n{}", line.size(),
                 std::string(line));
    std::fflush(requests.writing.get());
  });

  bool is_accepted = true;
  std::string fault;
  lfdb::server::Transport client(replies.reading.get(), nullptr);
  while (const std::optional<Json> reply = client.receive()) {
    if (reply->contains("error")) {
      is_accepted = false;
      if (reply->at("error").at("code") == static_cast<int>(lfdb::server::ErrorCode::InternalError))
        fault = reply->dump();
    }
    if (reply->value("id", Json()) != "last") continue;
    sending.wait();
    requests.writing.reset();
  }
  serving.get();
  if (!fault.empty()) throw std::logic_error(fault);
  return is_accepted;
}

}  // namespace lfdb::fuzz
