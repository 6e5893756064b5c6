// Fitch: the deduction that the subject's components form is normalizable.
//
// Its arguments are the apodictic judgement T and the generic judgement V. Each rule is recognized
// by its type, since the rules come after the predicate that their locks name.
#include <map>

#include "oracle/case_studies/deduction_rules.h"
#include "oracle/case_studies/skeleton.h"
#include "term/limits.h"

namespace lfdb {
namespace {

// Erases formulas and terms from a deduction.
class Erasure {
 public:
  Erasure(const Signature& signature, DeductionRules& rules)
      : signature_(signature), terms_(signature.terms()), rules_(rules) {}

  Detours detours;

  // The elimination whose premises are the subject's components.
  Term combination(const Judgement& judgement) {
    const TermSpan components = tuple_components(terms_, judgement.subject);
    binders_.enter(false);
    return instance(rules_.of_tuple(judgement.type), components);
  }

 private:
  Term deduction(Term term) {
    const std::pair<Term, std::uint32_t> place(term, terms_[term].loose == 0 ? 0 : binders_.key());
    if (const auto found = done_.find(place); found != done_.end()) return found->second;
    guard_stack();
    const Node node = terms_[term];
    require_rigid(signature_, node);
    return done_[place] = instance(rules_.of(node.constant()), node.children());
  }

  Term instance(const DeductionRule& rule, TermSpan arguments) {
    if (rule.kind == DeductionRule::Kind::Coercion)
      return binders_.guarded(terms_, arguments[rule.premises[0].argument], detours);
    TermList parts;
    for (const DeductionRule::Premise& premise : rule.premises) {
      const bool is_field = rule.kind == DeductionRule::Kind::Introduction ||
                            (rule.kind == DeductionRule::Kind::Case && !parts.empty());
      const Term argument = arguments[premise.argument];
      parts.push_back(is_field ? field(premise, argument) : deduction(argument));
    }
    if (rule.kind == DeductionRule::Kind::Introduction)
      return detours.introduction(rule.fit, parts);
    return rule.kind == DeductionRule::Kind::Case ? detours.case_analysis(parts)
                                                  : detours.projection(rule.fit, parts);
  }

  Term field(const DeductionRule::Premise& premise, Term term) {
    for (const bool hypothesis : premise.binders) {
      binders_.enter(hypothesis);
      term = terms_[term].body();
    }
    const Term body = deduction(term);
    binders_.leave(premise.binders.size());
    return detours.field(
        premise.fit, static_cast<std::uint32_t>(std::ranges::count(premise.binders, true)), body);
  }

  const Signature& signature_;
  const Terms& terms_;
  DeductionRules& rules_;
  Binders binders_;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

class FitchOracle final : public BuiltinOracle {
 public:
  FitchOracle(const OracleHost& host, std::span<const ConstantId> arguments,
              const Address& identity)
      : BuiltinOracle(identity),
        signature_(host.environment.signature),
        scope_(host.environment.scope),
        generic_(arguments[1]),
        fuel_(host.fuel),
        rules_(signature_, arguments[0], arguments[1]) {
    for (const ConstantId judgement : arguments)
      require_constant(signature_, judgement, Role::Family, 1);
  }

  Basis basis(const Judgement& /*judgement*/) override { return {.clauses_of = {generic_}}; }

  Reply ask(const Judgement& judgement) override {
    Erasure erasure(signature_, rules_);
    try {
      for (const ConstantId id : scope_.clauses(generic_)) rules_.require_assumption(id);
      return erasure.detours.normalizes(erasure.combination(judgement), fuel_);
    } catch (const NoSkeleton& reason) {
      return {Outcome::Fails, reason.what()};
    } catch (const Unrecognized& reason) {
      return {Outcome::Unknown, reason.what()};
    }
  }

 private:
  const Signature& signature_;
  const Scope& scope_;
  ConstantId generic_;
  std::uint64_t fuel_;
  DeductionRules rules_;
};

}  // namespace

Builtin fitch_builtin() { return {"fitch", 2, "T V", make_oracle<FitchOracle>}; }

}  // namespace lfdb
