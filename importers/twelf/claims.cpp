// Metatheory directives and queries. They are parsed, their names resolved and their terms
// reconstructed; what they assert is recorded, not verified.
#include "term/limits.h"
#include "twelf/reader.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

// The statement on one line, without its comments.
std::string spelled_out(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) {
    if (&token != tokens.data() && (&token - 1)->span.end != token.span.begin) text += ' ';
    if (token.kind == Kind::Keyword) text += '%';
    text += token.text;
  }
  return text;
}

class ClaimReader {
 public:
  ClaimReader(Reader& reader, Claim::Status status) : reader_(reader), cursor_(reader.cursor) {
    claim_.status = status;
  }

  using Parse = void (ClaimReader::*)();
  static const absl::flat_hash_map<std::string_view, Parse>& directives() {
    static const absl::flat_hash_map<std::string_view, Parse> table = {
        {"mode", &ClaimReader::modes},
        {"unique", &ClaimReader::modes},
        {"covers", &ClaimReader::modes},
        {"block", &ClaimReader::block},
        {"worlds", &ClaimReader::worlds},
        {"total", &ClaimReader::termination},
        {"terminates", &ClaimReader::termination},
        {"reduces", &ClaimReader::reduction},
        {"theorem", &ClaimReader::theorem},
        {"prove", &ClaimReader::proof},
        {"establish", &ClaimReader::proof},
        {"assert", &ClaimReader::assertion},
        {"query", &ClaimReader::query},
        {"querytabled", &ClaimReader::query},
        {"fquery", &ClaimReader::query},
        {"subord", &ClaimReader::subordination},
        {"freeze", &ClaimReader::families},
        {"thaw", &ClaimReader::families},
        {"tabled", &ClaimReader::families},
        {"keepTable", &ClaimReader::families},
        {"compile", &ClaimReader::families},
        {"deterministic", &ClaimReader::families}};
    return table;
  }

  void read() {
    claim_.directive = cursor_.take().text;
    (this->*directives().at(claim_.directive))();
    cursor_.expect_end();
    if (claim_.directive == "deterministic") {
      for (const ConstantId id : claim_.families)
        reader_.session.directives.note(id, NoteKind::Deterministic, "");
    }
    claim_.text = spelled_out(reader_.tokens);
    reader_.session.directives.claim(std::move(claim_), reader_.span);
  }

 private:
  void mention(ConstantId family) {
    if (std::ranges::find(claim_.families, family) == claim_.families.end()) {
      claim_.families.push_back(family);
    }
  }

  // Mentions the family that a type ends in.
  void mention_target(const Syntax* type) {
    while (type->first != nullptr) {
      const bool head_first = type->kind == Syntax::Kind::Apply ||
                              type->kind == Syntax::Kind::Ascription || type->second == nullptr;
      type = head_first ? type->first : type->second;
    }
    if (type->kind == Syntax::Kind::Constant) mention(ConstantId{type->id});
  }

  void families() {
    while (!cursor_.at(Kind::Dot)) mention(reader_.family());
  }

  void subordination() {
    while (cursor_.accept(Kind::OpenParen)) {
      mention(reader_.family());
      mention(reader_.family());
      cursor_.expect(Kind::CloseParen, "`)`");
    }
  }

  // A family, then something for each of its explicit arguments.
  template <typename Argument>
  void pattern(Argument argument) {
    const Token& name = cursor_.peek();
    const ConstantId family = reader_.family();
    std::uint32_t count = 0;
    for (; !cursor_.at(Kind::CloseParen) && !cursor_.at(Kind::Dot); ++count) argument();
    if (const std::uint32_t arity = reader_.explicit_arity(family); count != arity) {
      throw Problem(name.span, fmt::format("`{}` takes {} explicit arguments, but {} are given",
                                           name.text, arity, count));
    }
    mention(family);
  }

  // Reads a token such as `+X`, and returns what follows the mode: `X`.
  std::string_view mode() {
    const std::string_view text = cursor_.peek().text;
    if (!cursor_.at(Kind::Identifier) || text.find_first_of("+-*") != 0) {
      throw cursor_.unexpected("a mode: `+`, `-`, `-1` or `*`");
    }
    return cursor_.take().text.substr(text.starts_with("-1") ? 2 : 1);
  }

