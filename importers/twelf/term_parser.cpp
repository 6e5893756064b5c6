#include "twelf/term_parser.h"

#include "source/spelling.h"
#include "term/limits.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

constexpr int kJuxtaposition = Fixity::kMaxPrecedence + 1;
constexpr int kArrow = -1;
constexpr int kColon = -2;

}  // namespace

Syntax* TermParser::term() { return expression(nullptr); }

// Reads as far as the operators bind tighter than `enclosing`.
Syntax* TermParser::expression(const Operator* enclosing) {
  guard_stack();
  Syntax* left = operand();
  for (;;) {
    std::optional<Operator> next = operator_at(cursor_.peek());
    if (!next || next->kind == Fixity::Kind::Prefix) {
      if (!starts_operand(cursor_.peek())) return left;
      next = Operator{Fixity::Kind::InfixLeft, kJuxtaposition, nullptr};
    }
    if (!binds_tighter(*next, enclosing)) return left;
    if (next->token != nullptr) cursor_.take();
    left = combine(*next, left, next->kind == Fixity::Kind::Postfix ? nullptr : expression(&*next));
  }
}

bool TermParser::binds_tighter(const Operator& next, const Operator* enclosing) {
  if (enclosing == nullptr) return true;
  if (next.precedence != enclosing->precedence) return next.precedence > enclosing->precedence;
  if (next.kind == enclosing->kind && next.kind != Fixity::Kind::InfixNone) {
    return next.kind == Fixity::Kind::InfixRight;
  }
  Problem problem(next.token->span,
                  fmt::format("ambiguous: `{}` follows `{}`, which has the same precedence",
                              next.token->text, enclosing->token->text));
  problem.hint = "add parentheses";
  throw std::move(problem);
}

Syntax* TermParser::operand() {
  const Token& token = cursor_.peek();
  if (const std::optional<Operator> op = operator_at(token)) {
    if (op->kind != Fixity::Kind::Prefix) {
      throw Problem(token.span,
                    fmt::format("the operator `{}` lacks its left operand", token.text));
    }
    cursor_.take();
    return combine(*op, expression(&*op), nullptr);
  }
  if (token.kind == Kind::OpenBrace || token.kind == Kind::OpenBracket) {
    Syntax* open = token.kind == Kind::OpenBrace ? binder(Syntax::Kind::Pi, Kind::CloseBrace)
                                                 : binder(Syntax::Kind::Lambda, Kind::CloseBracket);
    return close_binders({&open, 1}, term());
  }
  if (token.is(Kind::Keyword, "lock")) return lock();
  if (token.is(Kind::Keyword, "unlock")) return unlock();
  if (token.kind == Kind::Type) return make(Syntax::Kind::Type, cursor_.take().span);
  return atom("a term");
}

std::optional<TermParser::Operator> TermParser::operator_at(const Token& token) const {
  switch (token.kind) {
    case Kind::Arrow:
      return Operator{Fixity::Kind::InfixRight, kArrow, &token};
    case Kind::BackArrow:
      return Operator{Fixity::Kind::InfixLeft, kArrow, &token};
    case Kind::Colon:
      return Operator{Fixity::Kind::InfixLeft, kColon, &token};
    default:
      if (token.binding.state != Binding::State::Constant) return std::nullopt;
      const Fixity fixity = scope_.display(token.binding.id).fixity;
      if (fixity.kind == Fixity::Kind::Nonfix) return std::nullopt;
      return Operator{fixity.kind, fixity.precedence, &token};
  }
}

bool TermParser::starts_operand(const Token& token) {
  switch (token.kind) {
    case Kind::Identifier:
    case Kind::String:
    case Kind::OpenParen:
    case Kind::OpenBracket:
    case Kind::OpenBrace:
    case Kind::Underscore:
    case Kind::Type:
      return true;
    default:
      return token.is(Kind::Keyword, "lock") || token.is(Kind::Keyword, "unlock");
  }
}

// `right` is null for a prefix or postfix operator.
Syntax* TermParser::combine(const Operator& op, Syntax* left, Syntax* right) {
  const Span span = left->span.to(right != nullptr ? right->span : op.token->span);
  if (op.token == nullptr) return make(Syntax::Kind::Apply, span, left, right);
  if (op.token->kind == Kind::Arrow) return make(Syntax::Kind::Arrow, span, left, right);
  if (op.token->kind == Kind::BackArrow) return make(Syntax::Kind::Arrow, span, right, left);
  if (op.token->kind == Kind::Colon) return make(Syntax::Kind::Ascription, span, left, right);
  Syntax* applied = make(Syntax::Kind::Apply, span, identifier(*op.token), left);
  return right == nullptr ? applied : make(Syntax::Kind::Apply, span, applied, right);
}

