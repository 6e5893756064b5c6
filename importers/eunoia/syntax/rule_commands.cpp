// Declaring programs and rules.
#include <fmt/core.h>

#include "eunoia/signature/rules.h"
#include "eunoia/syntax/declaration_reader.h"

namespace lfdb::eunoia {

// A program of this name that still has no cases, or none.
Term DeclarationReader::declared_ahead(const Item& name) {
  if (!names_.is_declared(name)) return Term::None;
  const Term latest = names_.meaning(name);
  const Symbol* described = evaluator_.symbol(latest);
  const bool is_waiting = described != nullptr && described->attribute == Word::Forward &&
                          evaluator_.binding(latest) == Term::None;
  return is_waiting ? latest : Term::None;
}

Term DeclarationReader::read_cases(const Item& list, Term self) {
  TermList cases;
  for (Cursor all(list, "a list of cases"); !all.is_done();) {
    Cursor one(all.take("a case"), "a pattern and its result, in parentheses");
    const Item& left = one.take("a pattern");
    const Term call = reader_.read(left);
    if (evaluator_.word(call) != Word::Call || evaluator_.terms()[call].first[0] != self)
      throw Problem(left.span, "a case must apply the program that it belongs to");
    const Term chain = evaluator_.terms()[call].body();
    TermList parts = evaluator_.items(chain);
    for (const Term pattern : parts) {
      if ((evaluator_.traits(pattern) & ~Symbols::kOpen) == 0) continue;
      Problem problem(left.span, "a pattern may not compute");
      problem.exhibits.terms = {{"pattern", pattern}};
      throw std::move(problem);
    }
    const Item& right = one.take("a result");
    const std::size_t matched = evaluator_.parameters_in(parts).size();
    parts.push_back(reader_.read(right));
    one.finish();
    if (const TermList used = evaluator_.parameters_in(parts); used.size() > matched) {
      Problem problem(right.span, "the pattern does not determine this parameter");
      problem.exhibits.terms = {{"parameter", used.back()}};
      throw std::move(problem);
    }
    cases.push_back(evaluator_.make(Word::Pair, {chain, parts.back()}));
  }
  return evaluator_.chain(cases);
}

void DeclarationReader::program(Cursor& cursor) {
  const Item& name = cursor.name();
  const Term ahead = declared_ahead(name);
  Symbol symbol{.attribute = Word::Forward};
  reader_.locally([&] {
    reader_.read_parameters(cursor.take("a list of parameters"), name.text);
    if (!cursor.accept(":signature"))
      throw Problem(cursor.take("`:signature`").span, "expected `:signature`");
    const Item& written = cursor.take("a list of sorts");
    const TermList domains = reader_.read_all(written);
    if (domains.empty()) throw Problem(written.span, "a program takes at least one argument");
    symbol.sort = function_sort(evaluator_, domains, reader_.read(cursor.take("a sort")));
    symbol.count = domains.size();
    if (ahead != Term::None && evaluator_.symbol(ahead)->sort != symbol.sort)
      throw Problem(name.span, fmt::format("`{}` was declared with another signature", name.text));
    if (cursor.is_done()) return;
    const Term self =
        ahead != Term::None
            ? ahead
            : evaluator_.make(
                  Word::Itself,
                  {evaluator_.literals.numeral(static_cast<std::int64_t>(symbol.count))});
    names_.shadow(name, self);
    symbol.attribute = Word::Program;
    symbol.argument = read_cases(cursor.take("a list of cases"), self);
  });
  cursor.finish();
  if (ahead == Term::None) return add_symbol(name, symbol);
  if (symbol.attribute == Word::Program)
    declarer_.declare_binding(name.text, ahead, symbol.argument);
}

void DeclarationReader::read_schema(Cursor& cursor, Schema& schema) {
  if (cursor.accept(":assumption")) schema.assumption = reader_.read(cursor.take("a formula"));
  if (cursor.accept(":premises")) {
    schema.premises = reader_.read_all(cursor.take("a list of premises"));
  } else if (cursor.accept(":premise-list")) {
    schema.premises = {reader_.read(cursor.take("a pattern"))};
    schema.gatherer = reader_.read_value(cursor.take("an operator"));
  }
  if (cursor.accept(":args"))
    schema.arguments = reader_.read_all(cursor.take("a list of arguments"));
  if (cursor.accept(":requires")) {
    for (const Item& pair : cursor.list("a list of requirements")) {
      Cursor sides(pair, "two terms in parentheses");
      schema.requirements.push_back(reader_.read(sides.take("a term")));
      schema.requirements.push_back(reader_.read(sides.take("a term")));
      sides.finish();
    }
  }
  schema.is_explicit = cursor.accept(":conclusion-explicit");
  if (!schema.is_explicit && !cursor.accept(":conclusion"))
    throw Problem(cursor.take("`:conclusion`").span, "expected `:conclusion`");
  schema.conclusion = reader_.read(cursor.take("a formula"));
  for (; !cursor.is_done(); skip_value(cursor))
    schema.is_trusted |= cursor.take(Item::Kind::Keyword, "an attribute").is(":sorry");
}

void DeclarationReader::rule(Cursor& cursor) {
  const Item& name = cursor.name();
  if (const ConstantId old = declarer_.find(name.text, Table::Rules);
      old != ConstantId::None && names_.sees(old))
    throw Problem(name.span, fmt::format("the rule `{}` is declared already", name.text));
  Schema schema;
  schema.is_trusted = std::ranges::count(declarer_.session.settings.trusted_rules, name.text) > 0;
  reader_.locally([&] {
    reader_.read_parameters(cursor.take("a list of parameters"), name.text);
    read_schema(cursor, schema);
  });
  declare_rule(declarer_, name.text, std::move(schema), name.span);
}

}  // namespace lfdb::eunoia
