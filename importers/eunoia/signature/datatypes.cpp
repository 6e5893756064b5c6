#include "eunoia/signature/datatypes.h"

#include <fmt/core.h>

#include "eunoia/syntax/literal_text.h"

namespace lfdb::eunoia {
namespace {

// Of the parameter that marks the range of an ambiguous symbol. No command has this name.
constexpr std::string_view kNoOwner = "|";

std::size_t parameters_of(const Item& body) {
  if (!body.starts_with("par")) return 0;
  Cursor cursor(body);
  cursor.take("`par`");
  return cursor.list("a list of parameters").size;
}

void read_constructors(SortReader& sorts, const Item& list, Datatype& datatype) {
  for (Cursor all(list, "a list of constructors");
       datatype.constructors.empty() || !all.is_done();) {
    Cursor one(all.list("a constructor in parentheses"));
    Datatype::Constructor constructor{&one.name("a constructor's name")};
    while (!one.is_done()) {
      Cursor field(one.list("a selector and its sort, in parentheses"));
      const Item& selector = field.name("a selector's name");
      constructor.fields.push_back({&selector, sorts.read_sort(field.take("a sort"))});
      field.finish();
    }
    datatype.constructors.push_back(std::move(constructor));
  }
}

void read_body(Evaluator& evaluator, SortReader& sorts, const Item& body, Datatype& datatype) {
  if (parameters_of(body) != datatype.arity)
    throw Problem(body.span, fmt::format("`{}` is declared with {} parameters", datatype.name->text,
                                         datatype.arity));
  if (datatype.arity == 0) return read_constructors(sorts, body, datatype);
  Cursor cursor(body);
  cursor.take("`par`");
  absl::flat_hash_set<std::string_view> seen;
  for (Cursor names(cursor.take("parameters")); !names.is_done();) {
    const Item& name = names.name();
    if (!seen.insert(name.text).second) throw Problem(name.span, "this parameter occurs twice");
    const Term sort =
        parameter(evaluator, name.text, datatype.name->text, evaluator.make(Word::Type));
    sorts.bind_sort(name, sort, 0);
    datatype.applied = evaluator.make(Word::Apply, {datatype.applied, sort});
  }
  read_constructors(sorts, cursor.take("a list of constructors"), datatype);
  cursor.finish();
}

}  // namespace

std::vector<Datatype> read_datatypes(Evaluator& evaluator, SortReader& sorts, Cursor& cursor,
                                     bool is_single,
                                     absl::FunctionRef<Term(const Item&, std::size_t)> symbol_of) {
  std::vector<Datatype> datatypes;
  std::vector<const Item*> bodies;
  const auto add = [&](const Item& name, const Item& body, std::size_t arity) {
    const Term symbol = symbol_of(name, datatypes.size());
    datatypes.push_back({&name, symbol, symbol, arity});
    bodies.push_back(&body);
  };
  if (is_single) {
    const Item& name = cursor.name();
    const Item& body = cursor.list("a list of constructors");
    add(name, body, parameters_of(body));
  } else {
    Cursor heads(cursor.take("a list of sorts"));
    Cursor rest(cursor.take("a list of datatypes"));
    while (datatypes.empty() || !heads.is_done()) {
      Cursor head(heads.take("a sort and its arity"));
      const Item& name = head.name();
      add(name, rest.list("a list of constructors"),
          read_count(head.take("an arity"), kMostSortArguments));
      head.finish();
    }
    rest.finish();
  }
  cursor.finish();
  sorts.locally([&] {
    for (const Datatype& one : datatypes) sorts.bind_sort(*one.name, one.symbol, one.arity);
    for (std::size_t i = 0; i < datatypes.size(); ++i)
      sorts.locally([&] { read_body(evaluator, sorts, *bodies[i], datatypes[i]); });
  });
  return datatypes;
}

Group group_of(Evaluator& evaluator, std::span<const Datatype> datatypes) {
  Group group;
  const auto add = [&](const Item* name, const Symbol& symbol) {
    group.members.push_back({name->text, symbol});
    group.names.push_back(name);
    return sibling(evaluator, group.members.size() - 1);
  };
  for (const Datatype& one : datatypes)
    add(one.name, {kind_with(evaluator, one.arity), Word::Datatype});
  for (std::size_t i = 0; i < datatypes.size(); ++i) {
    const Term self = datatypes[i].applied;
    TermList constructors;
    for (const auto& [name, fields] : datatypes[i].constructors) {
      TermList domains;
      TermList selectors;
      for (const Datatype::Field& field : fields) {
        domains.push_back(field.sort);
        selectors.push_back(sibling(evaluator, group.members.size() + domains.size()));
      }
      Symbol constructor{function_sort(evaluator, domains, self), Word::Constructor,
                         evaluator.chain(selectors)};
      allow_for_ambiguity(evaluator, constructor);
      constructors.push_back(add(name, constructor));
      for (const auto& [selector, sort] : fields)
        add(selector, {evaluator.make(Word::Arrow, {self, sort})});
    }
    group.members[i].symbol.argument = evaluator.chain(constructors);
  }
  return group;
}

Term sibling(Evaluator& evaluator, std::size_t number) {
  return evaluator.make(Word::Sibling,
                        {evaluator.literals.numeral(static_cast<std::int64_t>(number))});
}

Term parameter(Evaluator& evaluator, std::string_view name, std::string_view owner, Term sort,
               Word kind) {
  return evaluator.make(kind,
                        {evaluator.literals.text(name), evaluator.literals.text(owner), sort});
}

Term function_sort(const Vocabulary& vocabulary, TermSpan domains, Term range) {
  for (std::size_t i = domains.size(); i-- > 0;)
    range = vocabulary.make(Word::Arrow, {domains[i], range});
  return range;
}

Term kind_with(const Vocabulary& vocabulary, std::size_t arity) {
  const Term type = vocabulary.make(Word::Type);
  return function_sort(vocabulary, TermList(arity, type), type);
}

void allow_for_ambiguity(Evaluator& evaluator, Symbol& symbol) {
  TermList parts;
  Term range = symbol.sort;
  for (; evaluator.word(range) == Word::Arrow; range = evaluator.terms()[range].body())
    parts.push_back(evaluator.terms()[range].first[0]);
  const std::size_t determined = evaluator.parameters_in(parts).size();
  parts.push_back(range);
  if (evaluator.parameters_in(parts).size() == determined) return;
  const Term kind = parameter(evaluator, "kind", kNoOwner, evaluator.make(Word::Type));
  const Term quoted = evaluator.make(Word::Quote, {range, kind});
  symbol.sort = evaluator.make(Word::Arrow, {quoted, symbol.sort});
  ++symbol.count;
}

bool is_ambiguous(Symbols& symbols, Term term) {
  const Symbol* described = symbols.symbol(term);
  if (described == nullptr || described->count == 0 || described->is_program() ||
      symbols.word(described->sort) != Word::Arrow)
    return false;
  const Terms& terms = symbols.terms();
  const Node first = terms[terms[described->sort].first[0]];
  return symbols.word(first) == Word::Quote && symbols.word(first.body()) == Word::Parameter &&
         symbols.literals.bytes(terms[first.body()].first[1]) == kNoOwner;
}

}  // namespace lfdb::eunoia
