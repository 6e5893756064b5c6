#include "twelf/inspector.h"

#include <fmt/core.h>

#include "print/problem_printer.h"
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

// `offset` is where the token starts in the statement. The result points into its text.
std::optional<Elaborator::Finding> inspect(std::string_view text, std::uint32_t offset,
                                           const Environment& environment, const Lookup& lookup) {
  Statement statement;
  Lexer(text).read(statement);
  resolve_names(statement.tokens, [&](const Token& /*token*/, std::string_view name,
                                      Namespace space) { return lookup(name, space); });
  const auto token =
      std::ranges::find(statement.tokens, offset, [](const Token& own) { return own.span.begin; });
  if (token == statement.tokens.end()) return std::nullopt;
  try {
    Arena arena;
    Cursor cursor(statement.tokens);
    TermParser parser(cursor, environment.scope, arena);
    NoWitnesses witnesses;
    return Elaborator(environment, witnesses)
        .inspect(read_parts(cursor, parser), token->text.data());
  } catch (const Problem&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<std::string> describe(const Inspection& asked) {
  const Mention& mention = asked.file.outline().mentions[asked.mention];
  const Span statement = asked.file.statement_of(asked.mention).span;
  const std::optional<Elaborator::Finding> finding =
      inspect(asked.file.text(statement), mention.span.begin - statement.begin, asked.environment,
              asked.lookup);
  if (!finding) return {};
  const auto printed = print_exhibits(asked.environment, finding->exhibits);
  const std::string& type = printed.front().second;
  const std::string& value = printed.back().second;
  if (mention.kind == Mention::Kind::Unlock) {
    return {fmt::format("{} `%lock {} {}`",
                        asked.is_accepted ? "no oracle is asked: this is guarded by" : "this opens",
                        asked.environment.signature[finding->predicate].name,
                        printed.size() == 1 ? fmt::format("{{_ : {}}}", type)
                                            : fmt::format("({} : {})", value, type))};
  }
  const std::string_view name = asked.file.name(asked.mention);
  std::vector<std::string> paragraphs = {name == "_" && !value.starts_with('?')
                                             ? fmt::format("_ = {} : {}", value, type)
                                             : fmt::format("{} : {}", name, type)};
  if (!finding->is_complete)
    paragraphs.emplace_back("% as far as it was known when the error was met");
  return paragraphs;
}

}  // namespace lfdb::twelf
