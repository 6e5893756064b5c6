#include "source/source.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <optional>

#include <absl/cleanup/cleanup.h>
#include <absl/strings/ascii.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

namespace lfdb {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLargestFile = std::size_t{1} << 30;

void limit_size(std::size_t size, const std::string& path) {
  if (size > kLargestFile) throw InputError(fmt::format("{}: a file may hold at most 1 GiB", path));
}

std::string gunzip(std::string_view bytes, const std::string& path) {
  z_stream stream{};
  inflateInit2(&stream, MAX_WBITS + 16);
  const absl::Cleanup end = [&] { inflateEnd(&stream); };
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  // A tape or an archive may pad the last member with zeros.
  const auto has_more = [&] {
    return bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) != std::string_view::npos;
  };
  std::string text;
  for (int status = Z_OK; status != Z_STREAM_END || has_more();) {
    if (status == Z_STREAM_END) inflateReset(&stream);  // another member follows
    const std::size_t done = text.size();
    text.resize(done + std::clamp<std::size_t>(std::max(done, 8 * bytes.size()), 1 << 12, 1 << 26));
    stream.next_out = reinterpret_cast<Bytef*>(text.data() + done);
    stream.avail_out = static_cast<uInt>(text.size() - done);
    status = inflate(&stream, Z_NO_FLUSH);
    text.erase(text.size() - stream.avail_out);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: the gzip data is damaged or cut short", path));
    }
    limit_size(text.size(), path);
  }
  return text;
}

std::optional<std::string> convert(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const absl::Cleanup close = [&] { iconv_close(converter); };
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// By the byte-order mark or, without one, by where the zeros of two ASCII characters are.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] > 0 && bytes[1] == 0 && bytes[2] > 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[1] > 0 && bytes[2] == 0 && bytes[3] > 0 ? "UTF-16BE" : nullptr;
}

// Of the well-formed UTF-8 sequence that `text` starts with, or 0.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length ||
      !std::ranges::all_of(text.substr(1, length - 1), continues_character)) {
    return 0;
  }
  const auto second = static_cast<unsigned char>(text[1]);
  const bool out_of_range = (lead == 0xe0 && second < 0xa0) || (lead == 0xed && second > 0x9f) ||
                            (lead == 0xf0 && second < 0x90) || (lead == 0xf4 && second > 0x8f);
  return out_of_range ? 0 : length;
}

bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (; text.size() >= sizeof bits; text.remove_prefix(sizeof bits)) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080808080808080U) == 0;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t start = kept; start < text.size();) {
    const std::size_t end = std::min(text.find('\r', start + 1), text.size());
    text[start] = '\n';
    if (text[start + 1] == '\n') ++start;
    std::memmove(&text[kept], &text[start], end - start);
    kept += end - start;
    start = end;
  }
  text.resize(kept);
}

}  // namespace

std::string read_bytes(const std::string& path) {
  const auto fail = [&] {
    return InputError(errno == EISDIR
                          ? fmt::format("{} is a folder, not a file", path)
                          : fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  };
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  struct stat status {};
  if (file < 0) throw fail();
  const absl::Cleanup close_file = [file] { close(file); };
  if (fstat(file, &status) != 0) throw fail();
  limit_size(static_cast<std::size_t>(status.st_size), path);
  std::string bytes(static_cast<std::size_t>(status.st_size) + 1, '\0');
  for (std::size_t size = 0;;) {
    limit_size(size, path);
    if (size == bytes.size()) bytes.resize(size + std::clamp<std::size_t>(size, 1 << 16, 1 << 26));
    const ssize_t count = read(file, bytes.data() + size, bytes.size() - size);
    if (count < 0 && errno != EINTR) throw fail();
    if (count > 0) size += static_cast<std::size_t>(count);
    if (count == 0) {
      bytes.resize(size);
      return bytes;
    }
  }
}

std::string repair_utf8(std::string_view text) {
  std::string result;
  constexpr std::size_t kRun = 64;
  result.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length =
        text.size() >= kRun && is_ascii(text.substr(0, kRun)) ? kRun : sequence_length(text);
    if (length > 0) {
      result += text.substr(0, length);
    } else {
      result += convert(text.substr(0, 1), "WINDOWS-1252").value_or("\xef\xbf\xbd");
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string decode_text(std::string bytes, const std::string& path) {
  if (bytes.starts_with("\x1f\x8b")) bytes = gunzip(bytes, path);
  if (bytes.starts_with("\177ELF")) {
    throw InputError(fmt::format("{} is an ELF executable, a binary file, not source text", path));
  }
  if (const char* encoding = wide_encoding(bytes)) {
    std::optional<std::string> text = convert(bytes, encoding);
    if (!text)
      throw InputError(fmt::format("{} starts as {} but is not valid as such", path, encoding));
    bytes = std::move(*text);
  }
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    throw InputError(
        fmt::format("{}:{}: a zero byte: this is a binary file, not text", path,
                    std::ranges::count(std::string_view(bytes).substr(0, zero), '\n') + 1));
  }
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // DOS's end of file
  if (!is_ascii(bytes)) bytes = repair_utf8(bytes);
  unify_line_ends(bytes);
  return bytes;
}

std::string extension_of(const std::string& path) {
  std::string name = absl::AsciiStrToLower(path.substr(path.rfind('/') + 1));
  if (name.size() > 3 && name.ends_with(".gz")) name.resize(name.size() - 3);
  const std::size_t dot = name.rfind('.');
  return dot == std::string::npos || dot == 0 ? "" : name.substr(dot);
}

std::string shown_path(const std::string& path) {
  if (!path.starts_with('/')) return path;
  std::error_code ignored;
  const std::string relative =
      std::filesystem::path(path).lexically_relative(std::filesystem::current_path(ignored));
  return !relative.empty() && relative.size() < path.size() ? relative : path;
}

const std::vector<std::uint32_t>& Source::line_starts() const {
  std::call_once(found_lines_, [this] {
    line_starts_ = {0};
    for (std::size_t end = 0; (end = text_.find('\n', end)) != std::string::npos;)
      line_starts_.push_back(static_cast<std::uint32_t>(++end));
  });
  return line_starts_;
}

std::uint32_t Source::line_of(std::uint32_t offset) const {
  const std::vector<std::uint32_t>& starts = line_starts();
  return static_cast<std::uint32_t>(std::ranges::upper_bound(starts, offset) - starts.begin());
}

std::uint32_t Source::column_of(std::uint32_t offset) const {
  const std::uint32_t start = start_of_line(line_of(offset));
  const std::string_view before = std::string_view(text_).substr(start, offset - start);
  return static_cast<std::uint32_t>(before.size() -
                                    std::ranges::count_if(before, continues_character) + 1);
}

std::string_view Source::line(std::uint32_t number) const {
  const std::string_view rest = std::string_view(text_).substr(start_of_line(number));
  return rest.substr(0, rest.find('\n'));
}

}  // namespace lfdb
