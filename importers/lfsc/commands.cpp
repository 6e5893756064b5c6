#include "lfsc/commands.h"

#include <algorithm>

#include "print/term_printer.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::lfsc {
namespace {

constexpr std::string_view kCheckStem = "check-";

// Rebuilds a chain of Pis and locks around a new end.
Term with_end(Terms& terms, Term chain, bool keep_locks, const std::function<Term(Term)>& end,
              BinderNames& names) {
  guard_stack();
  const Node node = terms[chain];
  if (node.form != Form::Pi && node.form != Form::Lock) return end(chain);
  const Term body = with_end(terms, node.body(), keep_locks, end, names);
  if (node.form == Form::Lock)
    return keep_locks ? terms.lock(node.constant(), node.subject(), node.domain(), body) : body;
  const Term pi = terms.pi(node.domain(), body);
  if (const auto found = names.find(chain); found != names.end())
    names.emplace(pi, std::string_view(found->second));
  return pi;
}

// What a trusted rule asserts: the index of its conclusion, or a tuple if there is not just one.
std::pair<Term, Term> assertion_of(const Signature& signature, Term conclusion) {
  Terms& terms = signature.terms();
  const Node node = terms[conclusion];
  TermList types;
  Term kind = node.form == Form::Constant ? signature.classifier(node.constant()) : Terms::type();
  for (std::size_t i = 0; i < node.arity; ++i, kind = terms[kind].body()) {
    types.push_back(instantiate(terms, terms[kind].domain(), node.children().first(i)));
  }
  if (node.arity == 1) return {node.first[0], types[0]};
  return tuple_of(terms, node.children(), types);
}

}  // namespace

Command::Command(Session& session, Surroundings& surroundings, FileState& file,
                 const Statement& statement)
    : session_(session),
      surroundings_(surroundings),
      environment_(session.environment),
      file_(file),
      statement_(statement),
      cursor_(statement),
      elaborator_(surroundings, cursor_, result_) {}

void Command::run() {
  using Read = void (Command::*)();
  static const absl::flat_hash_map<std::string_view, Read> commands = {
      {"declare", &Command::declare},      {"declare-rule", &Command::declare},
      {"declare-type", &Command::declare}, {"define", &Command::define},
      {"define-const", &Command::define},  {"opaque", &Command::define},
      {"check", &Command::check},          {"check-assuming", &Command::check},
      {"program", &Command::program},      {"function", &Command::program},
      {"run", &Command::evaluate}};
  if (statement_.fault) throw Problem(*statement_.fault);
  cursor_.open("a command in parentheses");
  keyword_ = cursor_.name("a command").text;
  if (const auto found = commands.find(keyword_); found != commands.end())
    return (this->*found->second)();
  if (keyword_ == "error")
    throw Problem(statement_.span, "the solver reports an error, not a proof");
  std::vector<std::string_view> known;
  for (const auto& [name, read] : commands) known.push_back(name);
  Problem problem(cursor_.span_at(1), fmt::format("LFSC has no command `{:.60}`", keyword_));
  suggest(problem, keyword_, known);
  throw std::move(problem);
}

void Command::mark_failed() {
  if (!name_.empty()) session_.statements.mark_failed(name_, space_);
}

void Command::take_new_name(Namespace space) {
  const std::uint32_t position = cursor_.position();
  const std::string_view name = cursor_.name("a name").text;
  const Binding old = environment_.scope.lookup(name, space);
  bool is_taken = space == Namespace::Constants && builtin_named(name) != Term::None;
  if (old.state == Binding::State::Constant) {
    const std::uint32_t id = index_of(old.id);
    const bool is_ours =
        space == Namespace::Constants
            ? name.starts_with(kCheckStem) && environment_.signature[old.id].role == Role::Theorem
            : surroundings_.programs.find(old.id) == nullptr;
    is_taken |= !is_ours && (id < file_.first_id || id >= file_.first_of_proof);
  }
  if (is_taken)
    throw Problem(cursor_.span_at(position), fmt::format("`{}` is declared already", name));
  result_.declaration.name = name_ = name;
  space_ = space;
}