// An identifier, a string, a hole, or a term in parentheses.
Syntax* TermParser::atom(const char* what) {
  if (cursor_.at(Kind::Identifier)) return identifier(cursor_.take());
  if (cursor_.at(Kind::String)) return literal(cursor_.take());
  if (cursor_.at(Kind::Underscore)) {
    Syntax* hole = make(Syntax::Kind::Hole, cursor_.peek().span);
    hole->name = cursor_.take().text.substr(0, 0);
    return hole;
  }
  const Span open = cursor_.expect(Kind::OpenParen, what).span;
  Syntax* inner = term();
  if (cursor_.at(Kind::Dot) || cursor_.at(Kind::End)) {
    throw Problem(open, "this parenthesis is not closed");
  }
  inner->span = open.to(cursor_.expect(Kind::CloseParen, "`)`").span);
  return inner;
}

Syntax* TermParser::identifier(const Token& token) {
  Syntax* syntax = make(Syntax::Kind::Constant, token.span);
  syntax->name = token.text;
  if (const auto found = levels_.find(token.text); found != levels_.end() && found->second > 0) {
    syntax->kind = Syntax::Kind::Bound;
    syntax->id = found->second - 1;
  } else if (token.binding.state == Binding::State::Undeclared && token.upper_case()) {
    syntax->kind = Syntax::Kind::Free;
    syntax->id = free_.try_emplace(token.text, free_.size()).first->second;
  } else if (!token.reader.empty() && token.binding.state == Binding::State::Constant) {
    return literal(token);
  } else {
    syntax->id = index_of(constant(token));
  }
  return syntax;
}

Syntax* TermParser::applied_constant(ConstantId id, Span span,
                                     std::initializer_list<Syntax*> arguments) {
  Syntax* syntax = make(Syntax::Kind::Constant, span);
  syntax->id = index_of(id);
  for (Syntax* argument : arguments) syntax = make(Syntax::Kind::Apply, span, syntax, argument);
  return syntax;
}

Syntax* TermParser::literal(Domain domain, ConstantId literals, std::string_view word, Span span) {
  Syntax* number = make(Syntax::Kind::Numeral, span);
  number->id = static_cast<std::uint32_t>(form_in(domain));
  number->name = arena_.copy(std::string_view(numeral_for(domain, word).value()));
  return applied_constant(literals, span, {number});
}

// `5>=2` opens its comparison's rule, at no `%unlock` of the source.
Syntax* TermParser::literal(const Token& token) {
  if (token.binding.state == Binding::State::Failed) throw DependsOnFailure();
  if (token.binding.state != Binding::State::Constant)
    throw Problem(token.span, "a string needs `%use equality/strings.` before it");
  const ComparisonRule* rule = comparison_rule_named(token.reader);
  if (rule == nullptr)
    return literal(domain_of_literals(token.reader).value(), token.binding.id, token.text,
                   token.span);
  const ConstantId literals = scope_.lookup(literals_name(rule->domain)).id;
  if (literals == ConstantId::None) throw DependsOnFailure();
  const std::size_t middle = token.text.find(rule->symbol);
  const auto side = [&](std::string_view word) {
    return literal(rule->domain, literals, word, token.span);
  };
  Syntax* unlock = make(Syntax::Kind::Unlock, token.span,
                        applied_constant(token.binding.id, token.span,
                                         {side(token.text.substr(0, middle)),
                                          side(token.text.substr(middle + rule->symbol.size()))}));
  unlock->id = UINT32_MAX;
  return unlock;
}

