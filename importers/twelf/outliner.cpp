#include "twelf/outliner.h"

#include <algorithm>

#include "import/variable_scopes.h"
#include "twelf/lexer.h"

namespace lfdb::twelf {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

class StatementOutliner {
 public:
  StatementOutliner(std::span<const Token> tokens, Outline& outline)
      : tokens_(tokens), outline_(outline), scopes_(outline) {}

  void read() {
    const auto first = static_cast<std::uint32_t>(outline_.mentions.size());
    while (peek().is(Token::Kind::Keyword, "trustme") ||
           (peek().is(Token::Kind::Keyword, "goal") && peek(1).kind == Token::Kind::Keyword))
      add(Mention::Kind::Keyword);
    if (at(Token::Kind::Keyword)) {
      keyword_ = peek().text;
      add(Mention::Kind::Keyword);
    }
    const Outline::Sort sort = read_start();
    read_terms();
    outline_.statements.push_back({tokens_.front().span.to(tokens_.back().span), sort, keyword_,
                                   first, static_cast<std::uint32_t>(outline_.mentions.size())});
  }

 private:
  struct Bracket {
    std::size_t variables;  // in scope outside it
    std::string_view binds;
    std::uint32_t binder;
  };

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  bool at(Token::Kind kind) const { return peek().kind == kind; }
  bool is_done() const { return next_ + 1 >= tokens_.size(); }
  bool has(Token::Kind kind) const { return std::ranges::count(tokens_, kind, &Token::kind) > 0; }
  void add(Mention::Kind kind, Namespace space = Namespace::Constants) {
    outline_.mentions.push_back({peek().span, kind, space});
    ++next_;
  }
  void add_word(Mention::Kind kind, Namespace space = Namespace::Constants) {
    if (at(Token::Kind::Identifier) ||
        (at(Token::Kind::Underscore) && kind == Mention::Kind::Declaration))
      add(kind, space);
  }

  // Reads what is not a term.
  Outline::Sort read_start() {
    if (is_among(keyword_,
                 {"", "abbrev", "clause", "opaque", "define", "solve", "theorem", "block"})) {
      add_word(Mention::Kind::Declaration);
      return sort_of_declaration();
    }
    if (keyword_ == "predicate") {
      add_word(Mention::Kind::Declaration, Namespace::Predicates);
      if (at(Token::Kind::Equals)) ++next_;
      add_word(Mention::Kind::Keyword);
      return Outline::Sort::Predicate;
    }
    if (keyword_ == "goal") add_word(Mention::Kind::Literal);
    if (keyword_ == "total" && tokens_.rbegin()[1].kind == Token::Kind::Identifier) {
      read_labels();
      return Outline::Sort::Directive;
    }
    if (keyword_ == "infix" || keyword_ == "use") add_word(Mention::Kind::Keyword);
    if (is_among(keyword_,
                 {"infix", "prefix", "postfix", "prove", "establish", "query", "querytabled"}))
      add_word(Mention::Kind::Literal);
    if (is_among(keyword_, {"query", "querytabled"})) add_word(Mention::Kind::Literal);
    if (keyword_ == "name" ||
        (is_among(keyword_, {"mode", "unique", "covers"}) && !has(Token::Kind::OpenBrace))) {
      add_word(Mention::Kind::Global);
      read_patterns(false);
    }
    if (keyword_ == "worlds") read_labels();
    if (keyword_ == "reduces") {
      read_order();
      if (!is_done()) ++next_;
    }
    if (is_among(keyword_, {"total", "terminates", "reduces", "prove", "establish"})) read_order();
    if (is_among(keyword_,
                 {"total", "terminates", "reduces", "prove", "establish", "worlds", "assert"}))
      read_patterns(true);
    return Outline::Sort::Directive;
  }

  Outline::Sort sort_of_declaration() {
    if (keyword_ == "block") {
      if (at(Token::Kind::Equals)) read_labels();
      return Outline::Sort::Block;
    }
    if (keyword_ == "theorem" || has(Token::Kind::Type)) return Outline::Sort::Family;
    return keyword_.empty() && !has(Token::Kind::Equals) ? Outline::Sort::Object
                                                         : Outline::Sort::Definition;
  }

  void read_labels() {
    while (!is_done() && !at(Token::Kind::CloseParen)) {
      if (at(Token::Kind::Identifier) && peek().text != "|") {
        add(Mention::Kind::Global);
      } else {
        ++next_;
      }
    }
  }

  // The variables of a claim are its own, whatever is declared.
  void add_pattern_variable() {
    if (!peek().upper_case()) return;
    if (!scopes_.add_use(peek().text, peek().span))
      scopes_.enter(peek().text, scopes_.add_binder(peek().span));
  }