void Command::declare() {
  take_new_name(Namespace::Constants);
  const bool is_trusted =
      name_ == kTrust || std::ranges::count(session_.settings.trusted_rules, name_) > 0;
  const std::size_t binders = keyword_ == "declare" ? 0 : elaborator_.open_list();
  const Typed typed = elaborator_.close_pis(
      binders, keyword_ == "declare-type" ? Typed{Terms::type()} : elaborator_.classifier());
  cursor_.close();
  const Term classifier = elaborator_.finish(typed.term);
  if (typed.type == Term::None) return declare_family(classifier);
  result_.declaration.classifier = is_trusted ? with_trust(classifier) : classifier;
  commit(result_);
}

Term Command::with_trust(Term type) {
  ConstantId trust = surroundings_.resolve(kTrust, Namespace::Predicates);
  if (trust == ConstantId::None || surroundings_.programs.find(trust) != nullptr) {
    trust = session_.declarations.declare_predicate(kTrust, statement_.span);
    session_.directives.note(trust, NoteKind::Oracle,
                             session_.directives.default_oracle("assume", {}, statement_.span));
  }

  const std::function<Term(Term)> locked = [&](Term written) {
    const Term conclusion = head_normal(environment_.signature, written);
    if (conclusion != written)
      return with_end(environment_.terms, conclusion, true, locked, result_.binder_names);
    const auto [subject, subject_type] = assertion_of(environment_.signature, conclusion);
    return environment_.terms.lock(trust, subject, subject_type, conclusion);
  };
  return with_end(environment_.terms, type, true, locked, result_.binder_names);
}

void Command::declare_family(Term kind) {
  const auto ending = [&](Term end, bool keep_locks) {
    return with_end(
        environment_.terms, kind, keep_locks, [end](Term) { return end; }, result_.binder_names);
  };
  result_.declaration.role = Role::Family;
  result_.declaration.classifier = ending(Terms::type(), false);
  commit(result_);
  if (result_.declaration.classifier == kind) return;
  const std::string name = conditions_name(name_);
  result_.declaration = {name, Role::Object, ending(Terms::integer_type(), true)};
  commit(result_);
}

void Command::define() {
  take_new_name(Namespace::Constants);
  if (is_reused_unread()) return;
  const std::uint32_t start = cursor_.position();
  const std::size_t binders = keyword_ == "define-const" ? elaborator_.open_list() : 0;
  const Typed body = elaborator_.close_macro(binders, elaborator_.infer(), start);
  cursor_.close();
  declare_body(body, keyword_ != "opaque");
}

void Command::check() {
  ++file_.checks;
  std::string name;
  do {
    name = fmt::format("{}{}", kCheckStem, ++file_.last_check);
  } while (environment_.scope.lookup(name, Namespace::Constants).state !=
           Binding::State::Undeclared);
  result_.declaration.name = name_ = name;
  if (is_reused_unread()) return;
  Typed body;
  if (keyword_ == "check") {
    body = elaborator_.infer_theorem();
  } else {
    const std::size_t binders = elaborator_.open_list();
    const Term type = elaborator_.check_type();
    body = elaborator_.close_lambdas(binders, {elaborator_.check(type), type});
  }
  cursor_.close();
  if (body.type == Term::None) return declare_family(elaborator_.finish(body.term));
  declare_body(body, is_kind(environment_.terms, body.type));
}

