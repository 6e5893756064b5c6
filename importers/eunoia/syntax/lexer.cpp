#include "eunoia/syntax/lexer.h"

#include <array>

#include <absl/strings/ascii.h>
#include <fmt/core.h>

namespace lfdb::eunoia {
namespace {

enum class Letter : std::uint8_t { Other, Blank, Delimiter, OfSymbol };

constexpr std::array<Letter, 256> kLetters = [] {
  std::array<Letter, 256> letters{};
  const auto set = [&](std::string_view characters, Letter letter) {
    for (const char character : characters) letters.at(character) = letter;
  };
  set(" \t\n\r", Letter::Blank);
  set("();\"|", Letter::Delimiter);
  set("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789~!@$%^&*_-+=<>.?/:",
      Letter::OfSymbol);
  return letters;
}();

Letter letter_of(char character) { return kLetters[static_cast<unsigned char>(character)]; }

bool is_made_of(std::string_view text, std::string_view characters) {
  return !text.empty() && text.find_first_not_of(characters) == std::string_view::npos;
}

std::optional<Item::Kind> kind_of_number(std::string_view word) {
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t mark = word.find_first_not_of(kDigits);
  if (mark == std::string_view::npos) return Item::Kind::Numeral;
  const std::string_view rest = word.substr(mark + 1);
  if (!is_made_of(rest, kDigits)) return std::nullopt;
  if (word[mark] == '.') return Item::Kind::Decimal;
  if (word[mark] == '/' && !is_made_of(rest, "0")) return Item::Kind::Rational;
  return std::nullopt;
}

std::optional<Item::Kind> kind_of_word(std::string_view word) {
  const std::string_view unsigned_word = word.substr(word.size() > 1 && word[0] == '-' ? 1 : 0);
  if (absl::ascii_isdigit(unsigned_word[0])) return kind_of_number(unsigned_word);
  if (word[0] == '#') {
    if (word.starts_with("#b") && is_made_of(word.substr(2), "01")) return Item::Kind::Binary;
    if (word.starts_with("#x") && is_made_of(word.substr(2), "0123456789abcdefABCDEF"))
      return Item::Kind::Hexadecimal;
  }
  for (const char character : word) {
    if (letter_of(character) != Letter::OfSymbol) return std::nullopt;
  }
  return word[0] == ':' ? Item::Kind::Keyword : Item::Kind::Symbol;
}

void find_fault(Command& command, Span span, const std::string& message) {
  if (!command.fault) command.fault.emplace(span, message);
}

Problem expected(std::string_view what, const Item& found) {
  return {found.span,
          fmt::format("expected {}, found {}", what,
                      found.is_list() ? "a list" : fmt::format("`{:.60}`", found.text))};
}

}  // namespace

bool is_simple_symbol(std::string_view text) {
  return !text.empty() && kind_of_word(text) == Item::Kind::Symbol;
}

Cursor::Cursor(const Item& list, std::string_view what) : list_(list), next_(list.begin()) {
  if (!list.is_list()) throw expected(what, list);
}

const Item& Cursor::take(std::string_view what) {
  if (is_done())
    throw Problem({list_.span.end - 1, list_.span.end},
                  fmt::format("expected {}, found `)`", what));
  const Item& item = *next_;
  ++next_;
  return item;
}

const Item& Cursor::take(Item::Kind kind, std::string_view what) {
  const Item& item = take(what);
  if (item.kind != kind) throw expected(what, item);
  return item;
}

bool Cursor::accept(std::string_view word) {
  if (is_done() || !(*next_).is(word)) return false;
  ++next_;
  return true;
}

void Cursor::finish() const {
  if (!is_done()) throw expected("`)`", *next_);
}

void Lexer::skip_blanks() {
  for (; at_ < text_.size(); ++at_) {
    if (letter_of(text_[at_]) == Letter::Blank) continue;
    if (text_[at_] != ';') return;
    const std::size_t begin = at_;
    // SMT-LIB ends a comment at either.
    at_ = std::min(text_.find_first_of("\n\r", at_), text_.size());
    comment_ = text_.substr(begin + 1, at_ - begin - 1);
    if (comments != nullptr) comments->push_back(span_from(begin));
    --at_;
  }
}

bool Lexer::enter_group() {
  skip_blanks();
  Lexer ahead(text_, spellings_);
  ahead.at_ = at_ + 1;
  ahead.skip_blanks();
  if (at_ == text_.size() || text_[at_] != '(' ||
      (ahead.at_ < text_.size() && text_[ahead.at_] != '(' && text_[ahead.at_] != ')'))
    return false;
  ++at_;
  return true;
}

bool Lexer::leave_group() {
  skip_blanks();
  if (at_ == text_.size() || text_[at_] != ')') return false;
  ++at_;
  return true;
}

bool Lexer::read(Command& command) {
  std::vector<Item>& items = command.items;
  items.clear();
  command.fault.reset();
  skip_blanks();
  command.comment = comment_;
  if (at_ == text_.size()) return false;
  const auto close = [&] {
    Item& list = items[open_.back()];
    list.extent = static_cast<std::uint32_t>(items.size() - open_.back());
    list.span.end = static_cast<std::uint32_t>(at_);
    open_.pop_back();
  };
  for (; at_ < text_.size(); skip_blanks()) {
    if (text_[at_] == ')' && !open_.empty()) {
      ++at_;
      close();
    } else {
      if (!open_.empty()) ++items[open_.back()].size;
      if (text_[at_] == '(') open_.push_back(static_cast<std::uint32_t>(items.size()));
      items.push_back(token(command));
      if (open_.size() > kDeepestNesting) {
        command.fault = nested_too_deeply(items.back().span);
        at_ = text_.size();
      }
    }
    if (open_.empty()) break;
  }
  if (!open_.empty()) {
    find_fault(command, {items[0].span.begin, items[0].span.begin + 1},
               "the input is cut off: it ends before this parenthesis is closed");
  }
  while (!open_.empty()) close();
  comment_ = {};
  return true;
}

Item Lexer::token(Command& command) {
  const std::size_t begin = at_;
  const char first = text_[at_++];
  if (first == '(') return {.kind = Item::Kind::List, .span = span_from(begin)};
  Item item{Item::Kind::Symbol};
  if (first == '"' || first == '|') {
    item = delimited(command);
  } else {
    while (first != ')' && at_ < text_.size() &&
           (letter_of(text_[at_]) == Letter::OfSymbol || letter_of(text_[at_]) == Letter::Other))
      ++at_;
    item.span = span_from(begin);
    item.text = text_.substr(begin, at_ - begin);
    if (const std::optional<Item::Kind> kind = kind_of_word(item.text)) {
      item.kind = *kind;
    } else {
      find_fault(command, item.span,
                 first == ')' ? "this parenthesis closes nothing"
                              : fmt::format("`{:.60}` is no symbol and no literal", item.text));
    }
  }
  if (item.is_symbol())
    item.spelling = spellings_.try_emplace(item.text, spellings_.size()).first->second;
  return item;
}

// After the first character of a string or a quoted symbol.
Item Lexer::delimited(Command& command) {
  const std::size_t begin = at_ - 1;
  const bool is_string = text_[begin] == '"';
  std::size_t end = text_.find(text_[begin], at_);
  while (is_string && end != std::string_view::npos && text_.substr(end).starts_with("\"\""))
    end = text_.find('"', end + 2);
  if (end == std::string_view::npos) {
    command.fault.emplace(span_from(begin), fmt::format("the input is cut off: it ends in this {}",
                                                        is_string ? "string" : "quoted symbol"));
    end = text_.size();
  }
  at_ = std::min(end + 1, text_.size());
  return {.kind = is_string ? Item::Kind::String : Item::Kind::Symbol,
          .is_quoted = !is_string,
          .span = span_from(begin),
          .text = text_.substr(begin + 1, end - begin - 1)};
}

}  // namespace lfdb::eunoia
