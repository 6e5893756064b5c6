#include "twelf/language.h"

#include "elab/syntax.h"
#include "twelf/clause_places.h"
#include "twelf/export.h"
#include "twelf/inspector.h"
#include "twelf/lexer.h"
#include "twelf/outliner.h"
#include "twelf/parts.h"
#include "twelf/slice.h"

namespace lfdb::twelf {
namespace {

class TwelfFrontend final : public Frontend {
  std::unique_ptr<Importer> make_importer(Session& session) override {
    return twelf::make_importer(session);
  }
};

class Twelf final : public NativeLanguage {
  std::string_view name() const override { return "twelf"; }
  std::vector<std::string_view> extensions() const override { return {".elf", ".lfp"}; }
  std::unique_ptr<Frontend> open(Environment& /*environment*/,
                                 std::uint64_t /*fuel*/) const override {
    return std::make_unique<TwelfFrontend>();
  }

  std::size_t guess_first_part(std::string_view text) const override {
    return twelf::guess_first_part(text);
  }
  bool is_whole_part(std::string_view text) const override { return twelf::is_whole_part(text); }

  Outline outline(std::string_view text) const override { return twelf::outline(text); }
  std::vector<std::string> describe(const Inspection& asked) const override {
    return twelf::describe(asked);
  }
  Span place_of_variable(std::string_view text, Span clause, std::string_view variable,
                         std::optional<std::size_t> premise) const override {
    return twelf::place_of_variable(text, clause, variable, premise);
  }

  Syntax* parse_term(std::string_view text, std::span<const std::string> variables,
                     const Scope& scope, Arena& arena, const Lookup& lookup) const override {
    return twelf::parse_term(text, variables, scope, arena, lookup);
  }
  std::vector<Written> parse_statement(std::string_view text, const Scope& scope, Arena& arena,
                                       const Lookup& lookup) const override {
    return twelf::parse_statement(text, scope, arena, lookup);
  }
  bool is_written_backward(std::string_view text) const override {
    Statement statement;
    Lexer(text).read(statement);
    int depth = 0;
    for (const Token& token : statement.tokens) {
      if (token.kind == Token::Kind::Equals) break;
      depth += nesting_of(token.kind);
      if (depth == 0 && token.kind == Token::Kind::BackArrow) return true;
    }
    return false;
  }
  std::string write(Library& library, std::optional<ConstantId> only) const override {
    return only ? export_slice(library, *only) : export_twelf(library);
  }
};

}  // namespace

const NativeLanguage& language() {
  static const Twelf instance;
  return instance;
}

}  // namespace lfdb::twelf
