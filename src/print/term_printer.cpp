#include "print/term_printer.h"

#include <fmt/core.h>

#include "analysis/binders.h"
#include "analysis/domains.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr int kAnything = -2;
constexpr int kArrow = -1;  // also binders and locks
constexpr int kApplication = Fixity::kMaxPrecedence + 1;
constexpr int kAtom = kApplication + 1;

}  // namespace

class TermPrinter::Parentheses {
 public:
  Parentheses(std::string& out, Place place, int precedence,
              Fixity::Kind kind = Fixity::Kind::InfixNone)
      : out_(out),
        needed_(precedence < place.precedence ||
                (precedence == place.precedence && kind != place.associating)) {
    if (needed_) out_ += '(';
  }
  Parentheses(const Parentheses&) = delete;
  Parentheses& operator=(const Parentheses&) = delete;
  ~Parentheses() {
    if (needed_) out_ += ')';
  }

 private:
  std::string& out_;
  bool needed_;
};

const std::string& TermPrinter::bind(std::string_view hint, Term type, bool upper_case) {
  std::string name = hint.empty() ? preferred_name(type, upper_case) : std::string(hint);
  if (environment_.scope.reader_of(name) != ConstantId::None) name.insert(0, "x");
  if (is_taken(name)) {
    const std::string stem = name;
    std::size_t& suffix = suffixes_[stem];
    do {
      name = stem + std::to_string(++suffix);
    } while (is_taken(name));
  }
  in_use_.insert(name);
  return variables_.emplace_back(std::move(name));
}

const std::string& TermPrinter::bind_variable_of(Term binder, bool upper_case) {
  std::string_view hint;
  if (binder_names_ != nullptr) {
    if (const auto found = binder_names_->find(binder); found != binder_names_->end()) {
      hint = found->second;
    }
  }
  const Node node = terms_[binder];
  return bind(hint, node.form == Form::Lambda ? Term::None : node.domain(), upper_case);
}

void TermPrinter::unbind() {
  const std::string& name = variables_.back();
  in_use_.erase(name);
  const auto stem = suffixes_.find(name.substr(0, name.find_last_not_of("0123456789") + 1));
  if (stem != suffixes_.end() && name == stem->first + std::to_string(stem->second)) --stem->second;
  variables_.pop_back();
}

bool TermPrinter::is_taken(const std::string& name) const {
  if (in_use_.contains(name)) return true;
  if (options_.taken != nullptr) return options_.taken->contains(name);
  return environment_.scope.lookup(name).state != Binding::State::Undeclared;
}

std::string TermPrinter::preferred_name(Term type, bool upper_case) const {
  std::string name = upper_case ? "X" : "x";
  if (type == Term::None || options_.taken != nullptr) return name;
  Node target = terms_[type];
  while (target.form == Form::Pi) target = terms_[target.body()];
  if (target.form != Form::Constant) return name;
  const std::string* names = environment_.scope.note(target.constant(), NoteKind::Name);
  if (names == nullptr || names->empty()) return name;
  const std::size_t space = names->find(' ');
  if (upper_case) return names->substr(0, space);
  if (space != std::string::npos) return names->substr(space + 1);
  const char initial = names->front();
  return initial >= 'A' && initial <= 'Z' ? std::string(1, static_cast<char>(initial - 'A' + 'a'))
                                          : name;
}

std::string_view TermPrinter::variable_name(std::uint32_t index) const {
  if (index >= variables_.size()) return "?";
  return variables_[variables_.size() - 1 - index];
}

std::string TermPrinter::name_of(ConstantId id) const {
  const Constant& constant = environment_.signature[id];
  if (options_.renamed != nullptr) {
    const auto found = options_.renamed->find(id);
    return found == options_.renamed->end() ? std::string(constant.name) : found->second;
  }
  const Binding binding = environment_.scope.lookup(constant.name, constant.role == Role::Predicate
                                                                       ? Namespace::Predicates
                                                                       : Namespace::Constants);
  const bool shadowed = binding.state == Binding::State::Constant && binding.id != id;
  return shadowed ? fmt::format("%{}%", constant.name) : std::string(constant.name);
}

Fixity TermPrinter::fixity_of(ConstantId id) const {
  const Display& display = environment_.scope.display(id);
  return options_.explicit_arguments && display.implicit > 0 ? Fixity{} : display.fixity;
}

template <typename Write>
std::string TermPrinter::capture(Write write) {
  out_.clear();
  nodes_ = 0;
  write();
  return std::move(out_);
}

std::string TermPrinter::print(Term term) {
  return capture([&] { write(term, {kAnything}); });
}

std::string TermPrinter::print_broken(Term term, std::string_view indentation) {
  return capture([&] { write_pis(term, "\n" + std::string(indentation)); });
}

