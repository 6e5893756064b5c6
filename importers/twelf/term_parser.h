// Terms, by precedence climbing over the fixities in force. One object serves one statement.
#pragma once

#include "elab/syntax.h"
#include "source/name_map.h"
#include "twelf/cursor.h"

namespace lfdb::twelf {

class TermParser {
 public:
  // The identifiers under `cursor` have their bindings.
  TermParser(Cursor& cursor, const Scope& scope, Arena& arena)
      : cursor_(cursor), scope_(scope), arena_(arena) {}

  Syntax* term();

  // Reads `{x:A}` or `{x}` as a Pi that lacks its body, and puts `x` in scope.
  Syntax* open_binder();
  // A Lambda for a variable that the text does not bind itself.
  Syntax* open_lambda(std::string_view name);
  // Gives the open binders their bodies, innermost first, and ends their scope.
  Syntax* close_binders(std::span<Syntax* const> binders, Syntax* body);

  Syntax* make(Syntax::Kind kind, Span span, Syntax* first = nullptr, Syntax* second = nullptr);
  // The constant that a token names. Throws if it names none.
  ConstantId constant(const Token& token, Namespace space = Namespace::Constants) const;

 private:
  struct Operator {
    Fixity::Kind kind;
    int precedence;
    const Token* token;  // null for juxtaposition
  };

  Syntax* expression(const Operator* enclosing);
  Syntax* operand();
  std::optional<Operator> operator_at(const Token& token) const;
  static bool starts_operand(const Token& token);
  static bool binds_tighter(const Operator& next, const Operator* enclosing);
  Syntax* combine(const Operator& op, Syntax* left, Syntax* right);
  Syntax* atom(const char* what);
  Syntax* identifier(const Token& token);
  Syntax* literal(const Token& token);
  Syntax* literal(Domain domain, ConstantId literals, std::string_view word, Span span);
  Syntax* applied_constant(ConstantId id, Span span, std::initializer_list<Syntax*> arguments);
  Syntax* binder(Syntax::Kind kind, Token::Kind closing);
  Syntax* lock();
  Syntax* unlock();
  void enter(Syntax* binder);

  Cursor& cursor_;
  const Scope& scope_;
  Arena& arena_;
  struct Bound {
    std::string_view name;
    std::uint32_t shadowed;  // what `levels_` had for this name before
  };
  std::uint32_t unlocks_ = 0;
  std::vector<Bound> bound_;
  NameMap<std::uint32_t> levels_;  // 0 if it is not bound, else its level plus 1
  NameMap<std::uint32_t> free_;
};

// Fills in the bindings of a statement's tokens. The name after `%lock` is a predicate's.
template <typename Resolve>
void resolve_names(std::span<Token> tokens, Resolve resolve) {
  bool predicate = false;
  for (Token& token : tokens) {
    if (token.kind == Token::Kind::Identifier) {
      token.binding =
          resolve(token, token.text, predicate ? Namespace::Predicates : Namespace::Constants);
      if (!predicate && token.binding.state == Binding::State::Undeclared) {
        for (const std::string_view name : constants_that_read(token.text)) {
          if (token.binding.state == Binding::State::Undeclared)
            token.binding = resolve(token, token.reader = name, Namespace::Constants);
        }
      }
    } else if (token.kind == Token::Kind::String) {
      token.reader = literals_name(Domain::Strings);
      token.binding = resolve(token, token.reader, Namespace::Constants);
    }
    predicate = token.is(Token::Kind::Keyword, "lock");
  }
}

}  // namespace lfdb::twelf
