#include "eunoia/smtlib/formulas.h"

#include <fmt/core.h>

#include "eunoia/syntax/literal_text.h"
#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name) > 0;
}

// `((name value)…)`, with at least one, and no name twice.
std::vector<std::pair<const Item*, const Item*>> pairs_in(const Item& list) {
  std::vector<std::pair<const Item*, const Item*>> pairs;
  absl::flat_hash_set<std::uint32_t> seen;
  for (Cursor all(list); pairs.empty() || !all.is_done();) {
    Cursor one(all.take("a name and what it stands for"));
    const Item& name = one.name();
    if (!seen.insert(name.spelling).second) refuse(name, "a name that one list binds twice");
    pairs.emplace_back(&name, &one.take("a term or a sort"));
    one.finish();
  }
  return pairs;
}

}  // namespace

Term Formulas::read(const Item& item, Term sort) {
  Term term = read(item);
  if (theory_.is(sort, "Real")) term = as_real(term, true);
  if (evaluator_.sort_of(term) != sort) refuse(item, "a term of another sort than its place has");
  return term;
}

Term Formulas::read(const Item& item) {
  if (item.is_literal()) return literal(item);
  if (item.is_symbol()) {
    const auto found = locals_.find(item.spelling);
    if (found != locals_.end() && !found->second.empty()) return local(item, found->second.back());
  }
  if (const Term constant = bit_vector_constant(item); constant != Term::None) return constant;
  if (!item.is_list() || item.starts_with("_") || item.starts_with("as"))
    return application(function(item), {}, item);
  guard_stack();
  Cursor cursor(item);
  const Item& head = cursor.take("a function");
  Term result = Term::None;
  if (head.is("let")) {
    result = let(cursor);
  } else if (head.is("!")) {
    result = annotated(cursor);
  } else if (head.is("forall") || head.is("exists")) {
    result = bound(head.text, cursor.take("a list of variables"), [&](TermSpan /*variables*/) {
      return read(cursor.take("a formula"), evaluator_.make(Word::Bool));
    });
  } else {
    const Function applied = function(head);
    TermList arguments;
    while (arguments.empty() || !cursor.is_done())
      arguments.push_back(read(cursor.take("an argument")));
    result = application(applied, std::move(arguments), item);
  }
  cursor.finish();
  return result;
}

Term Formulas::literal(const Item& token) {
  Literal value = read_literal(token);
  if (value.kind == Word::Decimal || (value.kind == Word::Numeral && numerals_are_real))
    value.kind = Word::Rational;
  if (value.kind == Word::Hexadecimal) value.kind = Word::Binary;
  const Term term = evaluator_.literals.make(value);
  if (!is_first_order(term)) refuse(token, "a literal to which the signature gives no sort");
  return term;
}

// `(_ bv5 8)`. None for anything else.
Term Formulas::bit_vector_constant(const Item& whole) {
  if (!whole.starts_with("_") || whole.size != 3) return Term::None;
  Cursor cursor(whole);
  cursor.take("`_`");
  const std::string_view name = cursor.name().text;
  if (!name.starts_with("bv") || !is_numeral(name.substr(2))) return Term::None;
  const std::size_t width = read_count(cursor.take("a width"), UINT32_MAX);
  if (width == 0) refuse(whole, "a bit-vector of no bits");
  const Term term = evaluator_.literals.make(
      bit_vector(Word::Binary, width, mpz_class(std::string(name.substr(2)), 10)));
  if (!is_first_order(term)) refuse(whole, "a literal to which the signature gives no sort");
  return term;
}

// A variable is known by its name and sort, so a binder since the `let` could capture one.
Term Formulas::local(const Item& name, const Local& found) {
  for (const std::size_t place : rebound_) {
    absl::flat_hash_set<Term> seen;
    if (place >= found.binders && mentions(found.meaning, variables_[place], seen))
      refuse(name, "a `let` whose term has a variable that is bound again around this use");
  }
  return found.meaning;
}

bool Formulas::mentions(Term term, Term variable, absl::flat_hash_set<Term>& seen) {
  if (term == variable) return true;
  guard_stack();
  return seen.insert(term).second &&
         std::ranges::any_of(evaluator_.terms()[term].children(),
                             [&](Term part) { return mentions(part, variable, seen); });
}

Term Formulas::let(Cursor& cursor) {
  const auto pairs = pairs_in(cursor.take("a list of definitions"));
  TermList values;
  for (const auto& [name, value] : pairs) values.push_back(read(*value));
  for (std::size_t i = 0; i < pairs.size(); ++i)
    locals_[pairs[i].first->spelling].push_back({values[i], variables_.size()});
  const Term body = read(cursor.take("a term"));
  for (const auto& [name, value] : pairs) locals_[name->spelling].pop_back();
  return body;
}

TermList Formulas::sorts_of(const Item& variables) {
  TermList sorts;
  for (const auto& [name, sort] : pairs_in(variables)) sorts.push_back(sorts_.read_sort(*sort));
  return sorts;
}

