#include "eunoia/smtlib/sorts.h"

#include <fmt/core.h>

#include "eunoia/syntax/literal_text.h"
#include "term/limits.h"

namespace lfdb::eunoia {

// No name has two meanings, so it does not matter which would win.
void Sorts::bind_sort(const Item& name, Term sort, std::size_t arity) {
  if (!known_.try_emplace(name.spelling, Known{sort, arity}).second)
    refuse(name, fmt::format("a second sort named `{:.60}`", name.text));
  bound_.push_back(name.spelling);
}

void Sorts::locally(absl::FunctionRef<void()> work) {
  const std::size_t outside = bound_.size();
  work();
  for (; bound_.size() > outside; bound_.pop_back()) known_.erase(bound_.back());
}

void Sorts::define(const Item& name, const Item& parameters, const Item& body) {
  TermList variables;
  Term sort = Term::None;
  locally([&] {
    for (Cursor all(parameters); !all.is_done();) {
      const Item& one = all.name();
      bind_sort(one,
                variables.emplace_back(
                    parameter(evaluator_, one.text, name.text, evaluator_.make(Word::Type))),
                0);
    }
    sort = read_sort(body);
  });
  bind_sort(
      name,
      variables.empty() ? sort : evaluator_.make(Word::Lambda, {evaluator_.chain(variables), sort}),
      variables.size());
}

Term Sorts::read_sort(const Item& sort) {
  if (sort.is_symbol()) return applied(sort, {});
  if (sort.starts_with("_")) return indexed(sort);
  guard_stack();
  Cursor cursor(sort, "a sort");
  const Item& name = cursor.name("a sort");
  TermList arguments;
  while (arguments.empty() || !cursor.is_done())
    arguments.push_back(read_sort(cursor.take("a sort")));
  return applied(name, arguments);
}

Term Sorts::indexed(const Item& sort) {
  Cursor cursor(sort);
  cursor.take("`_`");
  const Item& name = cursor.name("a sort");
  const bool is_float = name.text == "FloatingPoint";
  if (!is_float && name.text != "BitVec") refuse(name, fmt::format("the sort `{:.60}`", name.text));
  Term result = theory_.symbol(name.text);
  for (int i = 0; i < (is_float ? 2 : 1); ++i) {
    const std::size_t size = read_count(cursor.take("a size"), UINT32_MAX);
    if (size < (is_float ? 2 : 1)) refuse(sort, "a sort of this size");
    result = evaluator_.apply(result, evaluator_.literals.numeral(static_cast<std::int64_t>(size)));
  }
  cursor.finish();
  return result;
}

Term Sorts::applied(const Item& name, TermSpan arguments) {
  static const absl::flat_hash_map<std::string_view, std::size_t> arities = {
      {"Int", 0},          {"Real", 0},      {"String", 0}, {"RegLan", 0},
      {"RoundingMode", 0}, {"UnitTuple", 0}, {"Seq", 1},    {"Set", 1},
      {"Bag", 1},          {"Nullable", 1},  {"Array", 2}};
  const auto tuple = [&] {
    return evaluator_.written_application(theory_.symbol("Tuple"), arguments);
  };
  Term result = Term::None;
  if (const auto own = known_.find(name.spelling); own != known_.end()) {
    if (own->second.arity == arguments.size())
      result = evaluator_.apply(own->second.function, arguments);
  } else if (const auto listed = arities.find(name.text); listed != arities.end()) {
    if (listed->second == arguments.size())
      result = evaluator_.apply(theory_.symbol(name.text), arguments);
  } else if (arguments.empty()) {
    if (name.text == "Bool") result = evaluator_.make(Word::Bool);
  } else if (name.text == "Tuple") {
    result = tuple();
  } else if ((name.text == "Relation" || name.text == "Table") && tuple() != Term::None) {
    result = evaluator_.apply(theory_.symbol(name.text == "Table" ? "Bag" : "Set"), tuple());
  }
  if (result == Term::None)
    refuse(name, fmt::format("the sort `{:.60}` with {} arguments", name.text, arguments.size()));
  return result;
}

void require_well_founded(Evaluator& evaluator, std::span<const Datatype> datatypes) {
  // A sort that mentions a datatype of the group is one that computes.
  const auto recurs = [&](Term sort) { return (evaluator.traits(sort) & Symbols::kComputes) != 0; };
  const auto head_of = [&](const Datatype::Field& field) {
    TermList arguments;
    const Term head = evaluator.unapply(field.sort, arguments);
    if (std::ranges::any_of(arguments, recurs))
      refuse(*field.selector, "a datatype that recurs under another sort");
    return head;
  };
  absl::flat_hash_set<Term> inhabited;
  for (std::size_t before = SIZE_MAX;
       std::exchange(before, inhabited.size()) != inhabited.size();) {
    for (const Datatype& datatype : datatypes) {
      for (const Datatype::Constructor& constructor : datatype.constructors) {
        bool has_value = true;
        for (const Datatype::Field& field : constructor.fields) {
          const Term head = head_of(field);
          has_value &= !recurs(head) || inhabited.contains(head);
        }
        if (has_value) inhabited.insert(datatype.symbol);
      }
    }
  }
  for (const Datatype& datatype : datatypes) {
    if (!inhabited.contains(datatype.symbol))
      refuse(*datatype.name, "a datatype that has no values");
  }
}

}  // namespace lfdb::eunoia
