#include "server/tokens.h"

namespace lfdb::server {
namespace {

// The first five are in the order of `Outline::Sort`.
enum class TokenType : std::uint8_t {
  Type,
  EnumMember,
  Function,
  Macro,
  Namespace,
  Parameter,
  Variable,
  Keyword,
  Number,
  String,
  Comment
};

struct Coloured {
  Span span;
  TokenType type;
  bool is_declaration = false;
};

std::optional<Coloured> colour_of(const View& view, Occurrence at) {
  const Mention& mention = view.index[at];
  if (mention.kind == Mention::Kind::Literal)
    return Coloured{mention.span,
                    view.index.name(at).starts_with('"') ? TokenType::String : TokenType::Number};
  if (mention.kind > Mention::Kind::Variable)
    return Coloured{mention.span,
                    mention.kind == Mention::Kind::Hole ? TokenType::Variable : TokenType::Keyword};
  const std::optional<Occurrence> origin = view.index.origin(at);
  if (!origin && !constants_that_read(view.index.name(at)).empty())
    return Coloured{mention.span, TokenType::Number};
  if (!origin) return std::nullopt;
  const Mention::Kind kind = view.index[*origin].kind;
  if (kind == Mention::Kind::GlobalOrFree) return Coloured{mention.span, TokenType::Variable};
  const Outline::Sort sort = view.index.files[origin->file]->statement_of(origin->mention).sort;
  return Coloured{mention.span,
                  kind == Mention::Kind::Variable    ? TokenType::Parameter
                  : sort == Outline::Sort::Directive ? TokenType::Function
                                                     : static_cast<TokenType>(sort),
                  *origin == at};
}

}  // namespace

Json token_legend() {
  return {{"tokenTypes",
           {"type", "enumMember", "function", "macro", "namespace", "parameter", "variable",
            "keyword", "number", "string", "comment"}},
          {"tokenModifiers", Json::array({"declaration"})}};
}

Json semantic_tokens(const View& view) {
  const OutlinedFile& file = view.own();
  std::vector<Coloured> tokens;
  for (std::uint32_t i = 0; i < file.outline().mentions.size(); ++i) {
    if (const std::optional<Coloured> token = colour_of(view, {view.file, i}))
      tokens.push_back(*token);
  }
  // A token may not span lines.
  for (Span rest : file.outline().comments) {
    while (rest.begin < rest.end) {
      const auto end = static_cast<std::uint32_t>(
          std::min<std::size_t>(rest.end, file.source().text().find('\n', rest.begin)));
      if (end > rest.begin) tokens.push_back({{rest.begin, end}, TokenType::Comment});
      rest.begin = end + 1;
    }
  }
  std::ranges::sort(tokens, {}, [](const Coloured& token) { return token.span.begin; });
  std::vector<std::uint32_t> data;
  std::uint32_t last = 0;
  for (const auto& [span, type, is_declaration] : tokens) {
    const std::uint32_t line = file.source().line_of(span.begin);
    data.insert(
        data.end(),
        {line - file.source().line_of(last),
         length_in(view.encoding,
                   file.text({std::max(last, file.source().start_of_line(line)), span.begin})),
         length_in(view.encoding, file.text(span)), static_cast<std::uint32_t>(type),
         is_declaration ? 1U : 0U});
    last = span.begin;
  }
  return {{"data", data}};
}

}  // namespace lfdb::server