std::string TermPrinter::print_backward(Term term, std::string_view separator) {
  const std::vector<bool> dependent = dependent_binders(terms_, term);
  // A variable that is bound after a premise cannot be moved before the conclusion.
  if (!std::ranges::is_sorted(dependent, std::greater())) return print(term);
  std::string binders;
  std::vector<std::string> premises;
  for (const bool is_variable : dependent) {
    const std::string domain =
        capture([&] { write(terms_[term].domain(), {is_variable ? kAnything : kArrow}); });
    if (is_variable) {
      binders += fmt::format("{{{}:{}}} ", bind_variable_of(term, false), domain);
    } else {
      premises.push_back(fmt::format("{}<- {}", separator, domain));
      variables_.emplace_back();
    }
    term = terms_[term].body();
  }
  std::string text =
      binders + capture([&] { write(term, {premises.empty() ? kAnything : kArrow}); });
  for (std::size_t i = premises.size(); i-- > 0;) text += premises[i];
  for (std::size_t i = 0; i < dependent.size(); ++i) unbind();
  return text;
}

void TermPrinter::write(Term term, Place place) {
  if (++nodes_ > options_.most_nodes) {
    if (options_.complete) {
      throw LimitExceeded(
          fmt::format("a term has more than {} nodes as text", options_.most_nodes));
    }
    out_ += "…";
    return;
  }
  guard_stack();
  if (std::size_t budget = options_.most_nodes - nodes_ + 1;
      notation_ != nullptr && notation_->write(term, out_, budget)) {
    nodes_ = options_.most_nodes - budget;
    return;
  }
  const Node node = terms_[term];
  if (node.form == Form::Constant || node.form == Form::Variable) {
    write_atomic(node, node.children(), place);
  } else if (node.form == Form::Lambda) {
    write_lambda(term, place);
  } else if (node.form == Form::Pi) {
    const Parentheses parentheses(out_, place, kArrow);
    write_pis(term, " ");
  } else if (is_lock(node.form)) {
    const Parentheses parentheses(out_, place, kArrow);
    write_lock(term);
  } else if (is_unlock(node.form)) {
    out_ += "%unlock";
  } else if (is_literal(node.form)) {
    out_ += terms_.numeral(term);
  } else {
    out_ += node.form == Form::Type ? "type" : node.form == Form::IntegerType ? "mpz" : "mpq";
  }
}

void TermPrinter::write_pis(Term term, std::string_view separator) {
  std::size_t bound = 0;
  for (const bool dependent : dependent_binders(terms_, term)) {
    if (!options_.complete && nodes_ > options_.most_nodes) break;
    const Node pi = terms_[term];
    if (dependent) {
      // The name is needed before the domain, which is outside its scope.
      out_ += "{" + bind_variable_of(term, false) + ":";
      std::string name = std::move(variables_.back());
      variables_.pop_back();
      write(pi.domain(), {kAnything});
      variables_.push_back(std::move(name));
      out_.append("}").append(separator);
    } else {
      write(pi.domain(), {kArrow});
      out_.append(separator).append("-> ");
      variables_.emplace_back();
    }
    ++bound;
    term = pi.body();
  }
  write(term, {kAnything});
  for (; bound > 0; --bound) unbind();
}

bool TermPrinter::is_just_variable(Term term, std::uint32_t index) const {
  guard_stack();
  std::uint32_t count = 0;
  for (; options_.contract_functions && terms_[term].form == Form::Lambda;
       term = terms_[term].body())
    ++count;
  const Node node = terms_[term];
  if (node.form != Form::Variable || node.head != index + count || node.arity != count)
    return false;
  for (std::uint32_t i = 0; i < count; ++i) {
    if (!is_just_variable(node.first[count - 1 - i], i)) return false;
  }
  return true;
}

// How many Lambdas can go if their variables are dropped from the end of the body's spine.
std::uint32_t TermPrinter::contractible(Term lambda) const {
  constexpr std::uint32_t kLongest = 16;
  std::uint32_t count = 0;
  Node body = terms_[lambda];
  for (; body.form == Form::Lambda && count < kLongest; body = terms_[body.body()]) ++count;
  std::uint32_t kept = 0;
  if (body.form == Form::Constant && fixity_of(body.constant()).kind == Fixity::Kind::Nonfix) {
    kept = options_.explicit_arguments ? 0 : environment_.scope.display(body.constant()).implicit;
  } else if (body.form != Form::Variable || body.head < count) {
    return 0;
  }
  if (body.arity < count + kept) return 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    if (!is_just_variable(body.first[body.arity - 1 - i], i)) return 0;
  }
  const auto rest = free_variables(terms_, body.children().first(body.arity - count));
  return std::ranges::all_of(rest, [&](std::uint32_t index) { return index >= count; }) ? count : 0;
}

void TermPrinter::write_lambda(Term term, Place place) {
  if (const std::uint32_t count = options_.contract ? contractible(term) : 0) {
    for (std::uint32_t i = 0; i < count; ++i) term = terms_[term].body();
    variables_.resize(variables_.size() + count);
    const Node body = terms_[term];
    write_atomic(body, body.children().first(body.arity - count), place);
    variables_.resize(variables_.size() - count);
    return;
  }
  const Parentheses parentheses(out_, place, kArrow);
  out_ += "[" + bind_variable_of(term, false) + "] ";
  write(terms_[term].body(), {kAnything});
  unbind();
}

