// Side conditions, as locks.
//
// `(^ (p A1 … An) R)` is a lock on the predicate p, whose subject is the tuple of A1 … An and R.
// Code that is more than a call on names gets a predicate of its own, over the variables in it.
#include <algorithm>

#include "lfsc/reader/elaborator.h"
#include "term/substitution.h"

namespace lfdb::lfsc {
namespace {

using Kind = Word::Kind;

}  // namespace

// Returns the unlock that opens it.
Term Elaborator::condition() {
  const std::uint32_t start = cursor_.position();
  const std::uint32_t code = start + 2;
  const std::uint32_t end = cursor_.end_of(code);
  std::vector<std::uint32_t> arguments;  // their tokens
  std::string parameters;
  Program program;
  Typed result;
  const std::string links = surroundings_.programs.compile(
      cursor_, program, surroundings_.resolve, [&](Compiler& compiler) {
        absl::flat_hash_set<std::uint32_t> seen;
        for (std::uint32_t position = code; position < end; ++position) {
          const Word& name = cursor_.word_at(position);
          if (bound_[name.number] == 0 || !seen.insert(name.number).second) continue;
          const Local& local = locals_[bound_[name.number] - 1];
          if (local.kind == Local::Kind::Condition) continue;
          compiler.parameter(name, local.type);
          parameters.append(arguments.empty() ? "" : " ").append(name.text);
          arguments.push_back(position);
        }
        cursor_.seek(code);
        compiler.body();
        result = infer();
        compiler.require_result(result.type, end);
        cursor_.close();
      });
  const std::uint32_t after = cursor_.position();

  ConstantId predicate = ConstantId::None;
  const Program* callee = program.body.callee;
  if (callee != nullptr && end - code == callee->parameters.size() + 3) {
    predicate = surroundings_.resolve(callee->name, Namespace::Predicates);
    arguments.clear();
    for (std::uint32_t position = code + 2; position + 1 < end; ++position)
      arguments.push_back(position);
  } else {
    cursor_.seek(end);
    const std::string note =
        fmt::format("{}\n(^ ({}) {})", links, parameters, cursor_.text_from(code));
    predicate = surroundings_.condition(callee != nullptr ? callee->name : "condition", note);
  }

  TermList objects;
  TermList types;
  const auto add = [&](const Typed& component) {
    if (component.type == Term::None || is_kind(terms_, component.type)) {
      throw problem(start, "a side condition can speak only of objects");
    }
    objects.push_back(component.term);
    types.push_back(component.type);
  };
  for (const std::uint32_t position : arguments) {
    cursor_.seek(position);
    add(infer());
  }
  add(result);
  cursor_.seek(after);
  const auto [subject, type] = tuple_of(terms_, objects, types);
  return terms_.unlock(predicate, subject, type);
}

void Elaborator::add_unlock(Application& application, bool is_last) {
  const Node lock = terms_[application.classifier];
  resolve_arguments(application);
  Term subject = instantiate(terms_, lock.subject(), application.values);
  if (const Program* program = surroundings_.programs.find(lock.constant())) {
    run_condition(*program, subject, application.start);
    subject = holes_.resolve(subject, depth());
  } else if (is_last) {
    const auto& reasons = cursor_.statement().reasons;
    const auto reason =
        std::ranges::lower_bound(reasons, std::pair(cursor_.position() - 1, std::string_view()));
    if (reason != reasons.end() && reason->first == cursor_.position() - 1) {
      result_.remarks.emplace(subject, reason->second);
    }
  }
  const Term unlock = terms_.unlock(lock.constant(), subject,
                                    instantiate(terms_, lock.domain(), application.values));
  result_.unlock_places.emplace_back(unlock, cursor_.span_from(application.start));
  application.spine.push_back(unlock);
  application.classifier = lock.body();
}

// Fills the holes of the result with what the program gives. The kernel will ask its oracle.
void Elaborator::run_condition(const Program& program, Term subject, std::uint32_t start) {
  subject = holes_.resolve(subject, depth());
  const Node tuple =
      terms_[terms_[subject].form == Form::Lambda ? terms_[subject].body() : subject];
  if (terms_[subject].form != Form::Lambda || tuple.form != Form::Variable || tuple.arity == 0)
    return;
  const TermSpan arguments = tuple.children().first(tuple.arity - 1);
  for (const Term argument : arguments) {
    if (const std::optional<std::uint32_t> token = holes_.unfilled(argument, depth() + 1)) {
      throw problem(
          *token,
          fmt::format("the side condition `{}` needs this hole, which nothing has filled yet",
                      program.name));
    }
  }
  const Term computed = surroundings_.programs.run(program, arguments, cursor_.span_from(start));
  if (computed != Term::None && holes_.unify(tuple.body(), computed, depth() + 1)) return;

  push({Local::Kind::Variable, nullptr});  // the tuple's own variable
  if (computed != Term::None) {
    throw problem(start, fmt::format("the side condition `{}` gives another result", program.name),
                  {{"expected", tuple.body()}, {"computed", computed}});
  }
  Problem failure = problem(start, fmt::format("the side condition `{}` fails", program.name));
  for (const Term argument : arguments) failure.exhibits.terms.emplace_back("argument", argument);
  throw std::move(failure);
}

// Has the kernel check an object of type mpz that the result does not show.
void Elaborator::oblige(Term object) {
  Term type = Terms::integer_type();
  for (std::size_t i = context_.size(); i-- > 0;) {
    object = terms_.lambda(object);
    type = terms_.pi(locals_[context_[i]].type, type);
  }
  result_.declaration.obligations.push_back({finish(object), finish(type)});
}

}  // namespace lfdb::lfsc
