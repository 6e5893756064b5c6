#include "eunoia/calculus/symbols.h"

#include "term/limits.h"

namespace lfdb::eunoia {

const Symbol* Symbols::symbol(Term term) {
  const Node node = terms()[term];
  if (node.form != Form::Constant || node.arity > 0) return nullptr;
  if (word(node) == Word::Cons) {
    if (!cons_) {
      const Term list = make(Word::List);
      const Term item =
          make(Word::Parameter, {literals.text("T"), literals.text("cons"), make(Word::Type)});
      cons_ = {make(Word::Arrow, {item, make(Word::Arrow, {list, list})}), Word::RightAssocNil,
               make(Word::Nil)};
    }
    return &*cons_;
  }
  auto found = symbols_.find(node.constant());
  if (found == symbols_.end())
    found = symbols_.emplace(node.constant(), describe(node.constant())).first;
  return found->second ? &*found->second : nullptr;
}

Term Symbols::description(const Symbol& symbol) {
  const Term nothing = make(Word::Nothing);
  const auto or_nothing = [&](Term term) { return term == Term::None ? nothing : term; };
  return make(
      Word::Symbol,
      {or_nothing(symbol.sort),
       symbol.attribute == Word::Nothing ? nothing
                                         : make(symbol.attribute, {or_nothing(symbol.argument)}),
       literals.numeral(static_cast<std::int64_t>(symbol.count)), or_nothing(symbol.previous),
       make(symbol.is_of_theory ? Word::True : Word::False)});
}

std::optional<Symbol> Symbols::decode(Term description) {
  const Node node = terms()[description];
  if (word(node) != Word::Symbol) return std::nullopt;
  const Word attribute = word(node.first[1]);
  const std::optional<std::size_t> count = literals.natural(node.first[2]);
  if (!count || (attribute != Word::Nothing && !is_in(attribute, Word::RightAssoc, Word::Forward)))
    return std::nullopt;
  return Symbol{node.first[0],
                attribute,
                attribute == Word::Nothing ? Term::None : terms()[node.first[1]].body(),
                *count,
                word(node.first[3]) == Word::Nothing ? Term::None : node.first[3],
                word(node.first[4]) == Word::True};
}

std::optional<Symbol> Symbols::describe(ConstantId id) {
  const Role role = signature()[id].role;
  if (role != Role::Object && role != Role::Definition) return std::nullopt;
  const Node type = terms()[signature().classifier(id)];
  if (word(type) != Word::Declared) return std::nullopt;
  const Node described = terms()[type.body()];
  std::optional<Symbol> result = word(described) == Word::Member
                                     ? describe_member(id, described.first[0], described.first[1])
                                     : decode(type.body());
  if (result && (result->attribute == Word::Macro) != (role == Role::Definition))
    return std::nullopt;
  return result;
}

// Datatypes mention each other, so one constant describes a whole group, and the members follow it.
std::optional<Symbol> Symbols::describe_member(ConstantId id, Term group, Term number) {
  const Symbol* whole = symbol(group);
  if (whole == nullptr || whole->attribute != Word::Group) return std::nullopt;
  const ConstantId group_id = terms()[group].constant();
  const auto [entries, is_new] = groups_.try_emplace(group_id);
  if (is_new) entries->second = items(whole->argument);
  const std::size_t place = literals.natural(number).value_or(SIZE_MAX);
  if (place >= entries->second.size() || member(group_id, number) != terms().constant(id))
    return std::nullopt;
  const Term entry = entries->second[place];  // its name, and its description
  absl::flat_hash_map<Term, Term> done;
  return word(entry) == Word::Pair ? decode(with_siblings(terms()[entry].body(), group_id, done))
                                   : std::nullopt;
}

// `Nothing`, which is foreign, if the constant in that place is another.
Term Symbols::member(ConstantId group, Term number) {
  const std::size_t place = index_of(group) + 1 + literals.natural(number).value_or(UINT32_MAX);
  const auto id = static_cast<ConstantId>(place);
  const Term type = make(Word::Declared, {make(Word::Member, {terms().constant(group), number})});
  return place < signature().size() && signature().classifier(id) == type ? terms().constant(id)
                                                                          : make(Word::Nothing);
}

Term Symbols::with_siblings(Term term, ConstantId group, absl::flat_hash_map<Term, Term>& done) {
  const Node node = terms()[term];
  if (word(node) == Word::Sibling) return member(group, node.body());
  if (node.arity == 0) return term;
  if (const auto found = done.find(term); found != done.end()) return found->second;
  guard_stack();
  TermList children;
  for (const Term child : node.children()) children.push_back(with_siblings(child, group, done));
  return done[term] = terms().make(node.form, node.head, children);
}

std::uint8_t Symbols::find_traits(Term term) {
  guard_stack();
  const std::uint8_t found = traits_of_node(term);
  traits_.add(term, found | kKnown);
  return found;
}

std::uint8_t Symbols::traits_of_node(Term term) {
  const Node node = terms()[term];
  const Word head = word(node);
  const auto of_all = [&](TermSpan parts) {
    std::uint8_t all = 0;
    for (const Term part : parts) all |= traits(part);
    return all;
  };
  if (is_in(head, Word::Type, Word::Var)) return of_all(node.children());
  if (is_literal(head)) return literals.read(term) != nullptr ? 0 : kForeign;
  if (is_parameter(head)) return kOpen | (of_all(node.children()) & kForeign);
  if (is_operator(head)) return kComputes | of_all(node.children());
  if (head == Word::Call) return kComputes | of_all(items(node.body()));
  if (head == Word::Lambda) return kComputes | (traits(node.body()) & kForeign);
  if (head == Word::Itself || head == Word::Sibling) return kComputes;
  const Symbol* described = head == Word::None ? symbol(term) : nullptr;
  if (described == nullptr || is_in(described->attribute, Word::Group, Word::Macro))
    return kForeign;
  return described->is_program() ? kComputes : 0;
}

TermList Symbols::parameters_in(TermSpan roots) {
  TermList found;
  absl::flat_hash_set<Term> seen;
  for (std::vector<Term> pending(roots.rbegin(), roots.rend()); !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    if (!is_open(term) || !seen.insert(term).second) continue;
    const Node node = terms()[term];
    if (is_parameter(word(node))) {
      found.push_back(term);
      continue;
    }
    const TermList parts = word(node) == Word::Call
                               ? items(node.body())
                               : TermList(node.children().begin(), node.children().end());
    pending.insert(pending.end(), parts.rbegin(), parts.rend());
  }
  return found;
}

}  // namespace lfdb::eunoia
