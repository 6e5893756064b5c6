#include "twelf/importer.h"

#include "source/spelling.h"
#include "twelf/extensions.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;
using Read = void (*)(Reader&);

const absl::flat_hash_map<std::string_view, Read>& directives() {
  static const absl::flat_hash_map<std::string_view, Read> table = {{"abbrev", read_declaration},
                                                                    {"clause", read_declaration},
                                                                    {"opaque", read_declaration},
                                                                    {"predicate", read_predicate},
                                                                    {"define", read_solve},
                                                                    {"solve", read_solve},
                                                                    {"infix", read_fixity},
                                                                    {"prefix", read_fixity},
                                                                    {"postfix", read_fixity},
                                                                    {"name", read_name_preference},
                                                                    {"smt", read_smt_mapping},
                                                                    {"numerals", read_numerals},
                                                                    {"goal", read_goal},
                                                                    {"open", read_open},
                                                                    {"use", read_use}};
  return table;
}

bool is_one_of(const Token& token, std::initializer_list<std::string_view> keywords) {
  return token.kind == Kind::Keyword && std::ranges::find(keywords, token.text) != keywords.end();
}

// Whether the token is the name that its statement declares.
bool is_declared_name(std::span<const Token> tokens, std::size_t i) {
  return tokens[i].kind == Kind::Identifier &&
         (i == 0 || is_one_of(tokens[i - 1], {"abbrev", "clause", "opaque", "predicate", "define",
                                              "solve", "block", "theorem", "trustme", "goal"}));
}

// Of an extension of Twelf's that lfdb lacks.
std::optional<Problem> unsupported_directive(std::span<const Token> tokens) {
  const Token& token = tokens[0];
  const bool is_of_modules = is_one_of(
      token, {"sig", "struct", "include", "where", "read", "view", "meta", "rel", "namespace"});
  if (!is_of_modules && !(is_one_of(token, {"use"}) && needs_solver(tokens[1].text)))
    return std::nullopt;
  Problem problem =
      is_of_modules
          ? Problem(token.span,
                    fmt::format("`%{}` is not supported: lfdb has no modules", token.text))
          : Problem(tokens[1].span,
                    fmt::format("`{}` needs constraint solving, which lfdb lacks", tokens[1].text),
                    Gravity::Undecided);
  problem.hint = "later errors may come from this one, and are not shown";
  return problem;
}

Problem unknown_directive(const Token& token) {
  Problem problem(token.span, fmt::format("no statement starts with `%{}`", token.text));
  std::vector<std::string_view> known = claim_directives();
  for (const auto& [name, read] : directives()) known.push_back(name);
  suggest(problem, token.text, known);
  if (problem.hint.empty()) problem.hint = "a comment needs a space after the `%`";
  return problem;
}

class TwelfImporter final : public Importer {
 public:
  explicit TwelfImporter(Session& session)
      : session_(session), elaborator_(session.environment, session.declarations) {}

  void import(std::string_view text, std::uint32_t begin) override {
    text_ = text;
    Lexer lexer(text, begin, &session_.environment.scope);
    while (lexer.read(statement_)) {
      if (!session_.statements.run(statement_.span(), [this] { run_without_cascade(); }))
        mark_names_failed();
      session_.statements.tidy();
    }
    if (const std::optional<Span> end = lexer.hidden_end()) {
      session_.statements.report({*end,
                                  "`%.` ends the file, even in a comment: the rest is not checked",
                                  Gravity::Warning});
    }
  }

 private:
  // What an unsupported directive would have declared is unknown.
  void run_without_cascade() {
    if (!met_unsupported_) {
      std::optional<Problem> problem = unsupported_directive(statement_.tokens);
      if (!problem) return run();
      met_unsupported_ = true;
      throw std::move(*problem);
    }
    try {
      run();
    } catch (const Problem&) {
      throw DependsOnFailure();
    }
  }

