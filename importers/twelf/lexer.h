// Twelf's tokens, a statement at a time.
#pragma once

#include <optional>
#include <vector>

#include "import/scope.h"
#include "source/problem.h"

namespace lfdb::twelf {

struct Token {
  enum class Kind : std::uint8_t {
    Identifier,
    Keyword,  // its text has no percent sign
    String,   // its text has no quotes
    Dot,
    Colon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Arrow,
    BackArrow,
    Equals,
    Underscore,
    Type,
    End,
  };

  Kind kind;
  Span span;
  std::string_view text;
  Binding binding;          // of an identifier or a string, filled in by the importer
  std::string_view reader;  // of a literal: the constant that makes it, which `binding` is of

  bool is(Kind other, std::string_view word) const { return kind == other && text == word; }
  bool upper_case() const {
    return kind == Kind::Identifier && (text[0] == '_' || (text[0] >= 'A' && text[0] <= 'Z'));
  }
};

// 1 for an opening bracket of any sort, -1 for a closing one, else 0.
inline int nesting_of(Token::Kind kind) {
  if (kind < Token::Kind::OpenParen || kind > Token::Kind::CloseBrace) return 0;
  return kind == Token::Kind::OpenParen || kind == Token::Kind::OpenBracket ||
                 kind == Token::Kind::OpenBrace
             ? 1
             : -1;
}

struct Statement {
  std::vector<Token> tokens;     // the last is a Dot or the End
  std::optional<Problem> fault;  // the first lexical error

  Span span() const { return tokens.front().span.to(tokens.back().span); }
};

class Lexer {
 public:
  // With `scope`, its operators count towards the limit on nesting.
  explicit Lexer(std::string_view text, std::size_t begin = 0, const Scope* scope = nullptr)
      : text_(text), position_(begin), scope_(scope) {}

  // Reads up to the next full stop. Returns false if only blanks and comments were left.
  bool read(Statement& statement);
  // Skips the rest, and returns whether its last token, if it has any, is a full stop.
  bool skip_to_full_stop();
  // Where `%.` inside a comment ended the file early, if text follows it.
  std::optional<Span> hidden_end() const { return hidden_end_; }

 private:
  void read_long(std::vector<Token>& tokens);
  bool is_operator(const Token& token) const;
  Token next();
  Token word(std::size_t begin);
  Token string(std::size_t begin);
  void skip_line_comment();
  void skip_block_comment();
  Token token(Token::Kind kind, std::size_t begin, std::string_view text) const;
  void fail(std::size_t begin, std::size_t end, const std::string& message);
  char peek(std::size_t ahead = 0) const {
    return position_ + ahead < text_.size() ? text_[position_ + ahead] : '\n';
  }

  std::string_view text_;
  std::size_t position_;
  const Scope* scope_;
  std::optional<Problem> fault_;
  std::optional<Span> hidden_end_;
};

}  // namespace lfdb::twelf
