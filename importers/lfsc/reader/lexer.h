// LFSC's text, a command at a time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "source/name_map.h"
#include "source/problem.h"

namespace lfdb::lfsc {

// A distinct spelling. The forms are special only after an opening parenthesis.
struct Word {
  enum class Kind : std::uint8_t {
    Open,
    Close,
    Integer,
    Rational,
    Hole,
    Name,
    Pi,
    Arrow,
    Lambda,
    TypedLambda,
    Assumption,
    Let,
    Ascription,
    Condition,
    Negation,
  };

  std::string_view text;
  Kind kind;
  std::uint32_t number;  // counts the distinct words of one statement, in order of first occurrence

  bool is_name() const { return kind >= Kind::Hole; }
  bool is_numeral() const { return kind == Kind::Integer || kind == Kind::Rational; }
};

// One word, or one pair of parentheses with all that is between them.
struct Statement {
  std::vector<Word> words;
  std::vector<std::uint32_t> tokens;   // the number of each one's word
  std::vector<std::uint32_t> offsets;  // of each token
  // The comments `; from REASON`, by the token that each follows.
  std::vector<std::pair<std::uint32_t, std::string_view>> reasons;
  std::optional<Problem> fault;
  Span span;

  bool has_side_condition() const {
    return std::ranges::find(words, Word::Kind::Condition, &Word::kind) != words.end();
  }
};

class Lexer {
 public:
  explicit Lexer(std::string_view text, std::uint32_t begin = 0) : text_(text), offset_(begin) {}

  // False at the end of the text. The statement points into the text.
  bool read(Statement& statement);
  // Steps inside a parenthesis whose content is empty or starts with another.
  bool enter_group();

 private:
  void skip_blanks(Statement* statement);
  // Goes past the end of so many parentheses.
  void skip_open(std::int64_t depth);
  std::string_view take_spelling();
  std::uint32_t intern(std::string_view spelling, Statement& statement);

  std::string_view text_;
  std::size_t offset_;
  // Of the statement's words. A short one is its own key, which is quicker to hash and compare.
  absl::flat_hash_map<std::uint64_t, std::uint32_t> short_numbers_;
  NameMap<std::uint32_t> long_numbers_;
};

// A place in a statement whose parentheses balance.
class Cursor {
 public:
  explicit Cursor(const Statement& statement) : statement_(&statement) {}

  const Statement& statement() const { return *statement_; }
  std::uint32_t position() const { return position_; }
  void seek(std::uint32_t position) { position_ = position; }

  // Past the end, it sees the last token.
  const Word& word_at(std::size_t position) const {
    const std::vector<std::uint32_t>& tokens = statement_->tokens;
    return statement_->words[tokens[std::min(position, tokens.size() - 1)]];
  }
  const Word& peek(std::uint32_t ahead = 0) const { return word_at(position_ + ahead); }
  bool at(Word::Kind kind, std::uint32_t ahead = 0) const { return peek(ahead).kind == kind; }
  const Word& take() { return word_at(position_++); }
  bool accept(Word::Kind kind) { return at(kind) && ++position_ > 0; }

  // These throw `Problem`.
  void open(const char* what);
  void close();
  const Word& name(const char* what);
  Problem unexpected(const char* what) const;

  // The position after the expression that starts at `position`.
  std::uint32_t end_of(std::uint32_t position) const;
  // Of that expression.
  Span span_at(std::uint32_t position) const { return span(position, end_of(position)); }
  // From there to here.
  Span span_from(std::uint32_t position) const { return span(position, position_); }
  // Those tokens, with a space only where one is needed.
  std::string text_from(std::uint32_t position) const;

 private:
  Span span(std::uint32_t first, std::uint32_t end) const;

  const Statement* statement_;
  std::uint32_t position_ = 0;
};

}  // namespace lfdb::lfsc
