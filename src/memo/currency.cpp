#include "memo/currency.h"

namespace lfdb {

bool is_corrected_since(const VerdictRow& verdict) {
  return verdict.revision != OracleRegistry::revision_of(verdict.oracle);
}

LibraryCurrency::LibraryCurrency(MemoOptions options, Library& library)
    : options_(std::move(options)),
      library_(library),
      earlier_(library.database()),
      bindings_(options_, library.environment(), earlier_),
      surveyor_(library.environment(), [](std::string_view /*predicate*/, Hasher& /*hasher*/) {}),
      judgements_(library.database(), library.environment()) {}

bool LibraryCurrency::is_stale(const VerdictRow& verdict) {
  if (is_corrected_since(verdict)) return true;
  const ConstantId predicate = predicate_of(verdict);
  try {
    const BoundOracle* today = oracle_of(predicate);
    if (today == nullptr) return false;
    return today->identity ? *today->identity != verdict.key.oracle : today->name != verdict.oracle;
  } catch (const BadBinding&) {
    // Only its name is known, as of a built-in that another program added.
    const auto bound = options_.bindings.find(verdict.predicate);
    const std::string* spec = bound != options_.bindings.end() && !bound->second.spec.empty()
                                  ? &bound->second.spec
                                  : library_.environment().scope.note(predicate, NoteKind::Oracle);
    // Such a one takes no arguments, so a binding with some has lost their meaning.
    return spec == nullptr || *spec != verdict.oracle;
  }
}

std::vector<ConstantId> LibraryCurrency::arguments_for(const VerdictRow& verdict) {
  try {
    const BoundOracle* today = oracle_of(predicate_of(verdict));
    return today == nullptr ? std::vector<ConstantId>() : today->arguments;
  } catch (const BadBinding&) {
    return {};
  }
}

const BoundOracle* LibraryCurrency::oracle_of(ConstantId predicate) {
  if (Observer none; !oracles_.contains(predicate))
    oracles_.emplace(predicate, bindings_.find(predicate, none));
  return oracles_.at(predicate);
}

bool LibraryCurrency::applies(const VerdictRow& opinion) {
  if (is_corrected_since(opinion)) return false;
  if (!opinion.key.basis) return true;
  return surveyor_.of(Conditions::decode(opinion.setting).observations) == *opinion.key.basis;
}

// Its name tells, unless several predicates have that name.
ConstantId LibraryCurrency::predicate_of(const VerdictRow& verdict) {
  const Scope& scope = library_.environment().scope;
  const ConstantId named = scope.lookup(verdict.predicate, Namespace::Predicates).id;
  if (named != ConstantId::None && scope.shadowed_by(named) == ConstantId::None) return named;
  return judgements_.read(verdict).predicate;
}

}  // namespace lfdb