Term Formulas::bound(std::string_view binder, const Item& variables,
                     absl::FunctionRef<Term(TermSpan)> body) {
  const auto pairs = pairs_in(variables);
  const std::pair outside(variables_.size(), rebound_.size());
  TermList own;
  for (const auto& [name, sort] : pairs) {
    const Term variable =
        evaluator_.make(Word::Var, {evaluator_.literals.text(name->text), sorts_.read_sort(*sort)});
    std::vector<Local>& namesakes = locals_[name->spelling];
    if (std::ranges::count(namesakes, variable, &Local::meaning) > 0)
      rebound_.push_back(variables_.size());
    variables_.push_back(own.emplace_back(variable));
    namesakes.push_back({variable, variables_.size()});
  }
  const Term inside = body(own);
  for (const auto& [name, sort] : pairs) locals_[name->spelling].pop_back();
  variables_.resize(outside.first);
  rebound_.resize(outside.second);

  const Term head = theory_.symbol(binder);
  const Symbol* described = evaluator_.symbol(head);
  const Term list = described != nullptr && described->attribute == Word::Binder
                        ? evaluator_.written_application(described->argument, own)
                        : Term::None;
  const Term result =
      list == Term::None ? list : evaluator_.apply(evaluator_.apply(head, list), inside);
  if (result == Term::None || !evaluator_.is_value(result) ||
      evaluator_.sort_of(result) == Term::None)
    refuse(variables, fmt::format("`{}` with this signature", binder));
  return result;
}

Term Formulas::annotated(Cursor& cursor) {
  const Term term = read(cursor.take("a term"));
  while (!cursor.is_done()) {
    const Item& attribute = cursor.take(Item::Kind::Keyword, "an attribute");
    if (is_among(attribute.text, {":pattern", ":no-pattern", ":qid", ":skolemid", ":weight",
                                  ":lblpos", ":lblneg"})) {
      cursor.take("its value");
    } else if (attribute.is(":named") && variables_.empty()) {
      add_function(cursor.name(), named_.emplace_back(term));
    } else {
      refuse(attribute, fmt::format("the attribute `{:.60}` here", attribute.text));
    }
  }
  return term;
}

Formulas::Function Formulas::function(const Item& written) {
  if (written.starts_with("_")) return indexed_function(written);
  if (written.starts_with("as")) return qualified_function(written);
  if (!written.is_symbol()) refuse(written, "this as a function");
  return named_function(written, 0);
}

// The problem's own symbol hides a theory's.
Formulas::Function Formulas::named_function(const Item& name, std::size_t indices) {
  if (indices == 0) {
    if (const auto found = locals_.find(name.spelling);
        found != locals_.end() && !found->second.empty())
      refuse(name, "a variable as a function");
    if (!name.is_quoted &&
        is_among(name.text, {"match", "lambda", "par", "let", "forall", "exists", "!", "_", "as"}))
      refuse(name, fmt::format("`{}` here", name.text));
    if (const auto found = functions_.find(name.spelling); found != functions_.end())
      return {&name, found->second};
    if (name.text == "true" || name.text == "false")
      return {&name, {evaluator_.truth(name.text == "true")}};
  }
  if (Theory::indices_of_function(name.text) != indices)
    refuse(name, fmt::format("the undeclared symbol `{:.60}`", name.text));
  theory_.symbol(name.text);
  return {&name, theory_.symbols(name.text), {}, true};
}

Formulas::Function Formulas::indexed_function(const Item& written) {
  Cursor cursor(written);
  cursor.take("`_`");
  const Item& name = cursor.name();
  if (written.size == 3 && (name.text == "is" || name.text == "update")) {
    const Function index = named_function(cursor.name("a constructor or a selector"), 0);
    const Term member = index.candidates.front();
    if (index.candidates.size() > 1 || !is_datatype_member(member, name.text == "is"))
      refuse(written, fmt::format("`{}` with this index", name.text));
    return {&name, {theory_.symbol(name.text)}, {member}, true};
  }
  if (cursor.is_done()) cursor.take("an index");
  Function result = named_function(name, written.size - 2);
  while (!cursor.is_done()) {
    const Item& index = cursor.take(Item::Kind::Numeral, "a numeral");
    const Literal value = read_literal(index);
    if (value.number <
        (is_among(name.text, {"repeat", "int_to_bv", "int2bv", "divisible", "iand"}) ? 1 : 0))
      refuse(index, "this index");
    result.indices.push_back(evaluator_.literals.make(value));
  }
  return result;
}

// `application` tests that the result has this sort.
Formulas::Function Formulas::qualified_function(const Item& written) {
  Cursor cursor(written);
  cursor.take("`as`");
  Function result = named_function(cursor.name(), 0);
  result.range = sorts_.read_sort(cursor.take("a sort"));
  cursor.finish();
  for (Term& candidate : result.candidates) {
    if (is_ambiguous(evaluator_, candidate))
      candidate = evaluator_.make(Word::Opaque, {candidate, result.range});
  }
  return result;
}

