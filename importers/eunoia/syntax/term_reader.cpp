#include "eunoia/syntax/term_reader.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "eunoia/syntax/literal_text.h"
#include "print/count.h"
#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

bool is_variadic(Word word) {
  return is_in(word, Word::And, Word::Xor) || is_in(word, Word::Add, Word::Mul) ||
         word == Word::Concat;
}

bool is_variable_list(const Item& item) { return item.size > 0 && (*item.begin()).is_list(); }

}  // namespace

void skip_value(Cursor& cursor) {
  if (!cursor.is_done() && !cursor.at(Item::Kind::Keyword)) cursor.take("a value");
}

void TermReader::set(Normalization normalization) {
  normalization_ = normalization;
  literals_.clear();
}

void TermReader::locally(absl::FunctionRef<void()> work) {
  const absl::Cleanup leave = [this, outside = names_.size()] { names_.leave_to(outside); };
  work();
}

Term TermReader::read(const Item& item) {
  if (item.is_symbol())
    return knows_self_ && item.is("eo::self") ? evaluator_.self() : names_.meaning(item);
  if (item.is_literal()) return literal(item);
  guard_stack();
  Cursor cursor(item, "a term");
  const Item& head = cursor.take("a function");
  if (head.is_list()) {
    const Term function = read(head);
    if (cursor.is_done()) cursor.take("an argument");
    return evaluator_.apply(function, rest_of(cursor));
  }
  if (!head.is_symbol()) throw Problem(head.span, "this cannot be applied");
  const Term special = head.is_quoted ? Term::None : special_form(head, cursor, item);
  return special != Term::None ? special : application(head, cursor, item);
}

TermList TermReader::rest_of(Cursor& cursor) {
  TermList terms;
  while (!cursor.is_done()) terms.push_back(read(cursor.take("a term")));
  return terms;
}

TermList TermReader::read_all(const Item& list) {
  Cursor cursor(list);
  return rest_of(cursor);
}

Term TermReader::read_with_self(const Item& item) {
  knows_self_ = true;
  const absl::Cleanup forget = [this] { knows_self_ = false; };
  return read(item);
}

Term TermReader::read_value(const Item& item) {
  const Term term = read(item);
  if (evaluator_.is_value(term)) return term;
  Problem problem(item.span, "this does not evaluate");
  problem.exhibits.terms = {{"term", term}};
  throw std::move(problem);
}

Term TermReader::literal(const Item& token) {
  const std::pair key(token.kind, token.text);
  if (const auto found = literals_.find(key); found != literals_.end()) return found->second;
  Literal value = read_literal(token);
  if ((value.kind == Word::Numeral && normalization_.numerals) ||
      (value.kind == Word::Decimal && normalization_.decimals))
    value.kind = Word::Rational;
  if (value.kind == Word::Hexadecimal && normalization_.hexadecimals) value.kind = Word::Binary;
  const Term term = evaluator_.literals.make(value);
  return literals_[key] = term;
}

Term TermReader::special_form(const Item& head, Cursor& cursor, const Item& whole) {
  if (head.text == "_") {
    const Term function = read(cursor.take("a function"));
    if (cursor.is_done()) cursor.take("an argument");
    return evaluator_.apply(function, rest_of(cursor));
  }
  if (head.text == "!") {
    const Term term = read(cursor.take("a term"));
    for (; !cursor.is_done(); skip_value(cursor)) cursor.take(Item::Kind::Keyword, "an attribute");
    return term;
  }
  if (head.text == "->" && !names_.is_declared(head)) {
    if (cursor.is_done()) cursor.take("a sort");
    const TermList sorts = rest_of(cursor);
    return function_sort(evaluator_, TermSpan(sorts).first(sorts.size() - 1), sorts.back());
  }
  if (head.text == "as") return qualified(cursor, whole);
  if (head.text == "let" && !names_.is_declared(head)) return definitions(cursor);
  if (!head.text.starts_with("eo::")) return Term::None;
  if (head.text == "eo::define") return definitions(cursor);
  if (head.text == "eo::as") return disambiguated(cursor, whole);
  return operation(head, cursor, whole);
}

