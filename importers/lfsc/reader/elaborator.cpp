// Binders, and the forms other than application.
#include "lfsc/reader/elaborator.h"

#include <algorithm>

#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::lfsc {
namespace {

using Kind = Word::Kind;

// Terms are shown in Twelf's syntax, which reserves these.
bool is_showable(const Word* name) {
  return name != nullptr && name->kind == Kind::Name &&
         name->text.find_first_of(":.[]{}%\"") == std::string_view::npos;
}

}  // namespace

Elaborator::Elaborator(Surroundings& surroundings, Cursor& cursor, Elaborated& result)
    : surroundings_(surroundings),
      signature_(surroundings.environment.signature),
      terms_(surroundings.environment.terms),
      normalizer_(surroundings.environment.normalizer),
      cursor_(cursor),
      result_(result),
      holes_(terms_),
      bound_(cursor.statement().words.size()),
      globals_(cursor.statement().words.size()) {}

Typed Elaborator::infer_theorem() {
  outermost_ = cursor_.position();
  return infer();
}

Term Elaborator::check(Term type) {
  const Expected expected{normalizer_.normal(type), {}};
  return term(&expected).term;
}

Typed Elaborator::classifier() {
  const std::uint32_t start = cursor_.position();
  const Typed typed = infer();
  if (typed.type != Term::None && typed.type != Terms::type()) {
    throw problem(start, "expected a type or a kind", {{"it has", typed.type}});
  }
  return typed;
}

Term Elaborator::finish(Term term) {
  if (term == Term::None) return term;
  term = holes_.resolve(term, 0);
  if (const std::optional<std::uint32_t> token = holes_.unfilled(term, 0)) {
    throw problem(*token, "nothing determines this hole");
  }
  return term;
}

// With an expected type, the result's own may be missing.
Typed Elaborator::term(const Expected* expected) {
  guard_stack();
  const std::uint32_t start = cursor_.position();
  if (!cursor_.accept(Kind::Open)) return apply(head(), expected, start, false);
  if (cursor_.peek().kind <= Kind::Name) return apply(head(), expected, start, true);
  const Typed typed = form(cursor_.take().kind, expected, start);
  cursor_.close();
  return typed;
}

Typed Elaborator::form(Kind kind, const Expected* expected, std::uint32_t start) {
  if (kind == Kind::Lambda) return lambda(expected, start);
  if (kind == Kind::Let) return let(expected);
  Typed typed;
  if (kind == Kind::Pi) {
    open_binder(&cursor_.name("the name of a variable"));
    typed = close_pis(1, classifier());
  } else if (kind == Kind::Arrow) {
    const std::size_t count = open_list();
    typed = close_pis(count, classifier());
  } else if (kind == Kind::TypedLambda && expected != nullptr) {
    return lambda(expected, start);
  } else if (kind == Kind::TypedLambda || kind == Kind::Assumption) {
    typed = typed_lambda(kind == Kind::Assumption, start);
  } else if (kind == Kind::Ascription) {
    ++ascriptions_;
    typed.type = normalizer_.normal(check_type());
    --ascriptions_;
    typed.term = check(typed.type);
  } else if (kind == Kind::Negation) {
    typed = infer();
    if (!is_literal(terms_[typed.term].form)) throw problem(start, "only a numeral can be negated");
    typed.term = negated(terms_, typed.term);
  } else {
    throw problem(start, "a side condition can stand only as the domain of a `!`");
  }
  conform(expected, typed.type, start);
  return typed;
}

Typed Elaborator::lambda(const Expected* expected, std::uint32_t start) {
  if (expected == nullptr) {
    Problem unknown = problem(start, "the type of this lambda is not known");
    unknown.hint = "write `(# x TYPE …)`, or `(: TYPE …)` around it";
    throw std::move(unknown);
  }
  const Term type = instantiate(terms_, expected->pattern, expected->values);
  const Node node = terms_[type];
  const bool annotated = cursor_.word_at(start + 1).kind == Kind::TypedLambda;
  if (node.form != Form::Pi && (node.form != Form::Lock || annotated)) {
    throw problem(start, "a lambda needs a function type", {{"expected", type}});
  }
  const Word& name = cursor_.name("the name of a variable");
  if (annotated) {
    const std::uint32_t position = cursor_.position();
    const Expected domain{node.domain(), {}};
    conform(&domain, normalizer_.normal(check_type()), position);
  }
  if (node.form == Form::Pi) {
    push({Local::Kind::Variable, &name, node.domain(), holes_.resolve(node.domain(), depth())});
  } else {
    push({Local::Kind::Condition, &name,
          terms_.unlock(node.constant(), node.subject(), node.domain())});
  }
  const Expected range{node.body(), {}};
  return {close_lambdas(1, {term(&range).term}).term, type};
}

// A run of lets is read in a loop, and takes no stack.
Typed Elaborator::let(const Expected* expected) {
  const bool is_outermost = outermost_ == cursor_.position() - 2;
  std::size_t count = 0;
  for (bool has_more = true; has_more; ++count) {
    const Word& name = cursor_.name("the name of a variable");
    const Typed value = infer();
    push({Local::Kind::Let, &name, value.term, value.type});
    has_more = cursor_.at(Kind::Open) && cursor_.at(Kind::Let, 1);
    if (has_more) cursor_.seek(cursor_.position() + 2);
  }
  if (is_outermost) outermost_ = cursor_.position();
  const Typed body = term(expected);
  for (; count > 0; --count) {
    pop();
    if (count > 1) cursor_.close();
  }
  return body;
}

