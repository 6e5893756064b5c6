#include "server/positions.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include "source/paths.h"

namespace lfdb::server {
namespace {

std::uint32_t units_of(char byte, Encoding encoding) {
  if (encoding == Encoding::Utf8) return 1;
  if (continues_character(byte)) return 0;
  return encoding == Encoding::Utf16 && static_cast<unsigned char>(byte) >= 0xf0 ? 2 : 1;
}

std::uint64_t natural_at(const Json& position, const char* key) {
  const Json& value = position.at(key);
  if (!value.is_number_unsigned())
    throw ProtocolError(ErrorCode::InvalidParams,
                        fmt::format("a position's {} must be a natural number", key));
  return value;
}

}  // namespace

std::uint32_t length_in(Encoding encoding, std::string_view text) {
  std::uint32_t length = 0;
  for (const char byte : text) length += units_of(byte, encoding);
  return length;
}

std::uint32_t offset_of(const Source& source, const Json& position, Encoding encoding) {
  const auto size = static_cast<std::uint32_t>(source.text().size());
  const std::uint64_t line = natural_at(position, "line");
  const std::uint64_t character = natural_at(position, "character");
  if (line >= source.line_of(size)) return size;
  const std::string_view text = source.line(static_cast<std::uint32_t>(line + 1));
  std::uint32_t offset = 0;
  for (std::uint64_t units = 0;
       offset < text.size() && (units < character || continues_character(text[offset])); ++offset)
    units += units_of(text[offset], encoding);
  return source.start_of_line(static_cast<std::uint32_t>(line + 1)) + offset;
}

Json position_of(const Source& source, std::uint32_t offset, Encoding encoding) {
  const std::uint32_t line = source.line_of(offset);
  const std::uint32_t start = source.start_of_line(line);
  return {{"line", line - 1},
          {"character",
           length_in(encoding, std::string_view(source.text()).substr(start, offset - start))}};
}

Json range_of(const Source& source, Span span, Encoding encoding) {
  return {{"start", position_of(source, span.begin, encoding)},
          {"end", position_of(source, span.end, encoding)}};
}

std::string spelled_path_of_uri(std::string_view uri) {
  if (!uri.starts_with("file:")) return {};
  uri.remove_prefix(uri.starts_with("file://localhost/") ? 16 : uri.starts_with("file://") ? 7 : 5);
  std::string path;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                           std::ranges::all_of(uri.substr(i + 1, 2), absl::ascii_isxdigit);
    path += is_escape ? absl::HexStringToBytes(std::string(uri.substr(i + 1, 2)))[0] : uri[i];
    if (is_escape) i += 2;
  }
  return path.starts_with('/') && path.find('\0') == std::string::npos ? path : "";
}

std::string path_of_uri(std::string_view uri) {
  const std::string path = spelled_path_of_uri(uri);
  return path.empty() ? path : real_path(path);
}

std::string uri_of_path(std::string_view path) {
  std::string uri = "file://";
  for (const char c : path) {
    const bool is_plain = absl::ascii_isalnum(static_cast<unsigned char>(c)) ||
                          std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

}  // namespace lfdb::server
