#include "twelf/lexer.h"

#include <array>

#include <fmt/core.h>

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

constexpr std::array<bool, 256> kInIdentifier = [] {
  std::array<bool, 256> table{};
  for (std::size_t byte = '!'; byte < table.size(); ++byte) table.at(byte) = byte != 0x7f;
  for (const char reserved : std::string_view(":.()[]{}%\"")) table.at(reserved) = false;
  return table;
}();

bool in_identifier(char c) { return kInIdentifier[static_cast<unsigned char>(c)]; }
bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

Kind kind_of_word(std::string_view word) {
  if (word.size() > 4) return Kind::Identifier;
  if (word == "->") return Kind::Arrow;
  if (word == "<-") return Kind::BackArrow;
  if (word == "=") return Kind::Equals;
  if (word == "_") return Kind::Underscore;
  return word == "type" ? Kind::Type : Kind::Identifier;
}

std::optional<Kind> kind_of_punctuation(char c) {
  constexpr std::string_view kCharacters = ".:()[]{}";
  const std::size_t place = kCharacters.find(c);
  if (place == std::string_view::npos) return std::nullopt;
  return static_cast<Kind>(static_cast<std::size_t>(Kind::Dot) + place);
}

bool ends_statement(const Token& token) {
  return token.kind == Kind::Dot || token.kind == Kind::End;
}

Span span_of(std::size_t begin, std::size_t end) {
  return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
}

}  // namespace

bool Lexer::read(Statement& statement) {
  std::vector<Token>& tokens = statement.tokens;
  tokens.clear();
  do {
    tokens.push_back(next());
  } while (!ends_statement(tokens.back()) && tokens.size() < kDeepestNesting);
  if (!ends_statement(tokens.back())) read_long(tokens);
  // A missing full stop is reported where it belongs.
  if (tokens.size() > 1 && tokens.back().kind == Kind::End) {
    tokens.back().span = span_of(tokens.rbegin()[1].span.end, tokens.rbegin()[1].span.end);
  }
  statement.fault = std::exchange(fault_, std::nullopt);
  return tokens.front().kind != Kind::End || statement.fault;
}

// Only a long statement can be too deep. The rest of one that is gets skipped.
void Lexer::read_long(std::vector<Token>& tokens) {
  std::size_t depth = 0;
  std::vector<std::size_t> outside;  // the depth before each open bracket
  for (std::size_t i = 0; depth <= kDeepestNesting; ++i) {
    if (i == tokens.size()) tokens.push_back(next());
    const Token& token = tokens[i];
    if (ends_statement(token)) return;
    if (nesting_of(token.kind) > 0) outside.push_back(depth++);
    if (nesting_of(token.kind) < 0 && !outside.empty()) {
      depth =
          outside.back() + (token.kind == Kind::CloseParen ? 0 : 1);  // a binder's scope goes on
      outside.pop_back();
    }
    if (is_operator(token)) ++depth;
  }
  if (!fault_) fault_.emplace(nested_too_deeply(tokens.back().span));
  while (!ends_statement(tokens.back())) {
    position_ = std::find_if(text_.begin() + position_, text_.end(),
                             [](char c) { return c == '.' || c == '%' || c == '"'; }) -
                text_.begin();
    tokens.back() = next();
  }
}

// Only comments, keywords and strings need to be read: no other token has their first character.
bool Lexer::skip_to_full_stop() {
  bool is_stopped = true;
  for (std::size_t percent = text_.find('%', position_);;) {
    if (percent < position_) percent = text_.find('%', position_);
    std::string_view plain = text_.substr(position_, percent - position_);
    plain = plain.substr(0, plain.find('"'));
    position_ += plain.size();
    while (!plain.empty() && is_blank(plain.back())) plain.remove_suffix(1);
    if (!plain.empty()) is_stopped = plain.back() == '.';
    const Kind kind = next().kind;
    if (kind == Kind::End) return is_stopped && !fault_;
    is_stopped = kind == Kind::Dot;
  }
}

