// The statements that declare constants.
#include <fmt/core.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "analysis/hidden_premises.h"
#include "analysis/strictness.h"
#include "term/normalizer.h"
#include "twelf/reader.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

std::string_view read_name(Cursor& cursor) {
  if (cursor.at(Kind::Underscore)) return cursor.take().text;
  return cursor.expect(Kind::Identifier, "the name of a constant").text;
}

// `c : A`, `c : A = M` or `c = M`.
Written read_written(Reader& reader) {
  Cursor& cursor = reader.cursor;
  Written written{.name = read_name(cursor), .span = reader.span};
  if (cursor.accept(Kind::Colon)) written.classifier = reader.terms.term();
  if (cursor.accept(Kind::Equals)) written.body = reader.terms.term();
  if (written.classifier == nullptr && written.body == nullptr) {
    throw cursor.unexpected("`:` or `=`");
  }
  return written;
}

// A written type must be the type. Twelf lets a strict definition or an abbreviation have hidden
// premises, so those get only a warning, when they are declared.
void refuse_hidden_premises(const Signature& signature, const Written& written,
                            const Elaborated& elaborated) {
  const Declaration& declaration = elaborated.declaration;
  if (written.body == nullptr || elaborated.style == Style::Abbreviation ||
      (written.classifier == nullptr && written.body->kind != Syntax::Kind::Ascription)) {
    return;
  }
  const Terms& terms = signature.terms();
  const std::uint32_t hidden = hidden_premises(terms, declaration.classifier, elaborated.implicit);
  if (hidden == 0 ||
      (declaration.role != Role::Theorem &&
       Strictness(signature).holds_of_parameters(Normalizer(signature).normal(declaration.body)))) {
    return;
  }
  Problem problem(written.body->span,
                  "the body has a hole or a variable that the type does not mention");
  problem.hint = "fill it in, check its spelling, or make it a premise of the type";
  Term rest = declaration.classifier;
  for (std::uint32_t i = 0; i + hidden < elaborated.implicit; ++i, rest = terms[rest].body()) {
    const auto name = elaborated.binder_names.find(rest);
    problem.exhibits.variables.emplace_back(name == elaborated.binder_names.end() ? ""
                                                                                  : name->second);
  }
  problem.exhibits.terms = {{"it only shows", rest}};
  problem.exhibits.binder_names = elaborated.binder_names;
  for (std::uint32_t i = 0; i < hidden; ++i, rest = terms[rest].body()) {
    if (const auto name = elaborated.binder_names.find(rest); name != elaborated.binder_names.end())
      problem.hint = fmt::format("`{}` is not declared; {}", name->second, problem.hint);
  }
  throw std::move(problem);
}

}  // namespace

void read_declaration(Reader& reader) {
  const StatementKey key = reader.key();
  if (reader.session.declarations.reuse(key, reader.span) != ConstantId::None) return;
  const std::string_view keyword = reader.cursor.at(Kind::Keyword) ? reader.cursor.take().text : "";
  const Written written = read_written(reader);
  reader.cursor.expect_end();
  if (written.body == nullptr && (written.name == "_" || keyword == "opaque")) {
    throw Problem(reader.span, keyword == "opaque" ? "an opaque theorem needs a proof: `= M`"
                                                   : "only a definition can be anonymous");
  }
  Elaborated elaborated = reader.elaborator.declaration(written);
  Role& role = elaborated.declaration.role;
  if (keyword == "opaque") {
    if (is_family(role)) throw Problem(reader.span, "only an object can be opaque, not a family");
    role = Role::Theorem;
  }
  if (is_transparent(role) && keyword == "abbrev") elaborated.style = Style::Abbreviation;
  if (role == Role::FamilyDefinition && keyword == "abbrev") role = Role::FamilyAbbreviation;
  if (role == Role::Definition && keyword == "clause") elaborated.style = Style::Clause;
  refuse_hidden_premises(reader.session.environment.signature, written, elaborated);
  reader.session.declarations.declare(key, elaborated, reader.span);
}

