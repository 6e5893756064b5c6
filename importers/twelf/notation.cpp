// The directives that say how a constant is written.
#include "twelf/reader.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

Fixity::Kind read_associativity(Cursor& cursor) {
  if (cursor.accept(Kind::Identifier, "left")) return Fixity::Kind::InfixLeft;
  if (cursor.accept(Kind::Identifier, "right")) return Fixity::Kind::InfixRight;
  if (cursor.accept(Kind::Identifier, "none")) return Fixity::Kind::InfixNone;
  throw cursor.unexpected("`left`, `right` or `none`");
}

// One name, or several in parentheses. Returns the first.
std::string_view read_names(Cursor& cursor, bool upper_case) {
  const bool several = cursor.accept(Kind::OpenParen);
  const std::string_view first = cursor.peek().text;
  do {
    if (upper_case && !cursor.peek().upper_case()) throw cursor.unexpected("an upper-case name");
    cursor.expect(Kind::Identifier, "a name");
  } while (several && !cursor.accept(Kind::CloseParen));
  return first;
}

}  // namespace

void read_fixity(Reader& reader) {
  Cursor& cursor = reader.cursor;
  const std::string_view keyword = cursor.take().text;
  Fixity fixity{keyword == "prefix" ? Fixity::Kind::Prefix : Fixity::Kind::Postfix};
  if (keyword == "infix") fixity.kind = read_associativity(cursor);
  const Span number = cursor.peek().span;
  const std::uint64_t precedence = reader.natural_number("a precedence");
  if (precedence > Fixity::kMaxPrecedence) {
    throw Problem(number, fmt::format("a precedence is at most {}", Fixity::kMaxPrecedence));
  }
  fixity.precedence = static_cast<std::uint16_t>(precedence);
  const Token& name = cursor.peek();
  const ConstantId id = reader.constant();
  cursor.expect_end();
  if (reader.explicit_arity(id) < (fixity.infix() ? 2 : 1)) {
    throw Problem(name.span, fmt::format("`{}` takes too few explicit arguments to be {}",
                                         name.text, keyword));
  }
  reader.session.directives.note(id, NoteKind::Fixity, fixity.text());
}

void read_name_preference(Reader& reader) {
  Cursor& cursor = reader.cursor;
  cursor.take();
  const ConstantId id = reader.family();
  std::string names(read_names(cursor, true));
  if (!cursor.at(Kind::Dot)) names.append(" ").append(read_names(cursor, false));
  cursor.expect_end();
  reader.session.directives.note(id, NoteKind::Name, names);
}

void read_smt_mapping(Reader& reader) {
  reader.cursor.take();
  const ConstantId id = reader.constant();
  const Token& symbol = reader.cursor.expect(Kind::String, "SMT-LIB text in double quotes");
  reader.cursor.expect_end();
  const Constant& constant = reader.session.environment.signature[id];
  if (const std::string* earlier = reader.session.environment.scope.note(id, NoteKind::Smt)) {
    if (*earlier == symbol.text) return;
    throw Problem(symbol.span,
                  fmt::format("`{}` means \"{}\" already, and can have only one meaning",
                              constant.name, *earlier));
  }
  if (constant.role == Role::Theorem)
    throw Problem(reader.span, fmt::format("`{}` is opaque, and has the meaning of its definition",
                                           constant.name));
  reader.session.directives.note(id, NoteKind::Smt, std::string(symbol.text));
}

}  // namespace lfdb::twelf
