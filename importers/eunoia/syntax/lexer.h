// Text as S-expressions, a command at a time. Eunoia and SMT-LIB have the same tokens.
#pragma once

#include <optional>

#include "source/problem.h"

namespace lfdb::eunoia {

// A token, or a list, whose items follow it in memory.
struct Item {
  enum class Kind : std::uint8_t {
    List,
    Symbol,
    Keyword,
    Numeral,
    Rational,
    Decimal,
    Binary,
    Hexadecimal,
    String,
  };

  class Iterator {
   public:
    explicit Iterator(const Item* item) : item_(item) {}
    const Item& operator*() const { return *item_; }
    Iterator& operator++() {
      item_ += item_->extent;
      return *this;
    }
    friend bool operator==(Iterator, Iterator) = default;

   private:
    const Item* item_;
  };

  Kind kind;
  bool is_quoted = false;      // a symbol between bars, which is never a reserved word
  std::uint32_t spelling = 0;  // of a symbol: a small number, the same for the same text
  std::uint32_t size = 0;      // of a list
  std::uint32_t extent = 1;    // how many items it takes, with all that it contains
  Span span;
  std::string_view text;  // without bars or outer quotes

  bool is_list() const { return kind == Kind::List; }
  bool is_symbol() const { return kind == Kind::Symbol; }
  bool is_literal() const { return kind >= Kind::Numeral; }
  // Whether it is this reserved word or keyword.
  bool is(std::string_view word) const { return !is_literal() && !is_quoted && text == word; }
  bool starts_with(std::string_view word) const { return size > 0 && (*begin()).is(word); }
  Iterator begin() const { return Iterator(this + 1); }
  Iterator end() const { return Iterator(this + extent); }
};

// Takes a list apart. `what` describes the item for an error, and each function throws `Problem`.
class Cursor {
 public:
  explicit Cursor(const Item& list, std::string_view what = "a list in parentheses");

  bool is_done() const { return next_ == list_.end(); }
  bool at(Item::Kind kind) const { return !is_done() && (*next_).kind == kind; }
  const Item& take(std::string_view what);
  const Item& take(Item::Kind kind, std::string_view what);
  const Item& name(std::string_view what = "a name") { return take(Item::Kind::Symbol, what); }
  const Item& list(std::string_view what) { return take(Item::Kind::List, what); }
  bool accept(std::string_view word);
  // Nothing may be left.
  void finish() const;

 private:
  const Item& list_;
  Item::Iterator next_;
};

struct Command {
  std::vector<Item> items;  // the first is the whole
  std::optional<Problem> fault;
  std::string_view comment;  // the last one since the command before, without its semicolon

  const Item& whole() const { return items.front(); }
  std::string_view keyword() const { return whole().size > 0 ? items[1].text : ""; }
  // The symbol after the keyword, or null.
  const Item* name() const {
    return whole().size > 1 && items[1].is_symbol() && items[2].is_symbol() ? &items[2] : nullptr;
  }
};

// It points into the texts that have been read.
using Spellings = absl::flat_hash_map<std::string_view, std::uint32_t>;

class Lexer {
 public:
  Lexer(std::string_view text, Spellings& spellings) : text_(text), spellings_(spellings) {}

  // The next list or token. False at the end of the text.
  bool read(Command& command);
  // A solver puts all the commands of a proof in one pair of parentheses. These two pass them.
  bool enter_group();
  bool leave_group();

  // If set, it is given each comment.
  std::vector<Span>* comments = nullptr;

 private:
  void skip_blanks();
  Item token(Command& command);
  Item delimited(Command& command);
  Span span_from(std::size_t begin) const {
    return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(at_)};
  }

  std::string_view text_;
  Spellings& spellings_;
  std::size_t at_ = 0;
  std::string_view comment_;
  std::vector<std::uint32_t> open_;  // the lists in hand
};

// Whether it can be written as a symbol without bars.
bool is_simple_symbol(std::string_view text);

}  // namespace lfdb::eunoia