Term TermReader::operation(const Item& head, Cursor& cursor, const Item& whole) {
  const Word word = word_named(head.text);
  if (!is_in(word, Word::IsOk, Word::DtSelectors) && word != Word::Var && word != Word::Quote)
    return Term::None;
  TermList operands = rest_of(cursor);
  if (word == Word::Quote) {
    if (operands.size() != 1 || !is_parameter(evaluator_.word(operands[0])))
      throw Problem(whole.span, "`eo::quote` takes one parameter");
    return evaluator_.make(word, {operands[0], evaluator_.terms()[operands[0]].body()});
  }
  // No nil that depends on a sort has this one.
  if (word == Word::NilOf && operands.size() == 1) operands.push_back(evaluator_.make(Word::Type));
  if (is_variadic(word) && operands.size() > 2) {
    Term result = operands[0];
    for (const Term next : TermSpan(operands).subspan(1))
      result = evaluator_.operation(word, {result, next});
    return result;
  }
  if (operands.size() != arity_of(word))
    throw Problem(whole.span, fmt::format("`{}` takes {}, not {}", head.text,
                                          count_of(arity_of(word), "argument"), operands.size()));
  return word == Word::Var ? evaluator_.make(word, operands) : evaluator_.operation(word, operands);
}

Term TermReader::definitions(Cursor& cursor) {
  std::vector<std::pair<const Item*, Term>> bound;
  for (Cursor all(cursor.take("a list of definitions")); !all.is_done();) {
    Cursor one(all.take("a definition"));
    const Item& name = one.name();
    bound.emplace_back(&name, read(one.take("a term")));
    one.finish();
  }
  Term body = Term::None;
  locally([&] {
    for (const auto& [name, term] : bound) names_.shadow(*name, term);
    body = read(cursor.take("a term"));
  });
  cursor.finish();
  return body;
}

// `(as symbol sort)`, where the sort is that of the symbol's full application.
Term TermReader::qualified(Cursor& cursor, const Item& whole) {
  const TermList heads = names_.meanings(cursor.name());
  const Term sort = read(cursor.take("a sort"));
  cursor.finish();
  for (const Term head : heads) {
    if (is_ambiguous(evaluator_, head)) return evaluator_.make(Word::Opaque, {head, sort});
    Term range = evaluator_.sort_of(head);
    while (range != Term::None && range != sort && evaluator_.word(range) == Word::Arrow)
      range = evaluator_.terms()[range].body();
    if (range == sort || (range != Term::None && heads.size() == 1 && evaluator_.is_open(range)))
      return head;
  }
  throw Problem(whole.span, "no symbol of that name has this sort");
}

Term TermReader::range_after(Term head, TermSpan domains) {
  for (const Term domain : domains)
    head =
        evaluator_.apply(head, evaluator_.make(Word::Var, {evaluator_.literals.text(""), domain}));
  return evaluator_.sort_of(head);
}

Term TermReader::disambiguated(Cursor& cursor, const Item& whole) {
  const TermList heads = names_.meanings(cursor.name());
  Term range = read(cursor.take("a sort"));
  cursor.finish();
  TermList domains;
  for (; evaluator_.word(range) == Word::Arrow; range = evaluator_.terms()[range].body())
    domains.push_back(evaluator_.terms()[range].first[0]);
  for (const Term head : heads) {
    if (range_after(head, domains) == range) return head;
  }
  throw Problem(whole.span, "no symbol of that name has this sort");
}

Term TermReader::application(const Item& head, Cursor& cursor, const Item& whole) {
  const TermList heads = names_.meanings(head);
  if (heads.size() == 1 && is_ambiguous(evaluator_, heads[0]))
    throw Problem(
        head.span,
        fmt::format("`{0}` is ambiguous, so it must be written `(as {0} SORT)`", head.text));
  TermList arguments;
  locally([&] {
    if (cursor.at(Item::Kind::List) && is_variable_list(*++whole.begin())) {
      for (const Term candidate : heads) {
        const Symbol* described = evaluator_.symbol(candidate);
        if (described == nullptr || described->attribute != Word::Binder) continue;
        arguments.push_back(variables(cursor.take("variables"), described->argument));
        break;
      }
    }
    while (!cursor.is_done()) arguments.push_back(read(cursor.take("a term")));
  });
  const Term result = chosen(heads, arguments);
  if (result == Term::None)
    throw Problem(whole.span, fmt::format("`{}` cannot be applied to {}", head.text,
                                          count_of(arguments.size(), "argument")));
  return result;
}