void read_predicate(Reader& reader) {
  Cursor& cursor = reader.cursor;
  cursor.take();
  const std::string_view name = cursor.expect(Kind::Identifier, "the name of a predicate").text;
  std::string oracle;
  if (cursor.accept(Kind::Equals)) {
    const Token& builtin = cursor.expect(Kind::Identifier, "the name of a built-in oracle");
    if (cursor.at(Kind::Colon)) {
      Problem problem(builtin.span, "a source file can name only a built-in oracle");
      problem.hint = "bind a program with --oracle or in lfdb.ini";
      throw std::move(problem);
    }
    std::vector<ConstantId> arguments;
    while (cursor.at(Kind::Identifier)) arguments.push_back(reader.constant());
    oracle = reader.session.directives.default_oracle(builtin.text, arguments, builtin.span);
  }
  cursor.expect_end();
  // The default oracle is no part of the predicate, so changing it rechecks only the unlocks.
  const ConstantId id = reader.session.declarations.declare_predicate(name, reader.span);
  if (!oracle.empty()) reader.session.directives.note(id, NoteKind::Oracle, oracle);
}

void read_numerals(Reader& reader) {
  reader.cursor.take();
  const Token& name = reader.cursor.peek();
  const ConstantId family = reader.family();
  reader.cursor.expect_end();
  Environment& environment = reader.session.environment;
  if (environment.signature[family].role != Role::Family ||
      is_indexed(environment.signature, family))
    throw Problem(name.span,
                  fmt::format("`{}` must be a primitive type, without arguments, to have numerals",
                              name.text));
  if (domain_of_family(environment.signature, family))
    throw Problem(name.span, fmt::format("`{}` has literals already", name.text));
  const StatementKey key = reader.key();
  if (reader.session.declarations.reuse(key, reader.span) != ConstantId::None) return;
  const Term type = environment.terms.pi(Terms::integer_type(), environment.terms.constant(family));
  reader.session.declarations.declare(key, {{kNumerals, Role::Object, type}}, reader.span);
}

void read_solve(Reader& reader) {
  Cursor& cursor = reader.cursor;
  Session& session = reader.session;
  std::vector<Written> definitions;
  while (cursor.accept(Kind::Keyword, "define")) {
    definitions.push_back(read_written(reader));
    if (definitions.back().body == nullptr) throw cursor.unexpected("`=`");
  }
  if (!cursor.accept(Kind::Keyword, "solve")) throw cursor.unexpected("`%define` or `%solve`");
  const std::string_view name = read_name(cursor);
  cursor.expect(Kind::Colon, "`:`");
  Syntax* goal = reader.terms.term();
  cursor.expect_end();

  std::vector<StatementKey> keys;
  while (keys.size() <= definitions.size()) keys.push_back(reader.key(keys.size()));
  std::size_t done = 0;
  while (done <= definitions.size() &&
         session.declarations.reuse(keys[done], reader.span) != ConstantId::None) {
    ++done;
  }
  if (done > definitions.size()) return;
  const Elaborator::Query query = reader.elaborator.query(goal, definitions);
  session.declarations.begin_search(goal->span);
  Search search = query.search(session.settings.fuel);
  const Search::Result result = search.next();
  if (result == Search::Result::NoMoreProofs) throw Problem(goal->span, "this goal has no proof");
  if (result == Search::Result::OutOfFuel) throw out_of_fuel(session, goal->span);
  if (result == Search::Result::Stuck) throw search.why_stuck(goal->span);
  query.require_no_computation(goal->span);

  for (; done < definitions.size(); ++done) {
    session.declarations.declare(keys[done], query.definition(done), reader.span);
  }
  session.declarations.declare(keys[done], query.proof(search, name, reader.span), reader.span);
}

}  // namespace lfdb::twelf
