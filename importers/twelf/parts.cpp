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

std::optional<std::vector<std::string_view>> names_in(std::string_view text) {
  std::vector<std::string_view> names = {kNumerals};
  Lexer lexer(text);
  for (Statement statement; lexer.read(statement);) {
    for (const Token& token : statement.tokens) {
      if (token.kind == Token::Kind::Identifier) names.push_back(token.text);
      for (const std::string_view keyword : {"lock", "unlock", "predicate", "smt"}) {
        if (token.is(Token::Kind::Keyword, keyword)) return std::nullopt;
      }
    }
  }
  return names;
}

}  // namespace lfdb::twelf
