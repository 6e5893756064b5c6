#include "twelf/clause_places.h"

#include "twelf/lexer.h"

namespace lfdb::twelf {

Span place_of_variable(std::string_view text, Span clause, std::string_view name,
                       std::optional<std::size_t> premise) {
  Statement statement;
  Lexer(text.substr(clause.begin, clause.end - clause.begin)).read(statement);
  // The occurrences between the arrows that are outside all brackets.
  std::vector<std::vector<Span>> parts(1);
  bool is_backward = false;
  int depth = 0;
  for (const Token& token : std::span(statement.tokens).subspan(1)) {
    depth += nesting_of(token.kind);
    if (depth == 0 && (token.kind == Token::Kind::Arrow || token.kind == Token::Kind::BackArrow)) {
      is_backward = token.kind == Token::Kind::BackArrow;
      parts.emplace_back();
    }
    if (name == "_" ? token.kind == Token::Kind::Underscore
                    : token.is(Token::Kind::Identifier, name))
      parts.back().push_back({clause.begin + token.span.begin, clause.begin + token.span.end});
  }
  if (!is_backward) std::ranges::reverse(parts);
  const std::size_t wanted = premise ? *premise + 1 : 0;
  if (wanted < parts.size() && !parts[wanted].empty())
    return premise ? parts[wanted].front() : parts[wanted].back();
  const auto other =
      std::ranges::find_if(parts, [](const std::vector<Span>& part) { return !part.empty(); });
  return other == parts.end() ? clause : other->front();
}

}  // namespace lfdb::twelf
