#include "lfsc/side_conditions/programs.h"

#include <set>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "oracle/registry.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::lfsc {
namespace {

// Part of each identity: change it when a result could change.
constexpr std::uint32_t kEvaluatorVersion = 1;

// Any other note is another language's.
bool starts_with_links(std::string_view note) {
  return note.find_first_not_of("0123456789abcdef/ ") == note.find('\n');
}

Term run_with(Evaluator& evaluator, const Program& program, TermSpan arguments, Span span) {
  try {
    return evaluator.run(program, arguments);
  } catch (const OutOfFuel&) {
    Problem problem(span, "a side condition is out of fuel", Gravity::Undecided);
    problem.hint = "--fuel raises the limit";
    throw std::move(problem);
  }
}

class ProgramOracle final : public BuiltinOracle {
 public:
  ProgramOracle(Programs& programs, const Terms& terms, ConstantId predicate,
                const Address& identity)
      : BuiltinOracle(identity), programs_(programs), terms_(terms), predicate_(predicate) {}

  bool is_instant() const override { return true; }
  // `compare` can tell in which order variables are bound.
  bool reads_context() const override { return programs_.find(predicate_)->compares; }

  Reply ask(const Judgement& judgement) override {
    const Node subject = terms_[judgement.subject];
    const Node tuple = subject.form == Form::Lambda ? terms_[subject.body()] : subject;
    if (subject.form != Form::Lambda || tuple.form != Form::Variable || tuple.head != 0 ||
        tuple.arity == 0) {
      return {Outcome::Fails, "the subject is not a tuple of arguments and a result"};
    }
    try {
      const Term result =
          programs_.run(*programs_.find(predicate_), tuple.children().first(tuple.arity - 1), {});
      if (result == tuple.body()) return {Outcome::Holds};
      return {Outcome::Fails,
              result == Term::None ? "the program fails" : "the program gives another result"};
    } catch (const Problem& problem) {
      return {Outcome::Unknown, problem.what()};
    }
  }

 private:
  Programs& programs_;
  const Terms& terms_;
  ConstantId predicate_;
};

}  // namespace

void Programs::notice_new_terms() {
  if (std::exchange(generation_, environment_.terms.generation()) ==
      environment_.terms.generation())
    return;
  loaded_.clear();
  evaluator_.emplace(environment_.signature, fuel_);
}

const Program* Programs::find(ConstantId predicate) {
  notice_new_terms();
  const std::string* note = environment_.scope.note(predicate, NoteKind::Code);
  if (note == nullptr || !starts_with_links(*note)) return nullptr;
  if (const auto found = loaded_.find(predicate); found != loaded_.end())
    return found->second.get();
  const Scope::Watch fixed_by_the_note(environment_.scope, nullptr);
  guard_stack();
  auto program = std::make_unique<Program>();
  try {
    load(*note, *program);
  } catch (const Problem& problem) {
    throw std::runtime_error(fmt::format("the stored code of `{}` is damaged: {}",
                                         environment_.signature[predicate].name, problem.what()));
  }
  program->name = environment_.signature[predicate].name;
  return (loaded_[predicate] = std::move(program)).get();
}

void Programs::load(const std::string& note, Program& program) {
  const Signature& signature = environment_.signature;
  const std::string links = note.substr(0, note.find('\n'));
  absl::flat_hash_map<std::pair<std::string_view, bool>, ConstantId> named;
  for (const auto link : absl::StrSplit(links, ' ', absl::SkipEmpty())) {
    const std::string hex(link.substr(0, link.find('/')));
    const ConstantId id = signature.find(Address::from_hex(hex).value_or(Address{}));
    if (id != ConstantId::None)
      named[{signature[id].name, signature[id].role == Role::Predicate}] = id;
  }
  const Resolve resolve = [&](std::string_view name, Namespace space) {
    const auto found = named.find({name, space == Namespace::Predicates});
    return found == named.end() ? ConstantId::None : found->second;
  };

  Statement statement;
  if (!Lexer(std::string_view(note).substr(links.size())).read(statement) || statement.fault) {
    throw Problem({}, "it is cut short");
  }
  Cursor cursor(statement);
  cursor.open("a program");
  const Word& keyword = cursor.take();
  program.is_function = keyword.text == "function";
  const std::string found = compile(cursor, program, resolve, [&](Compiler& compiler) {
    if (keyword.kind != Word::Kind::Condition) return compiler.definition();
    cursor.open("its parameters");
    while (!cursor.accept(Word::Kind::Close))
      compiler.parameter(cursor.name("a parameter"), Term::None);
    compiler.body();
  });
  if (found != links) throw Problem({}, "it does not fit the programs that it calls");
}

std::string Programs::compile(Cursor& cursor, Program& program, const Resolve& resolve,
                              const std::function<void(Compiler&)>& read) {
  std::set<std::string> links;
  const auto constant = [&](std::string_view name, Namespace space) {
    const ConstantId id = resolve(name, space);
    if (id != ConstantId::None) links.insert(environment_.signature[id].address.hex());
    return id;
  };
  const auto callee = [&](std::string_view name) -> const Program* {
    const ConstantId id = resolve(name, Namespace::Predicates);
    const Program* found = id == ConstantId::None ? nullptr : find(id);
    if (found != nullptr) {
      links.insert(environment_.signature[id].address.hex() + "/" +
                   Address::of(*environment_.scope.note(id, NoteKind::Code)).hex());
    }
    return found;
  };
  Compiler compiler(environment_, cursor, program, constant, callee);
  read(compiler);
  return absl::StrJoin(links, " ");
}

Term Programs::run(const Program& program, TermSpan arguments, Span span) {
  notice_new_terms();
  return run_with(*evaluator_, program, arguments, span);
}

Term Programs::run_once(const Program& program, Span span) {
  Evaluator evaluator(environment_.signature, fuel_);
  return run_with(evaluator, program, {}, span);
}

std::unique_ptr<Oracle> Programs::oracle(ConstantId predicate) {
  const std::string& note = *environment_.scope.note(predicate, NoteKind::Code);
  if (!starts_with_links(note)) return nullptr;
  Hasher identity;
  identity.text("lfsc").number(kEvaluatorVersion).text(note);
  return std::make_unique<ProgramOracle>(*this, environment_.terms, predicate, identity.finish());
}

std::pair<Term, Term> tuple_of(Terms& terms, TermSpan objects, TermSpan types) {
  TermList components;
  for (const Term object : objects) components.push_back(shift(terms, object, 1));
  Term selector = Terms::integer_type();
  for (std::size_t i = types.size(); i-- > 0;) {
    selector = terms.pi(shift(terms, types[i], static_cast<std::uint32_t>(i)), selector);
  }
  return {terms.lambda(terms.make(Form::Variable, 0, components)),
          terms.pi(selector, Terms::integer_type())};
}

}  // namespace lfdb::lfsc
