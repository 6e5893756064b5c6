#include "twelf/inspector.h"

#include <fmt/format.h>

#include "assist/open_statement.h"
#include "twelf/term_parser.h"

namespace lfdb::twelf {
namespace {

std::vector<Written> read_parts(Cursor& cursor, TermParser& parser) {
  if (cursor.accept(Token::Kind::Keyword, "query") ||
      cursor.accept(Token::Kind::Keyword, "querytabled")) {
    const bool has_name = cursor.peek(3).kind == Token::Kind::Colon;
    for (int words = has_name ? 4 : 2; words > 0; --words) cursor.take();
    return {{.classifier = parser.term()}};
  }
  std::vector<Written> parts;
  do {
    cursor.accept(Token::Kind::Keyword);
    Written& written = parts.emplace_back(Written{cursor.take().text});
    if (cursor.accept(Token::Kind::Colon)) written.classifier = parser.term();
    if (cursor.accept(Token::Kind::Equals)) written.body = parser.term();
    if (written.classifier == nullptr && written.body == nullptr) return {};
  } while (cursor.at(Token::Kind::Keyword));
  return parts;
}

std::string describe_unlock(const Inspection& asked, assist::OpenStatement& statement,
                            const assist::Probed& unlock) {
  const std::string type = statement.print(unlock.classifier);
  return fmt::format("{} `%lock {} {}`",
                     asked.is_accepted ? "no oracle is asked: this is guarded by" : "this opens",
                     asked.environment.signature[unlock.predicate].name,
                     unlock.value == nullptr
                         ? fmt::format("{{_ : {}}}", type)
                         : fmt::format("({} : {})", statement.print(unlock.value), type));
}

}  // namespace

std::vector<Written> parse_statement(std::string_view text, const Scope& scope, Arena& arena,
                                     const Lookup& lookup) {
  Statement statement;
  Lexer(text).read(statement);
  resolve_names(statement.tokens, [&](const Token& /*token*/, std::string_view name,
                                      Namespace space) { return lookup(name, space); });
  try {
    Cursor cursor(statement.tokens);
    TermParser parser(cursor, scope, arena);
    return read_parts(cursor, parser);
  } catch (const Problem&) {
    return {};
  } catch (const DependsOnFailure&) {
    return {};
  }
}

std::vector<std::string> describe(const Inspection& asked) {
  const Mention& mention = asked.file.outline().mentions[asked.mention];
  const Span whole = asked.file.statement_of(asked.mention).span;
  assist::OpenStatement statement(asked.environment, asked.file.text(whole), asked.lookup);
  const assist::Probed* token = statement.at(mention.span.begin - whole.begin);
  if (token == nullptr) return {};
  if (mention.kind == Mention::Kind::Unlock) return {describe_unlock(asked, statement, *token)};
  const bool is_hole = token->syntax->kind == Syntax::Kind::Hole;
  const std::string type = statement.print(token->classifier);
  std::vector<std::string> paragraphs = {
      is_hole && !statement.is_unknown(token->value)
          ? fmt::format("_ = {} : {}", statement.print(token->value), type)
          : fmt::format("{} : {}", asked.file.name(asked.mention), type)};
  const auto add = [&](const char* heading, const std::vector<std::string>& lines) {
    if (!lines.empty()) paragraphs.push_back(fmt::format("{}{}", heading, fmt::join(lines, "\n")));
  };
  if (is_hole) {
    add("", statement.variables_at(*token));
    add("% implicit:\n", statement.unwritten_variables());
  }
  if (!statement.is_complete())
    paragraphs.emplace_back("% as far as it was known when the error was met");
  return paragraphs;
}

}  // namespace lfdb::twelf
