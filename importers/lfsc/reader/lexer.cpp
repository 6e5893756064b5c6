#include "lfsc/reader/lexer.h"

#include <algorithm>

#include <fmt/format.h>

namespace lfdb::lfsc {
namespace {

using Kind = Word::Kind;

// The commonest words have fixed numbers, which spares them the table.
constexpr std::uint32_t kOpen = 0;
constexpr std::uint32_t kClose = 1;
constexpr std::uint32_t kHole = 2;

bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\f'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_control(char c) { return c >= 0 && c < ' '; }
bool ends_name(char c) { return c == ' ' || c == '(' || c == ')' || c == ';' || is_control(c); }
bool stands_alone(char c) {
  return c == '(' || c == ')' || c == '^' || c == '\\' || c == '~' || c == ':' || c == '@' ||
         c == '!' || c == '%' || is_control(c);
}

// A zero byte stands alone, so no two words have the same result.
std::uint64_t packed(std::string_view word) {
  std::uint64_t bytes = 0;
  for (const char c : word) bytes = bytes << 8 | static_cast<unsigned char>(c);
  return bytes;
}

// The parentheses that are open.
class Nesting {
 public:
  // Takes each token in turn.
  void pass(Kind kind) {
    if (after_open_ && (kind == Kind::Let || kind == Kind::Lambda)) binders_.push_back(depth_);
    after_open_ = kind == Kind::Open;
    if (kind == Kind::Close && !binders_.empty() && binders_.back() == depth_) binders_.pop_back();
    depth_ += kind == Kind::Open ? 1 : kind == Kind::Close ? -1 : 0;
  }
  std::int64_t depth() const { return depth_; }
  // Lets and lambdas, of which a long proof has a chain, do not count. The last may yet be one.
  bool is_too_deep() const {
    return static_cast<std::size_t>(depth_) - binders_.size() >
           kDeepestNesting + (after_open_ ? 1 : 0);
  }

