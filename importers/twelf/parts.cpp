#include "twelf/parts.h"

#include <algorithm>

#include "source/name_map.h"
#include "twelf/lexer.h"

namespace lfdb::twelf {
namespace {

constexpr std::size_t kShortestPart = 14 << 10;
constexpr std::size_t kLongPart = 32 << 10;
constexpr std::uint32_t kLinesForEachCut = 16;

bool is_chosen(std::string_view before) {
  return (steady_hash(before.substr(before.size() - 48)) >> 16) % kLinesForEachCut == 0;
}

}  // namespace

std::size_t guess_first_part(std::string_view text) {
  for (std::size_t end = text.find('\n', kShortestPart); end != std::string_view::npos;
       end = text.find('\n', end + 1)) {
    if (text[end - 1] == '.' && (end > kLongPart || is_chosen(text.substr(0, end)))) return end + 1;
  }
  return text.size();
}

bool is_whole_part(std::string_view text) {
  return Lexer(text).skip_to_full_stop() && text.find("%.") == std::string_view::npos;
}

}  // namespace lfdb::twelf
