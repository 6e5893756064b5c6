#include "analysis/certificate.h"

#include <absl/container/flat_hash_set.h>

#include "analysis/binders.h"
#include "analysis/subterms.h"
#include "kernel/checker.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

// The judgement's own unlocks were granted before it was asked. The proof may repeat those, and no
// others.
class RepeatedUnlocks final : public Predicates {
 public:
  RepeatedUnlocks(Terms& terms, Normalizer& normalizer) : terms_(terms), normalizer_(normalizer) {}

  bool is_learning = true;

  Answer ask(const Question& question) override {
    const Term closed =
        normalize_judgement(terms_, normalizer_, question.predicate, question.context,
                            question.subject, question.type, false)
            .judgement.close(terms_);
    if (is_learning) known_.insert(closed);
    return {known_.contains(closed) ? Truth::Holds : Truth::Fails};
  }

 private:
  Terms& terms_;
  Normalizer& normalizer_;
  absl::flat_hash_set<Term> known_;
};

// Whether the last arguments are the subject, or its components. All is in normal form.
bool ends_in_subject(Terms& terms, TermSpan arguments, Term subject) {
  if (!arguments.empty() && arguments.back() == subject) return true;
  if (terms[subject].form != Form::Lambda) return false;
  const Node tuple = terms[terms[subject].body()];
  return tuple.form == Form::Variable && tuple.head == 0 && tuple.arity > 0 &&
         tuple.arity <= arguments.size() &&
         std::ranges::equal(
             tuple.children(), arguments.last(tuple.arity),
             [&](Term component, Term argument) { return component == shift(terms, argument, 1); });
}

// Of the first revision, whose proofs could use hypotheses. Its verdicts are stale, but not
// damaged.
Address first_identity(const Signature& signature, ConstantId family) {
  return Hasher().text(kProvable).address(signature[family].address).finish();
}

// Whether the proof, under its own binders of the types `bound`, or that of a premise has another
// variable at its head. The other arguments are fixed by what is proved.
bool uses_hypothesis(const Signature& signature, Normalizer& normalizer, Term proof,
                     std::vector<Term>& bound, Term type) {
  guard_stack();
  const Terms& terms = signature.terms();
  const Node node = terms[proof];
  if (node.loose <= bound.size()) return false;
  if (node.form == Form::Lambda) {
    bound.push_back(terms[type].domain());
    const bool result =
        uses_hypothesis(signature, normalizer, node.body(), bound, terms[type].body());
    bound.pop_back();
    return result;
  }
  if (node.form != Form::Constant && (node.form != Form::Variable || node.head >= bound.size()))
    return true;
  type = node.form == Form::Constant ? normalizer.normal(signature.classifier(node.constant()))
                                     : bound.rbegin()[node.head];
  const std::vector<bool> is_dependent = dependent_binders(terms, type);
  for (std::size_t i = 0; i < node.arity; ++i, type = terms[type].body()) {
    if (i >= is_dependent.size() ||
        (!is_dependent[i] &&
         uses_hypothesis(signature, normalizer, node.first[i], bound, terms[type].domain())))
      return true;
  }
  return false;
}

void require_of_certificate(bool condition, const char* fault) {
  if (!condition) throw BadCertificate(fault);
}

}  // namespace

Address provable_identity(const Signature& signature, ConstantId family) {
  return Hasher().address(first_identity(signature, family)).number(2).finish();
}

std::vector<ConstantId> check_certificate(const Signature& signature, TermSpan roots,
                                          const Address& identity) {
  require_of_certificate(roots.size() >= 3, "its proof is missing");
  Terms& terms = signature.terms();
  const Certificate certificate{roots[1], roots[2]};
  Normalizer normalizer(signature);
  RepeatedUnlocks unlocks(terms, normalizer);
  try {
    const Judgement judgement = Judgement::open(terms, roots[0]);
    require_of_certificate(!judgement.wants_witness(), "it has no subject");
    Checker outer(signature, unlocks);
    for (const Term type : judgement.context) outer.assume(type);
    outer.check_type(judgement.type);
    outer.check_object(judgement.subject, judgement.type);
    unlocks.is_learning = false;
    Checker checker(signature, unlocks);
    checker.check_type(certificate.type);
    checker.check_object(certificate.proof, certificate.type);

    Node goal = terms[normalizer.normal(certificate.type)];
    Term proof = certificate.proof;
    for (const Term type : judgement.context) {
      require_of_certificate(goal.form == Form::Pi && goal.domain() == type,
                             "its proof has other hypotheses");
      goal = terms[goal.body()];
      proof = terms[proof].body();
    }
    require_of_certificate(
        goal.form == Form::Constant && ends_in_subject(terms, goal.children(), judgement.subject),
        "its proof is of something else");
    if (identity != first_identity(signature, goal.constant())) {
      require_of_certificate(identity == provable_identity(signature, goal.constant()),
                             "its proof is of something else");
      std::vector<Term> bound;
      require_of_certificate(!uses_hypothesis(signature, normalizer, proof, bound, Terms::type()),
                             "its proof uses a hypothesis");
    }
  } catch (const Refusal& refusal) {
    throw BadCertificate(std::string("the kernel refuses its proof: ") + refusal.what());
  } catch (const std::invalid_argument& error) {
    throw BadCertificate(error.what());
  }
  return constants_among(terms, Subterms(terms).list({certificate.proof}));
}

}  // namespace lfdb
