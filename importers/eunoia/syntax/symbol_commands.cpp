// Declaring constants, sorts, datatypes and macros.
#include <fmt/core.h>

#include "eunoia/syntax/declaration_reader.h"
#include "eunoia/syntax/literal_text.h"

namespace lfdb::eunoia {
namespace {

Problem differs_from_problem(const Item& name) {
  return {name.span, fmt::format("the problem does not declare `{:.60}` in this way", name.text)};
}

}  // namespace

// A sort that computes can be checked only where its parameters are known.
void DeclarationReader::check_sort(Term term, Term sort, Span span) {
  const auto is_pending = [&](Term part) {
    return part != Term::None && evaluator_.traits(part) == (Symbols::kOpen | Symbols::kComputes);
  };
  if (!is_pending(term) && !is_pending(evaluator_.sort_of(term)))
    declarer_.require_sort(term, sort, span);
}

void DeclarationReader::read_attributes(Cursor& cursor, Symbol& symbol) {
  while (!cursor.is_done()) {
    const Item& keyword = cursor.take(Item::Kind::Keyword, "an attribute");
    const bool binds_terms = keyword.is(":let-binder");
    const Word attribute =
        binds_terms ? Word::Binder : word_named("eo::" + std::string(keyword.text.substr(1)));
    if (!is_in(attribute, Word::RightAssoc, Word::Binder)) {
      skip_value(cursor);
      continue;
    }
    if (symbol.attribute != Word::Nothing)
      throw Problem(keyword.span, "a symbol may have only one such attribute");
    symbol.attribute = attribute;
    if (binds_terms) {
      Cursor both(cursor.take("a constructor of pairs and one of lists"));
      symbol.argument = evaluator_.make(Word::Pair, {reader_.read(both.take("a constructor")),
                                                     reader_.read(both.take("a constructor"))});
      both.finish();
    } else if (attribute > Word::LeftAssoc) {
      symbol.argument = reader_.read(cursor.take("the attribute's value"));
    }
  }
}

Term DeclarationReader::of_problem(std::string_view name,
                                   absl::FunctionRef<bool(const Symbol&)> is_alike) {
  for (const Term candidate : declarer_.overloads(name)) {
    const Symbol& described = *evaluator_.symbol(candidate);
    if (!described.is_of_theory && is_alike(described)) return candidate;
  }
  return Term::None;
}

void DeclarationReader::add_symbol(const Item& name, const Symbol& symbol) {
  names_.recall(name);
  const Term given =
      tie == Tie::None ? Term::None : of_problem(name.text, [&](const Symbol& other) {
        return other.sort == symbol.sort && other.attribute == symbol.attribute;
      });
  if (given == Term::None && tie == Tie::Always) throw differs_from_problem(name);
  names_.overload(name, given != Term::None ? given : declarer_.declare_symbol(name.text, symbol));
}

void DeclarationReader::constant(Cursor& cursor) {
  const Item& name = cursor.name();
  const Item& written = cursor.take("a sort");
  Symbol symbol{reader_.read(written)};
  check_sort(symbol.sort, evaluator_.make(Word::Type), written.span);
  read_attributes(cursor, symbol);
  add_symbol(name, symbol);
}

void DeclarationReader::function(Cursor& cursor) {
  const Item& name = cursor.name();
  const TermList domains = reader_.read_all(cursor.take("a list of sorts"));
  Symbol symbol{function_sort(evaluator_, domains, reader_.read(cursor.take("a sort")))};
  check_sort(symbol.sort, evaluator_.make(Word::Type), name.span);
  read_attributes(cursor, symbol);
  add_symbol(name, symbol);
}

void DeclarationReader::parameterized_constant(Cursor& cursor) {
  const Item& name = cursor.name();
  Symbol symbol;
  reader_.locally([&] {
    TermList domains;
    const Item& parameters = cursor.take("a list of parameters");
    for (const auto& [term, is_implicit, is_opaque] :
         reader_.read_parameters(parameters, name.text)) {
      if (is_implicit) continue;
      if (is_opaque && symbol.count++ != domains.size())
        throw Problem(parameters.span, "the opaque arguments must come before the others");
      domains.push_back(evaluator_.make(Word::Quote, {term, evaluator_.terms()[term].body()}));
    }
    const Item& written = cursor.take("a sort");
    const Term range = reader_.read(written);
    check_sort(range, evaluator_.make(Word::Type), written.span);
    symbol.sort = function_sort(evaluator_, domains, range);
    read_attributes(cursor, symbol);
  });
  allow_for_ambiguity(evaluator_, symbol);
  add_symbol(name, symbol);
}

void DeclarationReader::sort(Cursor& cursor) {
  const Item& name = cursor.name();
  const std::size_t arity = read_count(cursor.take("an arity"), kMostSortArguments);
  cursor.finish();
  add_symbol(name, {kind_with(evaluator_, arity)});
}

void DeclarationReader::literals(Cursor& cursor) {
  const Item& category = cursor.name("a category such as <numeral>");
  const Term key = evaluator_.literals.text(category.text);
  bool is_known = false;
  for (Word word = Word::Numeral; is_literal(word);
       word = static_cast<Word>(static_cast<int>(word) + 1))
    is_known |= evaluator_.category(word) == key;
  if (!is_known) throw Problem(category.span, "this is no category of literals");
  const Item& written = cursor.take("a sort");
  const Term sort = reader_.read_with_self(written);
  cursor.finish();
  if (evaluator_.binding(key) == sort) return;
  if (evaluator_.binding(key) != Term::None)
    throw Problem(category.span,
                  fmt::format("the literals of {} have another sort already", category.text));
  check_sort(sort, evaluator_.make(Word::Type), written.span);
  declarer_.declare_binding(category.text, key, sort);
}

// Gives the names the problem's meanings, if that has these datatypes.
bool DeclarationReader::is_tied(Cursor cursor, bool is_single) {
  const auto is_datatype = [](const Symbol& other) { return other.attribute == Word::Datatype; };
  std::vector<std::pair<const Item*, Term>> meanings;
  const Item* differing = nullptr;
  const auto pair_up = [&](const Item* name, Term given) {
    meanings.emplace_back(name, given);
    if (differing == nullptr &&
        (given == Term::None ||
         written_name(evaluator_.signature()[evaluator_.terms()[given].constant()]) != name->text))
      differing = name;
  };
  const auto parts_of = [&](Term whole, const Item* name, std::size_t count) {
    TermList parts =
        whole == Term::None ? TermList() : evaluator_.items(evaluator_.symbol(whole)->argument);
    if (parts.size() != count) pair_up(name, Term::None);
    parts.resize(count, Term::None);
    return parts;
  };
  for (const Datatype& datatype : read_datatypes(
           evaluator_, reader_, cursor, is_single, [&](const Item&name, std::size_t number) {
             pair_up(&name, of_problem(name.text, is_datatype));
             return differing == nullptr ? meanings.back().second : sibling(evaluator_, number);
           })) {
    if (differing != nullptr) break;
    const TermList constructors =
        parts_of(datatype.symbol, datatype.name, datatype.constructors.size());
    for (std::size_t i = 0; i < constructors.size(); ++i) {
      const auto& [name, fields] = datatype.constructors[i];
      pair_up(name, constructors[i]);
      const TermList selectors = parts_of(constructors[i], name, fields.size());
      for (std::size_t j = 0; j < selectors.size(); ++j) {
        const bool is_alike = selectors[j] != Term::None &&
                              evaluator_.symbol(selectors[j])->sort ==
                                  evaluator_.make(Word::Arrow, {datatype.applied, fields[j].sort});
        pair_up(fields[j].selector, is_alike ? selectors[j] : Term::None);
      }
    }
  }
  if (differing != nullptr && tie == Tie::Always) throw differs_from_problem(*differing);
  if (differing != nullptr) return false;
  for (const auto& [name, term] : meanings) names_.overload(*name, term);
  return true;
}

void DeclarationReader::declare_datatypes(Cursor& cursor, bool is_single) {
  if (tie != Tie::None && is_tied(cursor, is_single)) return;
  const std::vector<Datatype> read = read_datatypes(
      evaluator_, reader_, cursor, is_single,
      [&](const Item& /*name*/, std::size_t number) { return sibling(evaluator_, number); });
  Group group = group_of(evaluator_, read);
  for (const Item* name : group.names) names_.recall(*name);
  const TermList constants = declarer_.declare_group(std::move(group.members));
  for (std::size_t i = 0; i < constants.size(); ++i) {
    check_sort(evaluator_.symbol(constants[i])->sort, evaluator_.make(Word::Type),
               group.names[i]->span);
    names_.overload(*group.names[i], constants[i]);
  }
}

void DeclarationReader::add_macro(const Item& name, TermSpan parameters, Term body) {
  if (!parameters.empty())
    body = evaluator_.make(Word::Lambda, {evaluator_.chain(parameters), body});
  if (keeps_macros) {
    names_.recall(name);
    declarer_.declare_symbol(name.text, {.attribute = Word::Macro, .argument = body});
  }
  names_.overload(name, body);
}

// `:type` may give the sort of the whole macro, or that of its body.
Term DeclarationReader::range_of_macro(TermSpan parameters, Term sort) const {
  const Terms& terms = evaluator_.terms();
  Term range = sort;
  for (const Term one : parameters) {
    if (evaluator_.word(range) != Word::Arrow || terms[range].first[0] != terms[one].body())
      return sort;
    range = terms[range].body();
  }
  return range;
}

void DeclarationReader::macro(Cursor& cursor) {
  const Item& name = cursor.name();
  TermList parameters;
  Term body = Term::None;
  reader_.locally([&] {
    for (const TermReader::Parameter& one :
         reader_.read_parameters(cursor.take("a list of parameters"), name.text)) {
      if (!one.is_implicit) parameters.push_back(one.term);
    }
    const Item& written = cursor.take("a term");
    body = reader_.read(written);
    while (!cursor.is_done()) {
      if (cursor.take(Item::Kind::Keyword, "an attribute").is(":type")) {
        check_sort(body, range_of_macro(parameters, reader_.read(cursor.take("a sort"))),
                   written.span);
      } else {
        skip_value(cursor);
      }
    }
  });
  add_macro(name, parameters, body);
}

void DeclarationReader::defined_function(Cursor& cursor) {
  const Item& name = cursor.name();
  TermList parameters;
  Term body = Term::None;
  reader_.locally([&] {
    for (const TermReader::Parameter& one :
         reader_.read_parameters(cursor.take("a list of parameters"), name.text))
      parameters.push_back(one.term);
    const Term range = reader_.read(cursor.take("a sort"));
    const Item& written = cursor.take("a term");
    check_sort(body = reader_.read(written), range, written.span);
  });
  cursor.finish();
  add_macro(name, parameters, body);
}

void DeclarationReader::defined_constant(Cursor& cursor) {
  const Item& name = cursor.name();
  Term body = reader_.read(cursor.take("a term"));
  if (!cursor.is_done()) {
    const Term range = std::exchange(body, reader_.read(cursor.take("a term")));
    check_sort(body, range, name.span);
  }
  cursor.finish();
  add_macro(name, {}, body);
}

void DeclarationReader::defined_sort(Cursor& cursor) {
  const Item& name = cursor.name();
  TermList parameters;
  Term body = Term::None;
  reader_.locally([&] {
    for (Cursor all(cursor.take("a list of names")); !all.is_done();) {
      const Item& one = all.name();
      names_.shadow(one, parameters.emplace_back(parameter(evaluator_, one.text, name.text,
                                                           evaluator_.make(Word::Type))));
    }
    body = reader_.read(cursor.take("a sort"));
  });
  cursor.finish();
  add_macro(name, parameters, body);
}

}  // namespace lfdb::eunoia
