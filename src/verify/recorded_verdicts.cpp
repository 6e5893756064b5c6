#include "verify/recorded_verdicts.h"

namespace lfdb {

RecordedVerdicts::RecordedVerdicts(const Signature& signature, std::span<const VerdictRow> verdicts,
                                   TermAddresses& addresses)
    : signature_(signature),
      verdicts_(verdicts),
      terms_(signature.terms()),
      addresses_(addresses),
      normalizer_(signature) {
  for (const VerdictRow& verdict : verdicts) {
    if (is_positive(verdict.outcome))
      receipts_.emplace(verdict.key.judgement, &verdict - verdicts.data());
  }
}

Answer RecordedVerdicts::ask(const Question& question) {
  for (const bool whole_context : {false, true}) {
    const NormalJudgement normal =
        normalize_judgement(terms_, normalizer_, question.predicate, question.context,
                            question.subject, question.type, whole_context);
    const auto found = receipts_.find(addresses_.of(normal.judgement.close(terms_)));
    if (found != receipts_.end() &&
        verdicts_[found->second].predicate == signature_[question.predicate].name) {
      return {Truth::Holds, found->second};
    }
  }
  return {};
}

}  // namespace lfdb