  void modes() {
    do {
      if (cursor_.at(Kind::Identifier) && cursor_.peek(1).kind == Kind::OpenBrace) {
        full_mode();
        continue;
      }
      const bool enclosed = cursor_.accept(Kind::OpenParen);
      pattern([&] {
        const Span span = cursor_.peek().span;
        if (mode().empty()) throw Problem(span, "a variable must follow the mode, as in `+X`");
      });
      if (enclosed) cursor_.expect(Kind::CloseParen, "`)`");
    } while (!cursor_.at(Kind::Dot));
  }

  void full_mode() {
    std::vector<Syntax*> binders;
    while (cursor_.at(Kind::Identifier) && cursor_.peek(1).kind == Kind::OpenBrace) {
      mode();
      binders.push_back(reader_.terms.open_binder());
    }
    const bool enclosed = cursor_.accept(Kind::OpenParen);
    Syntax* atom = reader_.terms.term();
    if (enclosed) cursor_.expect(Kind::CloseParen, "`)`");
    reader_.elaborator.well_formed(reader_.terms.close_binders(binders, atom));
    mention_target(atom);
  }

  void call_patterns() {
    while (cursor_.accept(Kind::OpenParen)) {
      pattern([&] {
        if (!cursor_.accept(Kind::Underscore)) pattern_variables_.insert(variable().text);
      });
      cursor_.expect(Kind::CloseParen, "`)`");
    }
    for (const Token* used : order_variables_) {
      if (!pattern_variables_.contains(used->text)) {
        throw Problem(used->span, fmt::format("`{}` is in no call pattern", used->text));
      }
    }
  }

  const Token& variable() {
    if (!cursor_.peek().upper_case()) throw cursor_.unexpected("an upper-case variable");
    return cursor_.take();
  }

  void order() {
    guard_stack();
    if (cursor_.accept(Kind::OpenParen)) {
      while (!cursor_.accept(Kind::CloseParen)) order_variables_.push_back(&variable());
    } else if (cursor_.accept(Kind::OpenBrace)) {
      while (!cursor_.accept(Kind::CloseBrace)) order();
    } else if (cursor_.accept(Kind::OpenBracket)) {
      while (!cursor_.accept(Kind::CloseBracket)) order();
    } else {
      order_variables_.push_back(&variable());
    }
  }

  void termination() {
    order();
    call_patterns();
  }

  void reduction() {
    order();
    if (!cursor_.accept(Kind::Equals) && !cursor_.accept(Kind::Identifier, "<") &&
        !cursor_.accept(Kind::Identifier, "<=")) {
      throw cursor_.unexpected("`<`, `<=` or `=`");
    }
    termination();
  }

  void proof() {
    reader_.natural_number("a search depth");
    termination();
  }

  void assertion() {
    claim_.status = Claim::Status::Assumed;
    call_patterns();
  }

  void labels() {
    cursor_.expect(Kind::OpenParen, "`(`");
    while (!cursor_.accept(Kind::CloseParen)) {
      const Token& label = cursor_.expect(Kind::Identifier, "a block");
      if (label.binding.state == Binding::State::Failed) throw DependsOnFailure();
      if (label.binding.state != Binding::State::Block) {
        throw Problem(label.span, fmt::format("`{}` is not a declared block", label.text));
      }
      if (!cursor_.at(Kind::CloseParen)) cursor_.expect_word("|");
    }
  }

  void worlds() {
    labels();
    call_patterns();
  }

  // After `keyword`, if it is there: one binder or more.
  void binders_after(std::string_view keyword, std::vector<Syntax*>& binders) {
    if (!cursor_.accept(Kind::Identifier, keyword)) return;
    do {
      binders.push_back(reader_.terms.open_binder());
    } while (cursor_.at(Kind::OpenBrace));
  }

  Syntax* as_kind(std::span<Syntax* const> binders) {
    return reader_.terms.close_binders(binders,
                                       reader_.terms.make(Syntax::Kind::Type, cursor_.peek().span));
  }

  // Reads `some {…} KEYWORD {…}`, and returns the binders after KEYWORD.
  std::vector<Syntax*> context_schema(std::string_view keyword) {
    std::vector<Syntax*> binders;
    binders_after("some", binders);
    const auto some = static_cast<std::ptrdiff_t>(binders.size());
    if (!cursor_.peek().is(Kind::Identifier, keyword)) cursor_.expect_word(keyword);
    binders_after(keyword, binders);
    reader_.elaborator.well_formed(as_kind(binders));
    return {binders.begin() + some, binders.end()};
  }