 private:
  std::int64_t depth_ = 0;
  bool after_open_ = false;
  std::vector<std::int64_t> binders_;  // the depths of those
};

Kind kind_of(std::string_view spelling) {
  if (is_digit(spelling[0])) {
    return spelling.find('/') == std::string_view::npos ? Kind::Integer : Kind::Rational;
  }
  static const absl::flat_hash_map<std::string_view, Kind> forms = {
      {"!", Kind::Pi},         {"pi", Kind::Pi},       {"->", Kind::Arrow},
      {"\\", Kind::Lambda},    {"lam", Kind::Lambda},  {"#", Kind::TypedLambda},
      {"%", Kind::Assumption}, {"@", Kind::Let},       {"let", Kind::Let},
      {":", Kind::Ascription}, {"^", Kind::Condition}, {"provided", Kind::Condition},
      {"~", Kind::Negation}};
  const auto found = forms.find(spelling);
  return found == forms.end() ? Kind::Name : found->second;
}

}  // namespace

bool Lexer::read(Statement& statement) {
  skip_blanks(nullptr);
  if (offset_ == text_.size()) return false;
  statement.words = {
      {"(", Kind::Open, kOpen}, {")", Kind::Close, kClose}, {"_", Kind::Hole, kHole}};
  statement.tokens.clear();
  statement.offsets.clear();
  statement.reasons.clear();
  statement.fault.reset();
  short_numbers_.clear();
  long_numbers_.clear();

  const auto begin = static_cast<std::uint32_t>(offset_);
  for (Nesting nesting;;) {
    statement.offsets.push_back(static_cast<std::uint32_t>(offset_));
    const char first = text_[offset_];
    const bool is_parenthesis = first == '(' || first == ')';
    const std::uint32_t number =
        is_parenthesis ? (first == '(' ? kOpen : kClose) : intern(take_spelling(), statement);
    if (is_parenthesis) ++offset_;
    statement.tokens.push_back(number);
    nesting.pass(statement.words[number].kind);
    if (nesting.depth() <= 0) break;
    if (nesting.is_too_deep()) {
      if (!statement.fault) statement.fault.emplace(nested_too_deeply({begin, begin + 1}));
      skip_open(nesting.depth());
      break;
    }
    skip_blanks(&statement);
    if (offset_ == text_.size()) {
      statement.fault.emplace(Span{begin, begin + 1},
                              "this parenthesis is not closed: the text ends inside it");
      break;
    }
  }
  statement.span = {begin, static_cast<std::uint32_t>(offset_)};
  return true;
}

void Lexer::skip_open(std::int64_t depth) {
  for (skip_blanks(nullptr); depth > 0 && offset_ < text_.size(); skip_blanks(nullptr)) {
    const char first = take_spelling().front();
    depth += first == '(' ? 1 : first == ')' ? -1 : 0;
  }
}

bool Lexer::enter_group() {
  skip_blanks(nullptr);
  const std::size_t start = offset_;
  if (!text_.substr(start).starts_with('(')) return false;
  ++offset_;
  skip_blanks(nullptr);
  if (text_.substr(offset_).starts_with('(') || text_.substr(offset_).starts_with(')')) return true;
  offset_ = start;
  return false;
}

void Lexer::skip_blanks(Statement* statement) {
  constexpr std::string_view kReason = "; from ";
  for (; offset_ < text_.size(); ++offset_) {
    if (is_blank(text_[offset_])) continue;
    if (text_[offset_] != ';') return;
    const std::string_view comment = text_.substr(offset_, text_.find('\n', offset_) - offset_);
    if (statement != nullptr && comment.starts_with(kReason)) {
      const std::string_view reason = comment.substr(kReason.size());
      statement->reasons.emplace_back(statement->tokens.size() - 1,
                                      reason.substr(0, reason.find_last_not_of(" \t") + 1));
    }
    offset_ += comment.size() - 1;
  }
}

std::string_view Lexer::take_spelling() {
  const std::size_t begin = offset_++;
  const auto take_while = [&](auto belongs) {
    while (offset_ < text_.size() && belongs(text_[offset_])) ++offset_;
  };
  if (is_digit(text_[begin])) {
    take_while(is_digit);
    if (offset_ + 1 < text_.size() && text_[offset_] == '/' && is_digit(text_[offset_ + 1])) {
      ++offset_;
      take_while(is_digit);
    }
  } else if (!stands_alone(text_[begin])) {
    take_while([](char c) { return !ends_name(c); });
  }
  return text_.substr(begin, offset_ - begin);
}

std::uint32_t Lexer::intern(std::string_view spelling, Statement& statement) {
  if (spelling == "_") return kHole;
  const auto next = static_cast<std::uint32_t>(statement.words.size());
  const std::uint32_t number =
      spelling.size() <= sizeof(std::uint64_t)
          ? short_numbers_.try_emplace(packed(spelling), next).first->second
          : long_numbers_.try_emplace(spelling, next).first->second;
  if (number != next) return number;
  if (is_control(spelling[0]) && !statement.fault) {
    const std::uint32_t offset = statement.offsets.back();
    statement.fault.emplace(Span{offset, offset + 1},
                            fmt::format("a control character, U+{:04X}", int{spelling[0]}));
  }
  statement.words.push_back({spelling, kind_of(spelling), number});
  return number;
}

void Cursor::open(const char* what) {
  if (!accept(Kind::Open)) throw unexpected(what);
}

void Cursor::close() {
  if (!accept(Kind::Close)) throw unexpected("`)`");
}

const Word& Cursor::name(const char* what) {
  if (!peek().is_name()) throw unexpected(what);
  return take();
}

Problem Cursor::unexpected(const char* what) const {
  return {span(position_, position_ + 1),
          fmt::format("expected {}, found `{:.60}`", what, peek().text)};
}

std::uint32_t Cursor::end_of(std::uint32_t position) const {
  std::int64_t depth = 0;
  do {
    const Kind kind = word_at(position++).kind;
    depth += kind == Kind::Open ? 1 : kind == Kind::Close ? -1 : 0;
  } while (depth > 0 && position < statement_->tokens.size());
  return position;
}

Span Cursor::span(std::uint32_t first, std::uint32_t end) const {
  const auto offset = [&](std::size_t position) {
    return statement_->offsets[std::min(position, statement_->offsets.size() - 1)];
  };
  const std::uint32_t last = std::max(first + 1, end) - 1;
  return {offset(first), offset(last) + static_cast<std::uint32_t>(word_at(last).text.size())};
}

std::string Cursor::text_from(std::uint32_t position) const {
  std::string text;
  for (; position < position_; ++position) {
    const Word& word = word_at(position);
    if (!text.empty() && text.back() != '(' && word.kind != Kind::Close) text += ' ';
    text += word.text;
  }
  return text;
}

}  // namespace lfdb::lfsc