Typed Elaborator::typed_lambda(bool is_assumption, std::uint32_t start) {
  const bool is_outermost = outermost_ == start;
  if (is_assumption && !is_outermost) {
    throw problem(start, "an assumption can stand only at the start of a `check`");
  }
  open_binder(&cursor_.name("the name of a variable"));
  if (is_outermost) outermost_ = cursor_.position();
  const std::uint32_t position = cursor_.position();
  const Typed body = infer();
  if (body.type == Term::None) throw problem(position, "a kind cannot be the body of a lambda");
  return is_assumption ? close_lambdas(1, body) : close_macro(1, body, start);
}

void Elaborator::open_binder(const Word* name) {
  if (cursor_.at(Kind::Open) && cursor_.at(Kind::Condition, 1)) {
    return push({Local::Kind::Condition, name, condition()});
  }
  // What is assumed must be written, not left to the proof to choose.
  const std::uint32_t outer_holes = holes_.size();
  const Term type = holes_.resolve(check_type(), depth());
  if (terms_[type].loose > depth() + outer_holes && ascriptions_ == 0) {
    throw problem(*holes_.unfilled(type, depth()), "nothing in this type determines this hole");
  }
  push({Local::Kind::Variable, name, type, normalizer_.normal(type)});
}

std::size_t Elaborator::open_list() {
  cursor_.open("a list of arguments");
  std::size_t count = 0;
  for (; !cursor_.accept(Kind::Close); ++count) {
    if (!cursor_.at(Kind::Open) || !cursor_.at(Kind::Ascription, 1)) {
      open_binder(nullptr);
      continue;
    }
    cursor_.seek(cursor_.position() + 2);
    open_binder(&cursor_.name("the name of a variable"));
    cursor_.close();
  }
  return count;
}

Typed Elaborator::close_pis(std::size_t count, Typed body) {
  for (; count > 0; --count) {
    const Local local = pop();
    if (local.kind == Local::Kind::Condition) {
      const Node unlock = terms_[local.term];
      body.term = terms_.lock(unlock.constant(), unlock.subject(), unlock.domain(), body.term);
      continue;
    }
    body.term = terms_.pi(local.term, body.term);
    if (is_showable(local.name)) result_.binder_names.emplace(body.term, local.name->text);
  }
  return body;
}

Typed Elaborator::close_lambdas(std::size_t count, Typed body) {
  for (; count > 0; --count) {
    const Local local = pop();
    const Node unlock = terms_[local.term];
    const auto lock = [&](Term inside) {
      return terms_.lock(unlock.constant(), unlock.subject(), unlock.domain(), inside);
    };
    const bool binds = local.kind == Local::Kind::Variable;
    body.term = binds ? terms_.lambda(body.term) : lock(body.term);
    if (body.type != Term::None) {
      body.type = binds ? terms_.pi(local.type, body.type) : normalizer_.normal(lock(body.type));
    }
    if (!binds || !is_showable(local.name)) continue;
    for (const Term binder : {body.term, body.type})
      result_.binder_names.emplace(binder, local.name->text);
  }
  return body;
}

Typed Elaborator::close_macro(std::size_t count, Typed body, std::uint32_t start) {
  if (body.type == Term::None) throw problem(start, "a kind cannot be defined");
  body.type = holes_.resolve(body.type, depth());
  const std::uint32_t outer = count == 0 ? depth() : locals_[locals_.size() - count].depth;
  for (const std::uint32_t index : free_variables(terms_, {&body.type, 1})) {
    if (index < depth() - outer) {
      throw problem(start, "the type of an annotated lambda cannot depend on its variable",
                    {{"its body has", body.type}});
    }
  }
  return close_lambdas(count, body);
}

void Elaborator::push(Local local) {
  local.depth = depth();
  const auto number = static_cast<std::uint32_t>(locals_.size());
  if (local.name != nullptr) local.shadowed = std::exchange(bound_[local.name->number], number + 1);
  if (local.kind == Local::Kind::Variable) context_.push_back(number);
  locals_.push_back(local);
}

Elaborator::Local Elaborator::pop() {
  const Local local = locals_.back();
  locals_.pop_back();
  if (local.name != nullptr) bound_[local.name->number] = local.shadowed;
  context_.resize(local.depth);
  return local;
}

void Elaborator::conform(const Expected* expected, Term type, std::uint32_t start) {
  if (expected == nullptr) return;
  if (type != Term::None && holes_.match(expected->pattern, expected->values, type, depth()))
    return;
  throw problem(
      start, type == Term::None ? "a kind cannot stand here" : "type mismatch",
      {{"expected", instantiate(terms_, expected->pattern, expected->values)}, {"found", type}});
}

Problem Elaborator::problem(std::uint32_t start, const std::string& message,
                            std::initializer_list<std::pair<const char*, Term>> exhibits) {
  Problem result(cursor_.span_at(start), message);
  for (const auto& [label, shown] : exhibits) {
    if (shown != Term::None)
      result.exhibits.terms.emplace_back(label, holes_.resolve(shown, depth()));
  }
  for (const std::uint32_t number : context_) {
    const Word* name = locals_[number].name;
    result.exhibits.variables.emplace_back(name == nullptr ? "" : name->text);
  }
  return result;
}

}  // namespace lfdb::lfsc
