// A challenge's statements: `%goal` and `%open`.
#include <fmt/core.h>

#include "twelf/reader.h"

namespace lfdb::twelf {
namespace {

using GoalKind = ChallengeGoal::Kind;

// Declares an abbreviation of the type. It binds the type's free variables, or with `takes_them`
// has them as its implicit arguments.
ConstantId declare_statement(Reader& reader, std::string_view name, Syntax* type, bool takes_them) {
  const StatementKey key = reader.key();
  if (const ConstantId id = reader.session.declarations.reuse(key, reader.span);
      id != ConstantId::None)
    return id;
  const std::string own = fmt::format("{}{}", kGoalPrefix, name);
  Elaborated statement = reader.elaborator.declaration({own, reader.span, type});
  Declaration& declaration = statement.declaration;
  if (declaration.role != Role::Object)
    throw Problem(type->span, "a goal must be a type, and this is a kind");
  if (!takes_them) statement.implicit = 0;
  Terms& terms = reader.session.environment.terms;
  TermList domains;
  for (declaration.body = declaration.classifier; domains.size() < statement.implicit;
       declaration.body = terms[declaration.body].body())
    domains.push_back(terms[declaration.body].domain());
  for (declaration.classifier = Terms::type(); !domains.empty(); domains.pop_back()) {
    declaration.classifier = terms.pi(domains.back(), declaration.classifier);
    declaration.body = terms.lambda(declaration.body);
  }
  declaration.role = Role::FamilyAbbreviation;
  statement.style = Style::Abbreviation;
  return reader.session.declarations.declare(key, statement, reader.span);
}

ConstantId primitive_family(Reader& reader) {
  const Token& name = reader.cursor.peek();
  const ConstantId family = reader.family();
  if (reader.session.environment.signature[family].role != Role::Family)
    throw Problem(
        name.span,
        fmt::format("`{}` is a defined family; name the one that it unfolds to", name.text));
  return family;
}

ChallengeGoal object_goal(Reader& reader) {
  Cursor& cursor = reader.cursor;
  const std::string_view name = cursor.expect(Token::Kind::Identifier, "a name or a claim").text;
  cursor.expect(Token::Kind::Colon, "`:`");
  Syntax* type = reader.terms.term();
  cursor.expect_end();
  return {GoalKind::Object, std::string(name), declare_statement(reader, name, type, false)};
}

ChallengeGoal totality_goal(Reader& reader) {
  reader.cursor.take();
  ChallengeGoal goal{GoalKind::Totality};
  Assertion& assertion = goal.claim.assertion.emplace(Assertion{Directive::Total});
  assertion.blocks = read_labels(reader.cursor);
  goal.name = reader.cursor.peek().text;
  const ConstantId family = primitive_family(reader);
  reader.cursor.expect_end();
  assertion.subjects.push_back({family});
  goal.claim.families = {family};
  reader.session.directives.note(family, NoteKind::Open, std::string(kOpenToClauses));
  return goal;
}

ChallengeGoal query_goal(Reader& reader) {
  ChallengeGoal goal{GoalKind::Query, spelled_out(reader.tokens.subspan(1))};
  goal.claim = {std::string(reader.cursor.take().text), {}, goal.name};
  Syntax* query = read_query_goal(reader, goal.claim, goal.bounds);
  if (goal.bounds.tries == 0) throw Problem(reader.span, "a query that tries nothing is no goal");
  goal.statement = declare_statement(reader, "%query", query, true);
  return goal;
}

ChallengeGoal claim_goal(Reader& reader) {
  const Token& keyword = reader.cursor.peek();
  if (!is_theorem_directive(keyword.text) || keyword.text == "theorem")
    throw Problem(keyword.span, fmt::format("`%{}` cannot be a goal", keyword.text));
  ChallengeGoal goal{GoalKind::Claim, spelled_out(reader.tokens.subspan(1))};
  goal.claim = parse_claim(reader, Claim::Status::Unchecked);
  goal.claim.text = goal.name;
  return goal;
}

}  // namespace

void read_goal(Reader& reader) {
  Cursor& cursor = reader.cursor;
  if (cursor.peek().span.begin != reader.span.begin)
    throw Problem(reader.span, "a goal cannot be trusted");
  cursor.take();
  const Token& first = cursor.peek();
  const bool ends_in_name = reader.tokens.rbegin()[1].kind == Token::Kind::Identifier;
  reader.session.directives.goal(first.kind != Token::Kind::Keyword      ? object_goal(reader)
                                 : first.text == "total" && ends_in_name ? totality_goal(reader)
                                 : first.text == "query"                 ? query_goal(reader)
                                                                         : claim_goal(reader),
                                 reader.span);
}

void read_open(Reader& reader) {
  reader.cursor.take();
  const ConstantId family = primitive_family(reader);
  reader.cursor.expect_end();
  reader.session.directives.note(family, NoteKind::Open, std::string(kOpenToConstants));
}

}  // namespace lfdb::twelf
