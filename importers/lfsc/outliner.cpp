#include "lfsc/outliner.h"

#include "import/variable_scopes.h"
#include "lfsc/reader/lexer.h"
#include "lfsc/reader/names.h"
#include "lfsc/side_conditions/compiler.h"
#include "term/limits.h"

namespace lfdb::lfsc {
namespace {

class CommandOutliner {
 public:
  CommandOutliner(const Statement& statement, Outline& outline)
      : statement_(statement), cursor_(statement), outline_(outline), scopes_(outline) {}

  void read() {
    const auto first = static_cast<std::uint32_t>(outline_.mentions.size());
    cursor_.accept(Word::Kind::Open);
    const std::string_view keyword = at_name() ? cursor_.peek().text : "";
    if (at_name()) add(Mention::Kind::Keyword);
    const bool is_code = keyword == "program" || keyword == "function";
    const bool declares = is_code || keyword.starts_with("declare") ||
                          keyword.starts_with("define") || keyword == "opaque";
    if (declares && at_name()) add(Mention::Kind::Declaration);
    is_in_code_ = is_code || keyword == "run";
    if (is_code || keyword.find('-') != std::string_view::npos) read_parameters(is_code);
    read_rest();
    const bool is_family =
        keyword == "declare-type" || std::ranges::count(statement_.words, "type", &Word::text) > 0;
    const Outline::Sort sort = !declares                        ? Outline::Sort::Directive
                               : is_code                        ? Outline::Sort::Predicate
                               : is_family                      ? Outline::Sort::Family
                               : keyword.starts_with("declare") ? Outline::Sort::Object
                                                                : Outline::Sort::Definition;
    outline_.statements.push_back({statement_.span, sort, keyword, first,
                                   static_cast<std::uint32_t>(outline_.mentions.size())});
  }

 private:
  bool is_done() const {
    return cursor_.position() >= statement_.tokens.size() || cursor_.at(Word::Kind::Close);
  }
  bool at_name() const { return !is_done() && cursor_.peek().is_name(); }
  Span take() {
    const std::uint32_t begin = statement_.offsets[cursor_.position()];
    return {begin, begin + static_cast<std::uint32_t>(cursor_.take().text.size())};
  }
  void add(Mention::Kind kind) { outline_.mentions.push_back({take(), kind}); }

  // Up to the closing parenthesis, and that too.
  void read_rest() {
    while (!is_done()) read_expression();
    cursor_.take();
  }

  // A name that is bound after so many expressions.
  void read_binder(int expressions) {
    if (!at_name()) return;
    const std::string_view name = cursor_.peek().text;
    const std::uint32_t binder = scopes_.add_binder(take());
    for (; expressions > 0 && !is_done(); --expressions) read_expression();
    scopes_.enter(name, binder);
  }

  // `(x A)` in code, and otherwise `(: x A)` or just `A`.
  void read_parameters(bool is_code) {
    if (is_done() || !cursor_.accept(Word::Kind::Open)) return;
    while (!is_done()) {
      if (!cursor_.at(Word::Kind::Open) || !(is_code || cursor_.at(Word::Kind::Ascription, 1))) {
        read_expression();
        continue;
      }
      cursor_.take();
      if (!is_done()) cursor_.accept(Word::Kind::Ascription);
      read_binder(1);
      read_rest();
    }
    cursor_.take();
  }

  void read_expression() {
    if (!cursor_.accept(Word::Kind::Open)) return read_word();
    guard_stack();
    const std::size_t outside = scopes_.size();
    const bool was_in_code = is_in_code_;
    if (!is_done()) read_head();
    read_rest();
    scopes_.leave_to(outside);
    is_in_code_ = was_in_code;
  }

  void read_head() {
    const Word& head = cursor_.peek();
    const bool is_match = is_in_code_ && head.text == "match";
    if (head.kind <= Word::Kind::Name && !(is_in_code_ && is_operation(head.text))) return;
    add(Mention::Kind::Keyword);
    if (is_match) return read_cases();
    if (head.kind == Word::Kind::Arrow) return read_parameters(false);
    if (head.kind == Word::Kind::Condition) is_in_code_ = true;
    if (head.kind > Word::Kind::Name && head.kind < Word::Kind::Ascription)
      read_binder(head.kind == Word::Kind::Lambda ? 0 : 1);
  }

  void read_cases() {
    if (!is_done()) read_expression();
    while (!is_done() && cursor_.accept(Word::Kind::Open)) {
      const std::size_t outside = scopes_.size();
      if (!is_done() && cursor_.accept(Word::Kind::Open)) {
        if (at_name()) read_word();
        while (at_name()) read_binder(0);
        read_rest();
      }
      read_rest();
      scopes_.leave_to(outside);
    }
  }

  void read_word() {
    const Word& word = cursor_.peek();
    const Span span = take();
    if (word.kind == Word::Kind::Hole || !scopes_.add_use(word.text, span))
      outline_.mentions.push_back({span, word.is_numeral()               ? Mention::Kind::Literal
                                         : word.kind == Word::Kind::Hole ? Mention::Kind::Hole
                                         : builtin_named(word.text) != Term::None
                                             ? Mention::Kind::Keyword
                                             : Mention::Kind::Global});
  }

  const Statement& statement_;
  Cursor cursor_;
  Outline& outline_;
  VariableScopes scopes_;
  bool is_in_code_ = false;
};

}  // namespace

Outline outline(std::string_view text) {
  Outline result;
  Lexer lexer(text);
  for (Statement statement; lexer.read(statement);) {
    if (statement.tokens.size() > 1) {
      CommandOutliner(statement, result).read();
    } else if (Cursor(statement).peek().text == "unsat") {
      lexer.enter_group();
    }
  }
  // LFSC has no strings, so each semicolon starts a comment.
  for (std::size_t start = text.find(';'); start != std::string_view::npos;) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const bool continues = !result.comments.empty() && result.comments.back().end + 1 == start;
    if (!continues) result.comments.push_back({static_cast<std::uint32_t>(start)});
    result.comments.back().end = static_cast<std::uint32_t>(end);
    start = text.find(';', end);
  }
  return result;
}

}  // namespace lfdb::lfsc