  void run() {
    if (statement_.fault) throw Problem(*statement_.fault);
    // The name being declared is not looked up, so the statement does not depend on what it
    // shadows.
    std::vector<Token>& tokens = statement_.tokens;
    resolve_names(tokens, [&](const Token& token, std::string_view name, Namespace space) {
      return is_declared_name(tokens, &token - tokens.data())
                 ? Binding{}
                 : session_.environment.scope.lookup(name, space);
    });
    arena_.clear();
    Reader reader(session_, elaborator_, statement_, arena_);
    try {
      dispatch(reader);
    } catch (Problem& problem) {
      if (const Token* name = next_declaration(); name != nullptr) {
        problem.hint = fmt::format("is a `.` missing before `{}`?", name->text);
        problem.replacement.clear();
      }
      throw;
    }
  }

  static void dispatch(Reader& reader) {
    Claim::Status status = Claim::Status::Unchecked;
    while (reader.cursor.accept(Kind::Keyword, "trustme")) status = Claim::Status::Assumed;
    const Token& first = reader.cursor.peek();
    if (first.kind != Kind::Keyword) return read_declaration(reader);
    if (is_claim_directive(first.text)) return read_claim(reader, status);
    const auto directive = directives().find(first.text);
    if (directive == directives().end()) throw unknown_directive(first);
    directive->second(reader);
  }

  // A later `name :` at the start of a line, outside all brackets: a sign of a missing full stop.
  const Token* next_declaration() const {
    const std::vector<Token>& tokens = statement_.tokens;
    int depth = 0;
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
      const Kind kind = tokens[i].kind;
      depth += nesting_of(kind);
      if (depth == 0 && kind == Kind::Identifier && !is_declared_name(tokens, i) &&
          tokens[i + 1].kind == Kind::Colon && text_[tokens[i].span.begin - 1] == '\n') {
        return &tokens[i];
      }
    }
    return nullptr;
  }

  void mark_names_failed() {
    const std::vector<Token>& tokens = statement_.tokens;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      // It may have been a clause or a claim of any family that it names.
      if (tokens[i].binding.state == Binding::State::Constant)
        session_.statements.mark_damaged(tokens[i].binding.id);
      if (!is_declared_name(tokens, i) || is_one_of(tokens[0], {"goal"})) continue;
      const bool predicate = i > 0 && tokens[i - 1].text == "predicate";
      session_.statements.mark_failed(tokens[i].text,
                                      predicate ? Namespace::Predicates : Namespace::Constants);
    }
    if (is_one_of(tokens[0], {"numerals"}))
      session_.statements.mark_failed(kNumerals, Namespace::Constants);
    if (const Token* name = next_declaration())
      session_.statements.mark_failed(name->text, Namespace::Constants);
    // A fixity declaration failed, so each use of its operator would give another error. Skip them.
    if (is_one_of(tokens[0], {"infix", "prefix", "postfix"}) && tokens.size() > 2 &&
        tokens.rbegin()[1].binding.state == Binding::State::Constant &&
        tokens.rbegin()[1].reader.empty()) {
      session_.statements.mark_failed(tokens.rbegin()[1].text, Namespace::Constants);
    }
  }

  Session& session_;
  Elaborator elaborator_;
  Arena arena_;
  std::string_view text_;
  Statement statement_;
  bool met_unsupported_ = false;
};

}  // namespace

std::unique_ptr<Importer> make_importer(Session& session) {
  return std::make_unique<TwelfImporter>(session);
}

Syntax* parse_term(std::string_view text, std::span<const std::string> variables,
                   const Scope& scope, Arena& arena, const Lookup& lookup) {
  Statement statement;
  Lexer lexer(text);
  lexer.read(statement);
  if (statement.fault) throw Problem(*statement.fault);
  resolve_names(statement.tokens,
                [&](const Token& /*token*/, std::string_view name, Namespace space) {
                  return lookup ? lookup(name, space) : scope.lookup(name, space);
                });
  Cursor cursor(statement.tokens);
  TermParser parser(cursor, scope, arena);
  std::vector<Syntax*> binders;
  for (const std::string& name : variables) binders.push_back(parser.open_lambda(name));
  Syntax* term = parser.close_binders(binders, parser.term());
  if (!cursor.at(Kind::End) && !cursor.at(Kind::Dot))
    throw cursor.unexpected("the end of the term");
  if (Statement rest; lexer.read(rest)) throw Problem(rest.span(), "text follows the term");
  return term;
}

}  // namespace lfdb::twelf
