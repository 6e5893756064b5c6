#include <algorithm>
#include <charconv>

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "datalog/program.h"

namespace lfdb::datalog {
namespace {

bool is_word_character(char c) {
  return absl::ascii_isalnum(static_cast<unsigned char>(c)) || c == '_' || c == '\'';
}

// Calls `visit` on each variable that is not local to a count.
void for_each_outer_variable(const std::vector<Literal>& body, auto visit) {
  for (const Literal& literal : body) {
    for (const Operand& operand : literal.arguments) {
      if (operand.is_variable()) visit(operand);
      if (literal.kind == Literal::Kind::Count) break;
    }
  }
}

void find_shared_variables(Rule& rule) {
  Variables outer;
  const auto note = [&](const Operand& variable) { outer.insert(variable.text); };
  for_each_outer_variable({rule.head}, note);
  for_each_outer_variable(rule.body, note);
  for (Literal& count : rule.body) {
    if (count.kind != Literal::Kind::Count) continue;
    const auto share = [&](const Operand& operand) {
      if (operand.is_variable() && outer.contains(operand.text)) count.shared.insert(operand.text);
    };
    std::for_each(count.arguments.begin() + 1, count.arguments.end(), share);
    for_each_outer_variable(count.body, share);
  }
}

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) { skip_blanks(); }

  Program program() {
    Program rules;
    while (position_ < text_.size()) {
      find_shared_variables(rules.emplace_back(peek() == '?' ? goal() : rule()));
    }
    return rules;
  }

 private:
  Rule rule() {
    Rule result{atom()};
    if (accept(":-")) result.body = conjunction(false);
    expect(".", result.body.empty() ? "`:-` or `.`" : "`,` or `.`");
    return result;
  }

  Rule goal() {
    Rule result{{.name = kGoal, .place = {position_, position_ + 2}}};
    expect("?-", "`?-`");
    result.body = conjunction(false);
    if (position_ < text_.size()) expect(".", "`,` or `.`");
    Variables seen;
    for_each_outer_variable(result.body, [&](const Operand& variable) {
      if (!variable.text.starts_with('_') && seen.insert(variable.text).second)
        result.head.arguments.push_back(variable);
    });
    return result;
  }

  std::vector<Literal> conjunction(bool inside_count) {
    std::vector<Literal> body;
    do {
      body.push_back(literal(inside_count));
    } while (accept(","));
    return body;
  }

  Literal literal(bool inside_count) {
    if (!absl::ascii_islower(static_cast<unsigned char>(peek()))) return comparison(inside_count);
    const bool negated = accept_word("not");
    Literal result = atom();
    if (negated) result.kind = Literal::Kind::Negation;
    return result;
  }

  Literal atom() {
    if (!absl::ascii_islower(static_cast<unsigned char>(peek()))) fail("the name of a relation");
    Literal result{.place = {position_}};
    result.name = word();
    if (accept("(") && !accept(")")) {
      operands(result);
      expect(")", "`,` or `)`");
    }
    result.place.end = last_end_;
    return result;
  }

  Literal comparison(bool inside_count) {
    Literal result{.kind = Literal::Kind::Comparison, .place = {position_}};
    result.arguments.push_back(operand());
    for (const char* name : {"!=", "<=", ">=", "=", "<", ">"}) {
      if (result.name.empty() && accept(name)) result.name = name;
    }
    if (result.name.empty()) fail("a comparison: `=`, `!=`, `<`, `<=`, `>` or `>=`");
    if (accept_word("count") || accept_word("#count")) {
      if (inside_count || result.name != "=") {
        throw Error({result.place.begin, last_end_},
                    inside_count ? "a count cannot be inside a count"
                                 : "a count follows `=`: write `N = count { … }`, then compare N");
      }
      result.kind = Literal::Kind::Count;
      expect("{", "`{`");
      operands(result);
      expect(":", "`,` or `:`");
      result.body = conjunction(true);
      expect("}", "`,` or `}`");
    } else {
      result.arguments.push_back(operand());
    }
    result.place.end = last_end_;
    return result;
  }

  void operands(Literal& literal) {
    do {
      literal.arguments.push_back(operand());
    } while (accept(","));
  }

  Operand operand() {
    Operand result{.place = {position_}};
    const auto first = static_cast<unsigned char>(peek());
    if (first == '"') {
      result.kind = Operand::Kind::String;
      result.text = string();
    } else if (first == '-' || absl::ascii_isdigit(first)) {
      result.kind = Operand::Kind::Integer;
      const auto [end, error] =
          std::from_chars(text_.begin() + position_, text_.end(), result.number);
      if (error != std::errc()) fail("an integer of at most 64 bits");
      advance(end - text_.begin() - position_);
    } else if (first == '_' || absl::ascii_isupper(first)) {
      result.text = word();
      if (result.text == "_") result.kind = Operand::Kind::Wildcard;
    } else {
      fail("a variable, `_`, an integer or a string in double quotes");
    }
    result.place.end = last_end_;
    return result;
  }

  std::string string() {
    std::string value;
    std::uint32_t length = 1;
    for (; peek(length) != '"'; ++length) {
      if (peek(length) == '\n')
        throw Error({position_, position_ + length}, "this string is not closed on its line");
      const bool escaped = peek(length) == '\\';
      const char c = peek(escaped ? ++length : length);
      if (escaped && c != '\\' && c != '"' && c != 'n') {
        throw Error({position_ + length - 1, position_ + length},
                    R"(the escapes are \\, \" and \n)");
      }
      value += escaped && c == 'n' ? '\n' : c;
    }
    advance(length + 1);
    return value;
  }

  std::uint32_t word_length() const {
    std::uint32_t length = 0;
    while (is_word_character(peek(length))) ++length;
    return length;
  }

  std::string word() {
    std::string result(text_.substr(position_, word_length()));
    advance(result.size());
    return result;
  }

  bool accept_word(std::string_view word) {
    return !is_word_character(peek(word.size())) && accept(word);
  }

  bool accept(std::string_view token) {
    if (!text_.substr(position_).starts_with(token)) return false;
    advance(token.size());
    return true;
  }

  void expect(std::string_view token, const char* what) {
    if (!accept(token)) fail(what);
  }

  [[noreturn]] void fail(const char* expected) const {
    if (position_ == text_.size())
      throw Error({last_end_, last_end_},
                  fmt::format("expected {}, found the end of the program", expected));
    std::uint32_t length = std::max(word_length(), 1U);
    while ((peek(length) & 0xc0) == 0x80) ++length;
    throw Error({position_, position_ + length},
                fmt::format("expected {}, found `{}`", expected, text_.substr(position_, length)));
  }

  char peek(std::size_t ahead = 0) const {
    return position_ + ahead < text_.size() ? text_[position_ + ahead] : '\n';
  }

  void advance(std::size_t length) {
    last_end_ = position_ += static_cast<std::uint32_t>(length);
    skip_blanks();
  }

  void skip_blanks() {
    for (bool comment = false; position_ < text_.size(); ++position_) {
      comment = peek() == '%' || (comment && peek() != '\n');
      if (!comment && !absl::ascii_isspace(static_cast<unsigned char>(peek()))) return;
    }
  }

  std::string_view text_;
  std::uint32_t position_ = 0;
  std::uint32_t last_end_ = 0;  // of the token before
};

}  // namespace

Program parse(std::string_view text) { return Parser(text).program(); }

}  // namespace lfdb::datalog