// A `:let-binder` has two constructors, and its list has terms in place of sorts.
Term TermReader::variables(const Item& list, Term constructor) {
  const Node both = evaluator_.terms()[constructor];
  const bool has_terms = evaluator_.word(both) == Word::Pair;
  TermList bound;
  for (const Item& one : list) {
    Cursor cursor(one, "a variable and its sort");
    const Item& name = cursor.name();
    const Term given = read(cursor.take("a sort"));
    cursor.finish();
    const Term sort = has_terms ? evaluator_.operation(Word::Typeof, {given}) : given;
    const Term variable = evaluator_.make(Word::Var, {evaluator_.literals.text(name.text), sort});
    bound.push_back(has_terms ? evaluator_.apply(evaluator_.apply(both.first[0], variable), given)
                              : variable);
    names_.overload(name, variable);
  }
  const Term result = evaluator_.written_application(has_terms ? both.body() : constructor, bound);
  if (result == Term::None) throw Problem(list.span, "the binder's constructor cannot list these");
  return result;
}

// The latest overload that gives a well-sorted term. If an operator hides the sorts, the latest
// that takes so many arguments.
Term TermReader::chosen(TermSpan heads, TermSpan arguments) {
  Term fallback = Term::None;
  bool fits = false;
  for (const Term head : heads) {
    const bool is_macro = evaluator_.word(head) == Word::Lambda;
    const Symbol* described = evaluator_.symbol(head);
    const bool is_program =
        evaluator_.word(head) == Word::Itself || (described != nullptr && described->is_program());
    if ((is_macro || is_program) && !takes(head, arguments.size())) continue;
    const Term applied = evaluator_.written_application(head, arguments);
    if (applied == Term::None) continue;
    if (heads.size() == 1 || evaluator_.sort_of(applied) != Term::None) return applied;
    if (fits || (fallback != Term::None && !takes(head, arguments.size()))) continue;
    fallback = applied;
    fits = takes(head, arguments.size());
  }
  return fallback;
}

bool TermReader::takes(Term head, std::size_t arguments) {
  const Node node = evaluator_.terms()[head];
  if (evaluator_.word(node) == Word::Lambda)
    return evaluator_.items(node.first[0]).size() == arguments;
  if (evaluator_.word(node) == Word::Itself)
    return evaluator_.literals.natural(node.body()) == arguments;
  const Symbol* described = evaluator_.symbol(head);
  if (described != nullptr && described->is_program()) return described->count == arguments;
  if (described != nullptr && is_in(described->attribute, Word::RightAssoc, Word::ArgList) &&
      arguments >= 2)
    return true;
  Term sort = evaluator_.sort_of(head);
  for (; sort != Term::None && evaluator_.word(sort) == Word::Arrow; --arguments)
    sort = evaluator_.terms()[sort].body();
  return arguments == 0;
}

std::vector<TermReader::Parameter> TermReader::read_parameters(const Item& list,
                                                               std::string_view owner) {
  std::vector<Parameter> parameters;
  for (Cursor all(list, "a list of parameters"); !all.is_done();) {
    Cursor one(all.take("a parameter"), "a parameter and its sort, in parentheses");
    const Item& name = one.name();
    const Term sort = read(one.take("a sort"));
    Parameter& made = parameters.emplace_back();
    Word kind = Word::Parameter;
    for (; !one.is_done(); skip_value(one)) {
      const Item& attribute = one.take(Item::Kind::Keyword, "an attribute");
      if (attribute.is(":list")) kind = Word::ListParameter;
      made.is_implicit |= attribute.is(":implicit");
      made.is_opaque |= attribute.is(":opaque");
    }
    made.term = parameter(evaluator_, name.text, owner, sort, kind);
    names_.shadow(name, made.term);
  }
  return parameters;
}

}  // namespace lfdb::eunoia