ConstantId TermParser::constant(const Token& token, Namespace space) const {
  switch (token.binding.state) {
    case Binding::State::Constant:
      if (!token.reader.empty())
        throw Problem(token.span, fmt::format("`{}` is a {}, not a constant", token.text,
                                              is_numeral(token.text) ? "numeral" : "literal"));
      return token.binding.id;
    case Binding::State::Failed:
      throw DependsOnFailure();
    case Binding::State::Block:
      throw Problem(token.span, fmt::format("`{}` is a block, not a constant", token.text));
    default:
      const bool predicate = space == Namespace::Predicates;
      Problem problem(token.span, fmt::format("undeclared {} `{}`",
                                              predicate ? "predicate" : "identifier", token.text));
      std::vector<std::string_view> candidates = scope_.names_for_hint(space);
      for (const Bound& bound : bound_) {
        if (!predicate) candidates.push_back(bound.name);
      }
      if (is_numeral(token.text))
        problem.hint =
            "declare it, or give a type numerals with `%numerals TYPE.`, or `%use "
            "equality/integers.`";
      else if (!token.reader.empty())
        problem.hint = "declare it, or `%use` the domain that has it";
      else
        suggest(problem, token.text, candidates);
      if (problem.hint.empty() && predicate) {
        problem.hint = fmt::format("declare it with `%predicate {}.`", token.text);
      }
      throw std::move(problem);
  }
}

Syntax* TermParser::open_binder() {
  if (!cursor_.at(Kind::OpenBrace)) throw cursor_.unexpected("`{`");
  return binder(Syntax::Kind::Pi, Kind::CloseBrace);
}

Syntax* TermParser::open_lambda(std::string_view name) {
  Syntax* syntax = make(Syntax::Kind::Lambda, {}, make(Syntax::Kind::Hole, {}));
  syntax->name = name;
  enter(syntax);
  return syntax;
}

Syntax* TermParser::binder(Syntax::Kind kind, Kind closing) {
  Syntax* syntax = make(kind, cursor_.take().span);
  const Token& name = cursor_.peek();
  syntax->name = name.text.substr(0, 0);
  if (!cursor_.accept(Kind::Underscore)) {
    syntax->name = cursor_.expect(Kind::Identifier, "a variable").text;
    if (operator_at(name)) {
      throw Problem(name.span,
                    fmt::format("`{}` is an operator, so it cannot be bound", name.text));
    }
  }
  if (cursor_.accept(Kind::Colon)) {
    syntax->first = term();
  } else {
    syntax->first = make(Syntax::Kind::Hole, name.span);
    syntax->first->name = syntax->name;
  }
  cursor_.expect(closing, closing == Kind::CloseBrace ? "`}`" : "`]`");
  enter(syntax);
  return syntax;
}

void TermParser::enter(Syntax* binder) {
  const auto level = static_cast<std::uint32_t>(bound_.size());
  bound_.push_back({binder->name, std::exchange(levels_[binder->name], level + 1)});
}

Syntax* TermParser::close_binders(std::span<Syntax* const> binders, Syntax* body) {
  for (std::size_t i = binders.size(); i-- > 0; bound_.pop_back()) {
    binders[i]->second = body;
    binders[i]->span = binders[i]->span.to(body->span);
    body = binders[i];
    levels_[bound_.back().name] = bound_.back().shadowed;
  }
  return body;
}

Syntax* TermParser::lock() {
  const Span keyword = cursor_.take().span;
  const ConstantId predicate =
      constant(cursor_.expect(Kind::Identifier, "a predicate"), Namespace::Predicates);
  Syntax* syntax = nullptr;
  if (cursor_.at(Kind::OpenBrace)) {
    syntax = binder(Syntax::Kind::WitnessLock, Kind::CloseBrace);
    close_binders({&syntax, 1}, term());
  } else {
    Syntax* subject = atom("the lock's subject");
    syntax = make(Syntax::Kind::Lock, keyword, subject, term());
  }
  syntax->id = index_of(predicate);
  syntax->span = keyword.to(syntax->second->span);
  return syntax;
}

Syntax* TermParser::unlock() {
  const Token& keyword = cursor_.take();
  Syntax* syntax = make(Syntax::Kind::Unlock, keyword.span);
  syntax->id = unlocks_++;
  syntax->name = keyword.text.substr(0, 0);
  syntax->first = atom("an identifier or `(` after `%unlock`");
  if (cursor_.accept(Kind::Keyword, "with")) syntax->second = atom("a witness");
  syntax->span =
      keyword.span.to((syntax->second != nullptr ? syntax->second : syntax->first)->span);
  return syntax;
}

Syntax* TermParser::make(Syntax::Kind kind, Span span, Syntax* first, Syntax* second) {
  return arena_.make(Syntax{.kind = kind, .span = span, .first = first, .second = second});
}

}  // namespace lfdb::twelf
