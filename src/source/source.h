// Input files. This is the one place that knows how text may be encoded.
//
// Each path becomes a `Source`. Whoever reads that throws a `Problem` at byte offsets, which
// diagnostic.h turns into a line and a column. file_watch.h tells when to start again.
#pragma once

#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

namespace lfdb {

// A file that cannot be read, or is not text; or a command line that makes no sense.
class InputError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// "-" is standard input.
std::string read_bytes(const std::string& path);
// To UTF-8 with line feeds, from gzip, UTF-16, UTF-32, Windows-1252, CRLF or CR.
std::string decode_text(std::string bytes, const std::string& path);
inline std::string read_text(const std::string& path) {
  return decode_text(read_bytes(path), path);
}
// Replaces the bytes that are not UTF-8 with what Windows-1252 makes of them.
std::string repair_utf8(std::string_view text);
// In lower case, with its dot, and without a final ".gz".
std::string extension_of(const std::string& path);

// An absolute path from the current folder, if that is shorter.
std::string shown_path(const std::string& path);

class Source {
 public:
  Source(std::string path, std::string text) : path_(std::move(path)), text_(std::move(text)) {}

  const std::string& path() const { return path_; }
  const std::string& text() const { return text_; }
  // Both count from 1; columns count characters.
  std::uint32_t line_of(std::uint32_t offset) const;
  std::uint32_t column_of(std::uint32_t offset) const;
  std::string_view line(std::uint32_t number) const;
  std::uint32_t start_of_line(std::uint32_t number) const { return line_starts()[number - 1]; }

 private:
  const std::vector<std::uint32_t>& line_starts() const;

  std::string path_;
  std::string text_;
  // An unchanged file is only hashed, so these wait until they are wanted.
  mutable std::once_flag found_lines_;
  mutable std::vector<std::uint32_t> line_starts_;
};

inline bool continues_character(char byte) { return (byte & 0xc0) == 0x80; }

}  // namespace lfdb