void Command::declare_body(Typed body, bool is_transparent) {
  Declaration& declaration = result_.declaration;
  declaration.classifier = elaborator_.finish(body.type);
  declaration.body = elaborator_.finish(body.term);
  if (!is_kind(environment_.terms, declaration.classifier)) {
    declaration.role = is_transparent ? Role::Definition : Role::Theorem;
    if (is_transparent) result_.style = Style::Macro;
    return commit(result_);
  }
  declaration.role = Role::FamilyAbbreviation;
  if (is_transparent) {
    result_.style = Style::Abbreviation;
    return commit(result_);
  }
  // Nothing can tell an opaque family from a new one.
  session_.declarations.check(result_, statement_.span);
  declaration = {declaration.name, Role::Family, declaration.classifier};
  commit(result_);
}

void Command::program() {
  take_new_name(Namespace::Predicates);
  cursor_.seek(cursor_.position() - 1);
  Program program{.is_function = keyword_ == "function"};
  const std::string links = surroundings_.programs.compile(
      cursor_, program, surroundings_.resolve, [](Compiler& compiler) { compiler.definition(); });
  cursor_.close();
  session_.directives.note(session_.declarations.declare_predicate(name_, statement_.span),
                           NoteKind::Code, links + "\n" + cursor_.text_from(0));
}

void Command::evaluate() {
  Program program;
  surroundings_.programs.compile(cursor_, program, surroundings_.resolve,
                                 [](Compiler& compiler) { compiler.body(); });
  cursor_.close();
  const Term value = surroundings_.programs.run_once(program, statement_.span);
  const std::string outcome =
      value == Term::None ? "fails" : "gives " + TermPrinter(environment_, {}).print(value);
  session_.statements.report({statement_.span, "this run " + outcome, Gravity::Warning});
}

ConstantId Command::declare_condition(std::string_view stem, const std::string& note) {
  const std::string name = fmt::format("{};{:.8}", stem, Address::of(note).hex());
  ConstantId id = surroundings_.resolve(name, Namespace::Predicates);
  const std::string* known =
      id == ConstantId::None ? nullptr : environment_.scope.note(id, NoteKind::Code);
  if (known == nullptr || *known != note)
    session_.directives.note(id = session_.declarations.declare_predicate(name, statement_.span),
                             NoteKind::Code, note);
  return id;
}

// A side condition may declare a predicate, so a statement that has one must be read.
bool Command::is_reused_unread() {
  if (statement_.has_side_condition()) return false;
  unread_key_ = key(name_);
  return session_.declarations.reuse(*unread_key_, statement_.span) != ConstantId::None;
}

void Command::commit(const Elaborated& elaborated) {
  // Only the first declaration of a statement can have been looked for.
  const std::optional<StatementKey> tried = std::exchange(unread_key_, std::nullopt);
  const StatementKey own = tried ? *tried : key(elaborated.declaration.name);
  if (tried || session_.declarations.reuse(own, statement_.span) == ConstantId::None)
    session_.declarations.declare(own, elaborated, statement_.span);
}

StatementKey Command::key(std::string_view name) {
  Hasher hasher;
  hasher.text("lfsc").text(name);
  // Keys are compared only with those of the same build, so the byte order does not matter.
  hasher.address(Address::of({reinterpret_cast<const char*>(statement_.tokens.data()),
                              statement_.tokens.size() * sizeof(std::uint32_t)}));
  for (const Word& word : statement_.words) hasher.text(word.text);
  for (const auto& [token, reason] : statement_.reasons) hasher.number(token).text(reason);

  // The key covers what has been looked up, so these need no conditions.
  const bool has_code = statement_.has_side_condition();
  const Scope& scope = environment_.scope;
  for (const Word& word : statement_.words) {
    if (!word.is_name()) continue;
    const ConstantId id = scope.lookup(word.text).id;
    if (has_code) scope.lookup(word.text, Namespace::Predicates);
    if (id != ConstantId::None && environment_.signature[id].role == Role::Family)
      scope.lookup(conditions_name(word.text));
  }
  return session_.declarations.key_for(hasher.finish());
}

}  // namespace lfdb::lfsc