// Whether it is a constructor, or else a selector.
bool Formulas::is_datatype_member(Term term, bool is_constructor) {
  const Symbol* described = evaluator_.symbol(term);
  if (described == nullptr) return false;
  if (is_constructor) return described->attribute == Word::Constructor;
  const Node type =
      evaluator_.terms()[evaluator_.signature().classifier(evaluator_.terms()[term].constant())];
  return described->attribute == Word::Nothing && evaluator_.word(type) == Word::Declared &&
         evaluator_.word(type.body()) == Word::Member;
}

Term Formulas::application(const Function& function, TermList arguments, const Item& whole) {
  const std::string_view name = function.name->text;
  if (function.is_of_theory) mix_numbers(name, arguments);
  if (function.is_of_theory && arguments.size() == 1 && is_among(name, {"and", "or"}) &&
      function.range == Term::None &&
      evaluator_.sort_of(arguments[0]) == evaluator_.make(Word::Bool))
    return arguments[0];
  if (function.is_of_theory && name == "set.insert" && !arguments.empty())
    gather_elements(arguments, whole);
  arguments.insert(arguments.begin(), function.indices.begin(), function.indices.end());
  if (function.is_of_theory && is_among(name, {"is", "update"}) && !fits_datatype(arguments))
    refuse(whole, fmt::format("`{}` with these arguments", name));
  Term result = Term::None;
  for (const Term candidate : function.candidates) {
    const Symbol* described = evaluator_.symbol(candidate);
    if (is_ambiguous(evaluator_, candidate) ||
        (arguments.size() < 2 && described != nullptr &&
         is_in(described->attribute, Word::Chainable, Word::ArgList)))
      continue;
    const Term applied =
        arguments.empty() ? candidate : evaluator_.written_application(candidate, arguments);
    if (applied == Term::None || !is_first_order(applied) ||
        (function.range != Term::None && evaluator_.sort_of(applied) != function.range))
      continue;
    if (result != Term::None)
      refuse(whole, fmt::format("`{:.60}` where it has two meanings", name));
    result = applied;
  }
  if (result == Term::None) refuse(whole, fmt::format("`{:.60}` with these arguments", name));
  return result;
}

// The arguments of `is` or `update`, which the signature takes at any sorts.
bool Formulas::fits_datatype(TermSpan arguments) {
  if (arguments.size() == 3)
    return evaluator_.sort_of(evaluator_.apply(arguments[0], arguments[1])) ==
           evaluator_.sort_of(arguments[2]);
  if (arguments.size() != 2) return false;
  TermList parameters;
  const Symbol* datatype =
      evaluator_.symbol(evaluator_.unapply(evaluator_.sort_of(arguments[1]), parameters));
  return datatype != nullptr && datatype->attribute == Word::Datatype &&
         std::ranges::count(evaluator_.items(datatype->argument), arguments[0]) > 0;
}

// `set.insert` takes them in a list, whose sort does not tell theirs.
void Formulas::gather_elements(TermList& arguments, const Item& whole) {
  const Term set = arguments.back();
  arguments.pop_back();
  for (const Term element : arguments) {
    if (evaluator_.apply(theory_.symbol("Set"), evaluator_.sort_of(element)) !=
        evaluator_.sort_of(set))
      refuse(whole, "`set.insert` with these arguments");
  }
  arguments = {evaluator_.plain_list(arguments), set};
}

// Where integers and reals meet, the integers become reals.
void Formulas::mix_numbers(std::string_view name, TermList& arguments) {
  if (!is_among(name, {"+", "-", "*", "/", "<", "<=", ">", ">=", "=", "distinct", "ite", "to_int",
                       "is_int"}))
    return;
  const auto is_real = [&](Term term) { return theory_.is(evaluator_.sort_of(term), "Real"); };
  if (name != "to_int" && name != "is_int" && std::ranges::none_of(arguments, is_real)) return;
  for (Term& argument : arguments) argument = as_real(argument, name != "=" && name != "distinct");
}

// Any other term stays as it is.
Term Formulas::as_real(Term integer, bool converts_numeral) {
  if (!theory_.is(evaluator_.sort_of(integer), "Int")) return integer;
  if (converts_numeral && evaluator_.word(integer) == Word::Numeral)
    return evaluator_.operation(Word::ToQ, {integer});
  return evaluator_.apply(theory_.symbol("to_real"), integer);
}

// Whether it is well sorted, and no function or sort.
bool Formulas::is_first_order(Term term) {
  const Term sort = evaluator_.is_value(term) ? evaluator_.sort_of(term) : Term::None;
  if (sort == Term::None || !evaluator_.is_value(sort)) return false;
  const Node node = evaluator_.terms()[sort];
  const Word word = evaluator_.word(node);
  if (word == Word::Apply && theory_.is(node.first[0], "BitVec"))
    return evaluator_.literals.natural(node.body()) > 0;
  return word != Word::Arrow && word != Word::Type && !is_literal(word);
}

}  // namespace lfdb::eunoia
