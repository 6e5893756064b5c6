// JSON-RPC 2.0 in the frames of the Language Server Protocol.
#pragma once

#include <atomic>
#include <cstdio>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>

#include <nlohmann/json.hpp>

namespace lfdb::server {

using Json = nlohmann::json;

enum class ErrorCode : std::int32_t {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  ContentModified = -32801,
  RequestFailed = -32803,
};

class ProtocolError : public std::runtime_error {
 public:
  ProtocolError(ErrorCode error, const std::string& message)
      : std::runtime_error(message), code(error) {}

  ErrorCode code;
};

// Any thread may send.
class Transport {
 public:
  Transport(std::FILE* input, std::FILE* output) : input_(input), output_(output) {}

  // None at the end of the input. Throws `ProtocolError`, and can then go on to the next message.
  std::optional<Json> receive();

  void notify(std::string_view method, Json parameters);
  // The client's answer is of no interest.
  void request(std::string_view method, const Json& parameters = {});
  // Answers with what `compute` returns, or with the error that it throws.
  void answer(const Json& id, const std::function<Json()>& compute);
  void refuse(const Json& id, ErrorCode code, const std::string& message);

 private:
  std::optional<std::string> read_header();
  void send(Json message);

  std::FILE* input_;
  std::FILE* output_;
  std::mutex mutex_;
  std::atomic<std::int64_t> requests_ = 0;
};

}  // namespace lfdb::server