  void read_order() {
    for (int depth = 0; !is_done();) {
      if (at(Token::Kind::Identifier)) add_pattern_variable();
      depth += nesting_of(tokens_[next_++].kind);
      if (depth <= 0) return;
    }
  }

  void read_patterns(bool has_variables) {
    for (; !is_done(); ++next_) {
      if (!at(Token::Kind::Identifier)) continue;
      if (tokens_[next_ - 1].kind == Token::Kind::OpenParen && keyword_ != "name") {
        outline_.mentions.push_back({peek().span, Mention::Kind::Global});
      } else if (has_variables) {
        add_pattern_variable();
      }
    }
  }

  // A binder reaches to the end of the brackets around it.
  void read_terms() {
    while (!is_done()) {
      const Token& token = peek();
      if (nesting_of(token.kind) > 0) {
        open_bracket();
      } else if (nesting_of(token.kind) < 0) {
        close_bracket();
      } else if (token.kind == Token::Kind::Identifier) {
        read_identifier();
      } else if (token.kind == Token::Kind::Keyword) {
        read_keyword();
      } else if (token.kind == Token::Kind::Underscore) {
        add(Mention::Kind::Hole);
      } else if (token.kind == Token::Kind::Type || token.kind == Token::Kind::String) {
        add(token.kind == Token::Kind::Type ? Mention::Kind::Keyword : Mention::Kind::Literal);
      } else {
        if (token.kind == Token::Kind::Equals && brackets_.empty()) scopes_.leave_to(0);
        ++next_;
      }
    }
  }

  void open_bracket() {
    const bool binds = !at(Token::Kind::OpenParen) && peek(1).kind == Token::Kind::Identifier;
    brackets_.push_back(
        {scopes_.size(), binds ? peek(1).text : "", binds ? scopes_.add_binder(peek(1).span) : 0});
    next_ += binds ? 2 : 1;
  }

  void close_bracket() {
    ++next_;
    if (brackets_.empty()) return;
    scopes_.leave_to(brackets_.back().variables);
    if (!brackets_.back().binds.empty())
      scopes_.enter(brackets_.back().binds, brackets_.back().binder);
    brackets_.pop_back();
  }

  void read_identifier() {
    const Token& token = peek();
    const bool is_quantifier =
        ((keyword_ == "block" && brackets_.empty()) ||
         (keyword_ == "theorem" &&
          (brackets_.empty() || (brackets_.size() == 1 && brackets_[0].binds.empty()))));
    const bool is_mode = is_among(keyword_, {"mode", "unique", "covers"}) &&
                         peek(1).kind == Token::Kind::OpenBrace &&
                         is_among(token.text, {"+", "-", "*", "-1"});
    if (is_quantifier || is_mode) return add(Mention::Kind::Keyword);
    if (!scopes_.add_use(token.text, token.span))
      return add(token.upper_case() ? Mention::Kind::GlobalOrFree : Mention::Kind::Global);
    ++next_;
  }

  void read_keyword() {
    const std::string_view word = peek().text;
    add(word == "unlock" ? Mention::Kind::Unlock : Mention::Kind::Keyword);
    if (word == "lock") add_word(Mention::Kind::Global, Namespace::Predicates);
    if (word != "define" && word != "solve") return;
    scopes_.leave_to(0);
    add_word(Mention::Kind::Declaration);
  }

  std::span<const Token> tokens_;
  Outline& outline_;
  VariableScopes scopes_;
  std::vector<Bracket> brackets_;
  std::string_view keyword_;
  std::size_t next_ = 0;
};

}  // namespace

Outline outline(std::string_view text) {
  Outline result;
  std::uint32_t done = 0;
  // What lies between tokens is blanks and comments.
  const auto skip_to = [&](std::size_t offset) {
    const std::string_view gap = text.substr(done, offset - done);
    if (const std::size_t start = gap.find('%'); start != std::string_view::npos)
      result.comments.push_back(
          {static_cast<std::uint32_t>(done + start),
           static_cast<std::uint32_t>(done + gap.find_last_not_of(" \t\n") + 1)});
  };
  Lexer lexer(text);
  for (Statement statement; lexer.read(statement);) {
    for (const Token& token : statement.tokens) {
      if (token.kind == Token::Kind::End) break;
      skip_to(token.span.begin);
      done = token.span.end;
    }
    StatementOutliner(statement.tokens, result).read();
  }
  skip_to(text.size());
  return result;
}

}  // namespace lfdb::twelf
