#include "eunoia/display/term_writer.h"

#include <fmt/core.h>

#include "eunoia/signature/datatypes.h"
#include "eunoia/syntax/literal_text.h"
#include "print/count.h"
#include "term/limits.h"

namespace lfdb::eunoia {

std::string symbol_text(std::string_view name) {
  return is_simple_symbol(name) ? std::string(name) : fmt::format("|{}|", name);
}

bool TermWriter::knows(Term term) {
  const Node node = symbols.terms()[term];
  const Word word = symbols.word(node);
  if (node.form != Form::Constant || node.loose > 0 || node.has_unlock) return false;
  if (word == Word::Both || word == Word::Entails || word == Word::Sorted) return node.arity == 2;
  if (word == Word::Proof || word == Word::Holds) return node.arity == 1 && knows(node.body());
  if (word == Word::None) {
    const Term type = symbols.signature().classifier(node.constant());
    return node.arity == 0 && symbols.word(type) == Word::Declared;
  }
  if (is_literal(word)) return symbols.literals.read(term) != nullptr;
  return is_in(word, Word::Type, Word::Gather) && node.arity == arity_of(word);
}

void TermWriter::write(Term term, std::string& out, std::size_t& budget) {
  out_ = &out;
  budget_ = &budget;
  bound_.clear();
  write(term);
}

void TermWriter::write(Term term) {
  if (*budget_ == 0 || !knows(term)) return void(*out_ += "...");
  --*budget_;
  guard_stack();
  const Node node = symbols.terms()[term];
  const Word word = symbols.word(node);
  if (const std::string_view alias = alias_of(term); !alias.empty()) return void(*out_ += alias);
  if (is_literal(word)) return void(*out_ += literal_text(*symbols.literals.read(term)));
  if (is_parameter(word) || (word == Word::Var && std::ranges::count(bound_, term) > 0))
    return void(*out_ += symbol_text(symbols.literals.bytes(node.first[0])));
  TermList parts;
  switch (word) {
    case Word::None:
      return write_constant(node.constant());
    case Word::Type:
    case Word::Bool:
    case Word::True:
    case Word::False:
      return void(*out_ += name_of(word).substr(4));
    case Word::Proof:
    case Word::Holds:
      return write(node.body());
    case Word::Both:
      return void(*out_ += count_of(facts_in(term), "fact") + " of sorts and side conditions");
    case Word::Entails:
      return write_entailment(node.first[0], node.first[1]);
    case Word::Apply:
    case Word::Opaque:
      return write_application(term);
    case Word::Arrow:
      for (; symbols.word(term) == Word::Arrow; term = symbols.terms()[term].body())
        parts.push_back(symbols.terms()[term].first[0]);
      parts.push_back(term);
      return write_list("->", parts);
    case Word::Quote:
      return write_list("eo::quote", node.children().first(1));
    case Word::Call:
      parts = symbols.items(node.body());
      parts.insert(parts.begin(), node.first[0]);
      return write_list("", parts);
    case Word::Itself:
      return void(*out_ += itself);
    case Word::Lambda:
      *out_ += "(eo::lambda ";
      write_list("", symbols.items(node.first[0]));
      return write_items(node.children().last(1));
    default:
      return node.arity == 0 ? void(*out_ += name_of(word))
                             : write_list(name_of(word), node.children());
  }
}

// One that a variable hides is marked as a shadowed constant of LF is.
void TermWriter::write_constant(ConstantId id) {
  const std::string_view name = written_name(symbols.signature()[id]);
  const bool is_hidden = std::ranges::any_of(bound_, [&](Term variable) {
    return symbols.literals.bytes(symbols.terms()[variable].first[0]) == name;
  });
  *out_ += is_hidden ? fmt::format("%{}%", symbol_text(name)) : symbol_text(name);
}

void TermWriter::write_list(std::string_view head, TermSpan items) {
  (*out_ += '(') += head;
  write_items(items);
}

// And the closing parenthesis.
void TermWriter::write_items(TermSpan items) {
  for (const Term item : items) {
    if (out_->back() != '(') *out_ += ' ';
    const bool is_spent = *budget_ == 0;
    write(item);
    if (is_spent) break;
  }
  *out_ += ')';
}

void TermWriter::write_application(Term term) {
  TermList arguments;
  const Term head = symbols.unapply(term, arguments);
  if (symbols.word(head) == Word::Opaque) return write_indexed(head, arguments);
  const Symbol* described = symbols.symbol(head);
  if (described != nullptr && described->attribute == Word::Binder && write_binder(head, arguments))
    return;
  std::optional<TermList> written =
      described != nullptr ? written_arguments(head, *described, term) : arguments;
  if (written) arguments = std::move(*written);
  arguments.insert(arguments.begin(), head);
  write_list(written ? "" : "_", arguments);
}

// None if no application with sugar gives the term.
std::optional<TermList> TermWriter::written_arguments(Term head, const Symbol& described,
                                                      Term term) {
  if (described.has_nil()) return list_items(head, term);
  TermList arguments;
  symbols.unapply(term, arguments);
  if (described.attribute == Word::ArgList)
    return arguments.size() == 1 ? list_items(described.argument, arguments[0]) : std::nullopt;
  const bool is_plain =
      !is_in(described.attribute, Word::RightAssoc, Word::Pairwise) || arguments.size() == 2;
  return is_plain && described.count == 0 ? std::optional(arguments) : std::nullopt;
}

std::optional<TermList> TermWriter::list_items(Term head, Term term) {
  const Symbol* described = symbols.symbol(head);
  if (described == nullptr || !described->has_nil()) return std::nullopt;
  TermList items;
  for (TermList pair; symbols.unapply(term, pair) == head && pair.size() == 2; pair.clear()) {
    items.push_back(pair[described->leans_left() ? 1 : 0]);
    term = pair[described->leans_left() ? 0 : 1];
  }
  if (symbols.word(term) == Word::ListParameter) {
    items.push_back(term);
  } else if (items.empty() || !is_nil(head, *described, term)) {
    return std::nullopt;
  }
  if (described->leans_left()) std::ranges::reverse(items);
  return items;
}

bool TermWriter::is_nil(Term head, const Symbol& described, Term term) {
  if (!symbols.is_open(described.argument)) return term == described.argument;
  if (symbols.word(term) == Word::NilOf) return symbols.terms()[term].first[0] == head;
  if (!symbols.is_value(term)) return false;
  constexpr std::uint64_t kFuel = 100'000;
  if (!evaluator_) evaluator_.emplace(environment_, kFuel);
  try {
    evaluator_->refuel();
    return symbols.literals.natural(evaluator_->operation(Word::ListLen, {head, term})) == 0;
  } catch (const Undecided&) {
    return false;
  }
}

bool TermWriter::write_binder(Term head, TermSpan arguments) {
  const std::optional<TermList> variables =
      list_items(symbols.symbol(head)->argument, arguments[0]);
  const auto is_variable = [&](Term term) {
    return symbols.word(term) == Word::Var && symbols.is_value(term);
  };
  if (!variables || !std::ranges::all_of(*variables, is_variable)) return false;
  *out_ += '(';
  write(head);
  *out_ += " (";
  const std::vector<Term> outside = bound_;
  for (const Term variable : *variables) {
    const Node node = symbols.terms()[variable];
    if (out_->back() != '(') *out_ += ' ';
    write_list(symbol_text(symbols.literals.bytes(node.first[0])), node.children().last(1));
    std::erase_if(bound_,
                  [&](Term other) { return symbols.terms()[other].first[0] == node.first[0]; });
    bound_.push_back(variable);
  }
  *out_ += ')';
  write_items(arguments.subspan(1));
  bound_ = outside;
  return true;
}

void TermWriter::write_indexed(Term term, TermSpan arguments) {
  TermList parts;
  for (; symbols.word(term) == Word::Opaque; term = symbols.terms()[term].first[0])
    parts.push_back(symbols.terms()[term].body());
  parts.push_back(term);
  std::ranges::reverse(parts);
  if (!is_ambiguous(symbols, term) || parts.size() != 2) {
    parts.insert(parts.end(), arguments.begin(), arguments.end());
    return write_list("", parts);
  }
  if (!arguments.empty()) *out_ += '(';
  write_list("as", parts);
  if (!arguments.empty()) write_items(arguments);
}

// As the formula that a trusted step asserts.
void TermWriter::write_entailment(Term premises, Term conclusion) {
  const Node supposing = symbols.terms()[premises];
  const bool supposes = symbols.word(supposing) == Word::Supposing;
  const Term listed = supposes ? supposing.body() : premises;
  if (symbols.word(listed) == Word::Nil) return write(conclusion);
  const TermList all = list_items(symbols.make(Word::Cons), listed).value_or(TermList{listed});
  *out_ += supposes ? "(=> (=> " : "(=> ";
  if (supposes) {
    write(supposing.first[0]);
    *out_ += ' ';
  }
  all.size() == 1 ? write(all[0]) : write_list("and", all);
  if (supposes) *out_ += ')';
  write_items({&conclusion, 1});
}

// A signature hides some constants behind a macro that starts with `@`, and may spell out `String`.
std::string_view TermWriter::alias_of(Term term) {
  if (!aliases_) {
    aliases_.emplace();
    const Signature& signature = symbols.signature();
    for (std::uint32_t i = 0; i < signature.size(); ++i) {
      const Constant& constant = signature[ConstantId{i}];
      if (constant.role != Role::Definition ||
          (!constant.name.starts_with('@') && constant.name != "String") ||
          symbols.symbol(symbols.terms().constant(ConstantId{i})) == nullptr)
        continue;
      const Term body = signature.body(ConstantId{i});
      const Node node = symbols.terms()[body];
      const std::string_view hidden =
          node.form == Form::Constant && node.arity == 0 ? signature[node.constant()].name : "";
      if (constant.name == "String" || hidden.starts_with("@@") || hidden.starts_with("eo::List"))
        aliases_->try_emplace(body, constant.name);
    }
  }
  const auto found = aliases_->find(term);
  return found == aliases_->end() ? "" : found->second;
}

std::size_t TermWriter::facts_in(Term fact) {
  const Node node = symbols.terms()[fact];
  if (symbols.word(node) != Word::Both) return 1;
  if (const auto found = counts_.find(fact); found != counts_.end()) return found->second;
  guard_stack();
  const std::size_t count = facts_in(node.first[0]) + facts_in(node.first[1]);
  return counts_[fact] = count;
}

}  // namespace lfdb::eunoia