  void block() {
    const std::string_view name = cursor_.expect(Kind::Identifier, "the name of a block").text;
    if (cursor_.accept(Kind::Equals)) {
      labels();
    } else {
      cursor_.expect(Kind::Colon, "`:` or `=`");
      for (const Syntax* binder : context_schema("block")) mention_target(binder->first);
    }
    reader_.session.directives.declare_block(name);
  }

  // Declares the family that stands for the theorem.
  void theorem() {
    const std::string_view name = cursor_.expect(Kind::Identifier, "the name of a theorem").text;
    cursor_.expect(Kind::Colon, "`:`");
    if (cursor_.accept(Kind::Identifier, "forallG")) {
      cursor_.expect(Kind::OpenParen, "`(`");
      while (!cursor_.accept(Kind::CloseParen)) {
        context_schema("pi");
        if (!cursor_.at(Kind::CloseParen)) cursor_.expect_word("|");
      }
    }
    std::vector<Syntax*> binders;
    binders_after("forall*", binders);
    const auto implicit = static_cast<std::uint32_t>(binders.size());
    binders_after("forall", binders);
    binders_after("exists", binders);
    cursor_.expect_word("true");
    if (!cursor_.at(Kind::Dot)) cursor_.expect_end();

    const StatementKey key = reader_.key();
    ConstantId id = reader_.session.declarations.reuse(key, reader_.span);
    if (id == ConstantId::None) {
      Elaborated family = reader_.elaborator.declaration({name, reader_.span, as_kind(binders)});
      if (family.implicit > 0) throw Problem(reader_.span, "a theorem cannot have free variables");
      family.implicit = implicit;
      id = reader_.session.declarations.declare(key, family, reader_.span);
    }
    mention(id);
  }

  std::uint64_t bound() {
    return cursor_.accept(Kind::Identifier, "*") ? kUnbounded
                                                 : reader_.natural_number("a number or `*`");
  }

  void query() {
    std::uint64_t expected = kUnbounded;
    std::uint64_t tries = kUnbounded;
    if (claim_.directive != "fquery") {
      expected = bound();
      tries = bound();
    }
    if (cursor_.peek().upper_case() && cursor_.peek(1).kind == Kind::Colon) {
      cursor_.take();
      cursor_.take();
    }
    Syntax* goal = reader_.terms.term();
    if (!cursor_.at(Kind::Dot)) cursor_.expect_end();
    mention_target(goal);
    if (tries == 0) return;  // Twelf's way to switch a query off
    if (claim_.directive != "query" || claim_.status == Claim::Status::Assumed ||
        !reader_.session.settings.run_queries) {
      return reader_.elaborator.well_formed(goal);
    }
    count_solutions(goal, std::min(expected, tries), tries);
  }

  void count_solutions(Syntax* goal, std::uint64_t expected, std::uint64_t tries) {
    Session& session = reader_.session;
    const Elaborator::Query query = reader_.elaborator.query(goal);
    session.declarations.begin_search(goal->span);
    Search search = query.search(session.settings.fuel);
    std::uint64_t found = 0;
    for (; found < tries && found <= expected; ++found) {
      const Search::Result result = search.next();
      if (result == Search::Result::NoMoreProofs) break;
      if (result == Search::Result::OutOfFuel) throw out_of_fuel(session, goal->span);
      if (query.is_settled())
        session.declarations.check(query.proof(search, "_", goal->span), goal->span);
    }
    for (const ConstantId family : search.families()) session.names.depend_on_clauses(family);
    if (found != expected) {
      throw Problem(goal->span,
                    fmt::format("expected {} solutions, found {}{}",
                                expected == kUnbounded ? "endless" : std::to_string(expected),
                                found > expected ? "at least " : "", found));
    }
    claim_.status = Claim::Status::Checked;
  }

  static constexpr std::uint64_t kUnbounded = UINT64_MAX;

  Reader& reader_;
  Cursor& cursor_;
  Claim claim_;
  std::vector<const Token*> order_variables_;
  absl::flat_hash_set<std::string_view> pattern_variables_;
};

}  // namespace

void read_claim(Reader& reader, Claim::Status status) { ClaimReader(reader, status).read(); }

bool is_claim_directive(std::string_view keyword) {
  return ClaimReader::directives().contains(keyword);
}

std::vector<std::string_view> claim_directives() {
  std::vector<std::string_view> names;
  for (const auto& [name, parse] : ClaimReader::directives()) names.push_back(name);
  return names;
}

}  // namespace lfdb::twelf