void TermPrinter::write_lock(Term term) {
  const Node lock = terms_[term];
  out_ += "%lock " + name_of(lock.constant()) + " ";
  if (lock.form == Form::WitnessLock) {
    const std::size_t brace = out_.size();
    write(lock.domain(), {kAnything});
    out_.insert(brace, "{" + bind_variable_of(term, false) + ":");
    out_ += "} ";
    write(lock.body(), {kAnything});
    return unbind();
  }
  // An introduction does not show its own type.
  if (const Form form = terms_[lock.subject()].form; form == Form::Lambda || is_lock(form)) {
    out_ += '(';
    write(lock.subject(), {kArrow});
    out_ += " : ";
    write(lock.domain(), {kAnything});
    out_ += ')';
  } else {
    write(lock.subject(), {kApplication});
  }
  out_ += ' ';
  write(lock.body(), {kAnything});
}

void TermPrinter::write_atomic(const Node& node, TermSpan spine, Place place) {
  guard_stack();
  std::size_t start = spine.size();
  while (start > 0 && !is_unlock(terms_[spine[start - 1]].form)) --start;
  const bool unlocked = start > 0;
  const bool constant = node.form == Form::Constant;
  if (constant && write_literal(node.constant(), spine)) return;
  // What reads an export declares the laws of a `%use` itself, with their implicit arguments.
  if (!unlocked && constant &&
      (!options_.explicit_arguments ||
       (options_.complete && is_law_of_comparison(environment_.signature, node.constant())))) {
    start =
        std::min<std::size_t>(environment_.scope.display(node.constant()).implicit, spine.size());
  }
  const Fixity fixity = constant && !unlocked ? fixity_of(node.constant()) : Fixity{};
  const std::size_t operands = fixity.infix() ? 2 : 1;
  const bool is_operator = fixity.kind != Fixity::Kind::Nonfix && spine.size() - start >= operands;
  if (is_operator && spine.size() - start == operands) {
    return write_operator(node, spine.subspan(start), place);
  }
  const Parentheses parentheses(out_, place,
                                unlocked || start < spine.size() ? kApplication : kAtom);
  if (unlocked) {
    out_ += "%unlock ";
    write_atomic(node, spine.first(start - 1), {kApplication});
    if (const Node unlock = terms_[spine[start - 1]]; unlock.form == Form::WitnessUnlock) {
      out_ += " %with ";
      write(unlock.subject(), {kApplication});
    }
  } else if (is_operator) {
    write_operator(node, spine.subspan(start, operands), {kApplication});
    start += operands;
  } else if (constant) {
    out_ += name_of(node.constant());
  } else {
    out_ += variable_name(node.head);
  }
  for (const Term argument : spine.subspan(start)) {
    out_ += ' ';
    write(argument, {kApplication});
  }
}

// It is marked like a shadowed constant if the word means something else now.
bool TermPrinter::write_literal(ConstantId head, TermSpan spine) {
  const std::string_view name = environment_.signature[head].name;
  if (!name.starts_with('%')) return false;
  const std::optional<Domain> domain = domain_of_literals(name);
  std::optional<std::string> word;
  if (domain && spine.size() == 1 && is_literal(terms_[spine[0]].form)) {
    word = word_for(*domain, terms_.numeral(spine[0]));
  } else if (const ComparisonRule* rule = comparison_rule_named(name);
             rule != nullptr && spine.size() == 3) {
    DomainValues values(environment_.signature);
    const auto side = [&](Term term) {
      const std::optional<DomainValue> value = values.of(term);
      return value ? word_for(value->domain, value->numeral) : std::nullopt;
    };
    if (const auto left = side(spine[0]), right = side(spine[1]); left && right)
      word = fmt::format("{}{}{}", *left, rule->symbol, *right);
    // A declared name, such as the law `0>=0`, would win over the word.
    while (word && is_taken(*word)) word->insert(word->starts_with('~') ? 1 : 0, "0");
  }
  if (!word) return false;
  const ConstantId reader = environment_.scope.reader_of(*word);
  const bool is_shadowed = options_.renamed == nullptr && domain &&
                           (is_taken(*word) || (reader != head && reader != ConstantId::None));
  out_ += is_shadowed ? fmt::format("%{}%", *word) : *word;
  return true;
}

void TermPrinter::write_operator(const Node& node, TermSpan arguments, Place place) {
  const Fixity fixity = fixity_of(node.constant());
  const Parentheses parentheses(out_, place, fixity.precedence, fixity.kind);
  const auto operand = [&](Term term, Fixity::Kind leaning) {
    write(term, {fixity.precedence, fixity.kind == leaning ? leaning : Fixity::Kind::Nonfix});
  };
  if (fixity.kind != Fixity::Kind::Prefix) {
    operand(arguments.front(), fixity.infix() ? Fixity::Kind::InfixLeft : Fixity::Kind::Postfix);
    out_ += ' ';
  }
  out_ += name_of(node.constant());
  if (fixity.kind != Fixity::Kind::Postfix) {
    out_ += ' ';
    operand(arguments.back(), fixity.infix() ? Fixity::Kind::InfixRight : Fixity::Kind::Prefix);
  }
}

}  // namespace lfdb
