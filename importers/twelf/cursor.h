// A position in the tokens of one statement.
#pragma once

#include <fmt/core.h>

#include "twelf/lexer.h"

namespace lfdb::twelf {

class Cursor {
 public:
  explicit Cursor(std::span<const Token> tokens) : tokens_(tokens) {}

  // Never runs past the last token.
  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
  }
  bool at(Token::Kind kind) const { return peek().kind == kind; }
  const Token& take() {
    const Token& token = peek();
    ++position_;
    return token;
  }
  bool accept(Token::Kind kind) { return at(kind) && (take(), true); }
  bool accept(Token::Kind kind, std::string_view word) {
    return peek().is(kind, word) && (take(), true);
  }
  const Token& expect(Token::Kind kind, std::string_view what) {
    if (!at(kind)) throw unexpected(what);
    return take();
  }
  void expect_word(std::string_view word) {
    if (!accept(Token::Kind::Identifier, word)) throw unexpected(fmt::format("`{}`", word));
  }
  void expect_end() { expect(Token::Kind::Dot, "`.`"); }

  Problem unexpected(std::string_view what) const {
    const Token& token = peek();
    if (token.kind == Token::Kind::End) {
      return {token.span, fmt::format("expected {}, found the end of the input", what)};
    }
    return {token.span, fmt::format("expected {}, found `{}{}`", what,
                                    token.kind == Token::Kind::Keyword ? "%" : "", token.text)};
  }

 private:
  std::span<const Token> tokens_;
  std::size_t position_ = 0;
};

}  // namespace lfdb::twelf
