#include "server/transport.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <fmt/core.h>

namespace lfdb::server {
namespace {

constexpr std::size_t kLongestHeader = 4096;
constexpr std::size_t kLongestMessage = std::size_t{1} << 30;
constexpr int kDeepestMessage = 200;

// An editor's text may have half of a UTF-16 pair, which the parser refuses. U+FFFD is as long.
void replace_lone_surrogates(std::string& body) {
  constexpr std::size_t kEscape = 6;
  const auto is_half = [&](std::size_t place, std::string_view digits) {
    return place + kEscape <= body.size() &&
           absl::EqualsIgnoreCase(body.substr(place, 3), "\\ud") &&
           digits.find(body[place + 3]) != std::string_view::npos;
  };
  for (std::size_t place = body.find('\\'); place != std::string::npos;
       place = body.find('\\', place + 2)) {
    if (is_half(place, "89abAB") && is_half(place + kEscape, "cdefCDEF")) {
      place += kEscape;
    } else if (is_half(place, "89abcdefABCDEF")) {
      body.replace(place, kEscape, "\\ufffd");
    }
  }
}

}  // namespace

// Only the end of a long line is kept: a frame may start there, after a body that had no length.
std::optional<std::string> Transport::read_header() {
  std::string line;
  for (int c = std::fgetc(input_); c != '\n'; c = std::fgetc(input_)) {
    if (c == EOF) return std::nullopt;
    if (line.size() == 2 * kLongestHeader) line.erase(0, kLongestHeader);
    line += absl::ascii_tolower(static_cast<unsigned char>(c));
  }
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

std::optional<Json> Transport::receive() {
  constexpr std::string_view kLength = "content-length:";
  std::optional<std::size_t> length;
  for (bool has_header = false;;) {
    const std::optional<std::string> line = read_header();
    if (!line) return std::nullopt;
    if (line->empty() && has_header) break;
    has_header = !line->empty();
    const std::size_t place = line->rfind(kLength);
    if (std::size_t value = 0; place != std::string::npos &&
                               absl::SimpleAtoi(line->substr(place + kLength.size()), &value))
      length = value;
  }
  if (!length || *length > kLongestMessage)
    throw ProtocolError(ErrorCode::ParseError, "a message needs a Content-Length of at most 1 GiB");
  std::string body;
  while (body.size() < *length) {
    const std::size_t done = body.size();
    body.resize(std::min(*length, 2 * done + (std::size_t{1} << 16)));
    if (std::fread(body.data() + done, body.size() - done, 1, input_) != 1) return std::nullopt;
  }
  replace_lone_surrogates(body);
  try {
    return Json::parse(body, [](int depth, Json::parse_event_t, Json&) {
      if (depth > kDeepestMessage)
        throw ProtocolError(ErrorCode::ParseError, "the message is nested too deeply");
      return true;
    });
  } catch (const Json::exception& error) {
    throw ProtocolError(ErrorCode::ParseError, error.what());
  }
}

void Transport::send(Json message) {
  message["jsonrpc"] = "2.0";
  const std::string body = message.dump(-1, ' ', false, Json::error_handler_t::replace);
  const std::string frame = fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
  const std::lock_guard lock(mutex_);
  std::fwrite(frame.data(), 1, frame.size(), output_);
  std::fflush(output_);
}

void Transport::notify(std::string_view method, Json parameters) {
  send({{"method", method}, {"params", std::move(parameters)}});
}

void Transport::request(std::string_view method, const Json& parameters) {
  Json message = {{"id", ++requests_}, {"method", method}};
  if (!parameters.is_null()) message["params"] = parameters;
  send(std::move(message));
}

void Transport::answer(const Json& id, const std::function<Json()>& compute) {
  try {
    Json result = compute();
    send({{"id", id}, {"result", std::move(result)}});
  } catch (const ProtocolError& error) {
    refuse(id, error.code, error.what());
  } catch (const Json::exception& error) {
    refuse(id, ErrorCode::InvalidParams, error.what());
  } catch (const std::exception& error) {
    refuse(id, ErrorCode::InternalError, error.what());
  }
}

void Transport::refuse(const Json& id, ErrorCode code, const std::string& message) {
  send({{"id", id}, {"error", {{"code", static_cast<int>(code)}, {"message", message}}}});
}

}  // namespace lfdb::server
