#include "analysis/judgement.h"

#include <stdexcept>

#include "analysis/binders.h"
#include "term/limits.h"
#include "term/normalizer.h"

namespace lfdb {
namespace {

// Builds a context out of variables of another, each after those that its type needs.
class Selection {
 public:
  Selection(Terms& terms, Normalizer& normalizer, TermSpan context, NormalJudgement& result)
      : terms_(terms), normalizer_(normalizer), context_(context), result_(result) {}

  // `term` lives `offset` variables before the end of the old context.
  void take_variables_of(Term term, std::uint32_t offset) {
    for (const std::uint32_t index : free_variables(terms_, {&term, 1})) take(index + offset);
  }

  void take(std::uint32_t index) {
    if (positions_.contains(index)) return;
    guard_stack();
    const Term type = normalizer_.normal(context_[context_.size() - 1 - index]);
    take_variables_of(type, index + 1);
    result_.judgement.context.push_back(moved(type, index + 1));
    positions_.emplace(index, result_.origins.size());
    result_.origins.push_back(index);
  }

  // The term in the new context as it stands.
  Term moved(Term term, std::uint32_t offset) {
    const auto size = static_cast<std::uint32_t>(result_.origins.size());
    return rename_variables(terms_, term, [&](std::uint32_t index) {
      return size - 1 - positions_.at(index + offset);
    });
  }

 private:
  Terms& terms_;
  Normalizer& normalizer_;
  TermSpan context_;
  NormalJudgement& result_;
  absl::flat_hash_map<std::uint32_t, std::uint32_t> positions_;
};

constexpr std::array<std::string_view, 4> kOutcomeNames = {"holds", "assumed", "fails", "unknown"};

}  // namespace

std::string_view outcome_name(Outcome outcome) {
  return kOutcomeNames.at(static_cast<std::size_t>(outcome));
}

Outcome outcome_named(std::string_view name) {
  return static_cast<Outcome>(std::find(kOutcomeNames.begin(), kOutcomeNames.end() - 1, name) -
                              kOutcomeNames.begin());
}

Term Judgement::close(Terms& terms) const {
  Term term = wants_witness() ? terms.witness_lock(predicate, type, Terms::type())
                              : terms.lock(predicate, subject, type, Terms::type());
  for (std::size_t i = context.size(); i-- > 0;) term = terms.pi(context[i], term);
  return term;
}

Judgement Judgement::open(const Terms& terms, Term closed) {
  Judgement judgement;
  Node node = terms[closed];
  for (; node.form == Form::Pi; node = terms[node.body()])
    judgement.context.push_back(node.domain());
  if (!is_lock(node.form)) throw std::invalid_argument("a stored judgement has the wrong form");
  judgement.predicate = node.constant();
  judgement.type = node.domain();
  if (node.form == Form::Lock) judgement.subject = node.subject();
  return judgement;
}

NormalJudgement normalize_judgement(Terms& terms, Normalizer& normalizer, ConstantId predicate,
                                    TermSpan context, Term subject, Term type, bool whole_context) {
  NormalJudgement result{{.predicate = predicate}, {}};
  Selection selection(terms, normalizer, context, result);
  type = normalizer.normal(type);
  selection.take_variables_of(type, 0);
  if (subject != Term::None) {
    subject = normalizer.normal(subject);
    // A witness and its question then share one context.
    if (!whole_context) selection.take_variables_of(subject, 0);
  }
  for (auto index = static_cast<std::uint32_t>(whole_context ? context.size() : 0); index-- > 0;) {
    selection.take(index);
  }
  result.judgement.type = selection.moved(type, 0);
  if (subject != Term::None) result.judgement.subject = selection.moved(subject, 0);
  return result;
}

}  // namespace lfdb