bool Lexer::is_operator(const Token& token) const {
  if (token.kind != Kind::Identifier)
    return token.kind == Kind::Arrow || token.kind == Kind::BackArrow ||
           token.kind == Kind::Keyword;
  const ConstantId id = scope_ == nullptr ? ConstantId::None : scope_->lookup(token.text).id;
  return id != ConstantId::None && scope_->display(id).fixity.kind != Fixity::Kind::Nonfix;
}

Token Lexer::next() {
  while (position_ < text_.size()) {
    const std::size_t begin = position_;
    const char c = peek();
    if (is_blank(c)) {
      ++position_;
    } else if (in_identifier(c)) {
      return word(begin);
    } else if (const std::optional<Kind> kind = kind_of_punctuation(c)) {
      ++position_;
      return token(*kind, begin, text_.substr(begin, 1));
    } else if (c == '"') {
      return string(begin);
    } else if (c != '%') {
      fail(begin, ++position_, fmt::format("illegal character (code {})", int{c}));
    } else if (peek(1) == '.') {
      text_ = text_.substr(0, begin);
    } else if (peek(1) == '{') {
      skip_block_comment();
    } else if (in_identifier(peek(1))) {
      for (++position_; in_identifier(peek());) ++position_;
      return token(Kind::Keyword, begin, text_.substr(begin + 1, position_ - begin - 1));
    } else {
      if (peek(1) != '%' && !is_blank(peek(1))) {
        fail(begin, begin + 2, "a comment starts with `%%`, `%{` or `%` and a space");
      }
      skip_line_comment();
    }
  }
  position_ = text_.size();
  return token(Kind::End, position_, "");
}

Token Lexer::word(std::size_t begin) {
  position_ = std::find_if_not(text_.begin() + begin, text_.end(),
                               [](char c) { return in_identifier(c); }) -
              text_.begin();
  const std::string_view text = text_.substr(begin, position_ - begin);
  const Token result = token(kind_of_word(text), begin, text);
  if (result.kind == Kind::Identifier && peek() == '.' && in_identifier(peek(1))) {
    fail(begin, position_ + 2,
         "qualified names are not supported; if the full stop ends a statement, put a space after "
         "it");
  }
  return result;
}

Token Lexer::string(std::size_t begin) {
  for (++position_; peek() != '"' && peek() != '\n';) ++position_;
  const std::string_view text = text_.substr(begin + 1, position_ - begin - 1);
  if (peek() == '"') {
    ++position_;
  } else {
    fail(begin, position_, "this string is not closed on its line");
  }
  return token(Kind::String, begin, text);
}

// As in Twelf, `%.` ends the file even here.
void Lexer::skip_line_comment() {
  const std::size_t end = std::min(text_.find('\n', position_), text_.size());
  const std::size_t stop = text_.substr(0, end).find("%.", position_ + 1);
  position_ = end;
  if (stop == std::string_view::npos) return;
  if (!std::ranges::all_of(text_.substr(end), is_blank)) hidden_end_ = span_of(stop, stop + 2);
  text_ = text_.substr(0, stop);
}

void Lexer::skip_block_comment() {
  const std::size_t begin = position_;
  for (std::size_t depth = 0; position_ < text_.size();) {
    if (peek() == '%' && peek(1) == '{') {
      ++depth;
      position_ += 2;
    } else if (peek() == '}' && peek(1) == '%') {
      position_ += 2;
      if (--depth == 0) return;
    } else if (peek() == '%' && peek(1) == '.') {
      fail(position_, position_ + 2, "`%.` ends the file inside a comment that is not closed");
      text_ = text_.substr(0, position_);
    } else {
      ++position_;
    }
  }
  fail(begin, begin + 2, "this comment is not closed: `}%` is missing");
}

Token Lexer::token(Kind kind, std::size_t begin, std::string_view text) const {
  return {kind, span_of(begin, position_), text, {}};
}

void Lexer::fail(std::size_t begin, std::size_t end, const std::string& message) {
  if (!fault_) fault_.emplace(span_of(begin, end), message);
}

}  // namespace lfdb::twelf
