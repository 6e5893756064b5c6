// Fitch: the deduction that the subject's components form is normalizable.
//
// Its arguments are the apodictic judgement T and the generic judgement V. Each rule is recognized
// by its type, since the rules come after the predicate that their locks name.
#include <map>

#include "analysis/normalizer.h"
#include "oracle/case_studies/skeleton.h"
#include "term/limits.h"

namespace lfdb {
namespace {

struct Premise {
  std::size_t argument;
  std::vector<bool> binders;  // whether each binds a hypothesis
  std::uint32_t position = Detours::kAnyPosition;
};

struct Rule {
  enum class Kind : std::uint8_t { Coercion, Introduction, Projection, Case } kind;
  std::vector<Premise> premises;  // of an elimination, the major one first
  std::uint32_t position = Detours::kAnyPosition;
};

// Reads a constant's type as a rule of natural deduction.
class RuleReader {
 public:
  RuleReader(const Signature& signature, ConstantId apodictic, ConstantId generic)
      : signature_(signature),
        terms_(signature.terms()),
        apodictic_(apodictic),
        generic_(generic) {}

  // A formula, and the number of binders around it.
  struct Formula {
    Term term = Term::None;
    std::uint32_t depth = 0;
  };
  // The type of a premise: {…} V H1 -> … -> T C.
  struct Sequent {
    std::vector<bool> binders;
    Formula first_hypothesis;
    Formula conclusion;
    ConstantId judgement;
  };

  Sequent sequent(Term type, std::uint32_t depth) const {
    Sequent result;
    Node node = terms_[type];
    for (; node.form == Form::Pi; node = terms_[node.body()], ++depth) {
      const Node domain = terms_[node.domain()];
      const bool hypothesis = domain.form == Form::Constant && domain.constant() == generic_;
      if (hypothesis && result.first_hypothesis.term == Term::None)
        result.first_hypothesis = {domain.body(), depth};
      result.binders.push_back(hypothesis);
    }
    result.judgement = node.form == Form::Constant ? node.constant() : ConstantId::None;
    if (is_judgement(result)) result.conclusion = {node.body(), depth};
    return result;
  }

  bool is_judgement(const Sequent& sequent) const {
    return sequent.judgement == apodictic_ || sequent.judgement == generic_;
  }

  Rule rule(ConstantId id) const {
    std::vector<std::pair<std::size_t, Sequent>> premises;
    Node node = terms_[Normalizer(signature_).normal(signature_.classifier(id))];
    std::uint32_t depth = 0;
    for (std::size_t argument = 0; node.form == Form::Pi || is_lock(node.form);
         node = terms_[node.body()], ++argument) {
      if (Sequent premise = sequent(node.domain(), depth);
          node.form == Form::Pi && is_judgement(premise)) {
        premises.emplace_back(argument, std::move(premise));
      }
      depth += node.form == Form::Lock ? 0 : 1;
    }
    if (node.form == Form::Constant && node.constant() == apodictic_) {
      if (std::optional<Rule> found = classify(premises, {node.body(), depth})) return *found;
    }
    throw NoSkeleton(
        fmt::format("`{}` is neither an introduction nor an elimination", signature_[id].name));
  }

 private:
  std::optional<Rule> classify(std::vector<std::pair<std::size_t, Sequent>>& premises,
                               Formula conclusion) const {
    const auto generic = [&](const auto& premise) { return premise.second.judgement == generic_; };
    if (std::ranges::any_of(premises, generic)) {
      if (premises.size() != 1 || !premises[0].second.binders.empty()) return std::nullopt;
      return Rule{Rule::Kind::Coercion, {{premises[0].first}}};
    }
    Rule rule{Rule::Kind::Introduction};
    Formula principal = conclusion;
    if (!is_compound(conclusion)) {
      const auto major = [&](const auto& premise) {
        return is_compound(premise.second.conclusion);
      };
      std::stable_partition(premises.begin(), premises.end(), major);
      if (std::ranges::count_if(premises, major) != 1 || !premises[0].second.binders.empty())
        return std::nullopt;
      principal = premises[0].second.conclusion;
      rule.position = position(conclusion, principal);
      rule.kind =
          rule.position == Detours::kAnyPosition ? Rule::Kind::Case : Rule::Kind::Projection;
    }
    for (const auto& [argument, premise] : premises) {
      if (rule.kind == Rule::Kind::Projection && !premise.binders.empty()) return std::nullopt;
      const Formula part =
          rule.kind == Rule::Kind::Case ? premise.first_hypothesis : premise.conclusion;
      rule.premises.push_back({argument, premise.binders, position(part, principal)});
    }
    return rule;
  }

  bool is_compound(Formula formula) const { return terms_[formula.term].form == Form::Constant; }

  // The argument of the principal formula's connective that mentions the head of `part`.
  std::uint32_t position(Formula part, Formula principal) const {
    if (part.term == Term::None || is_compound(part)) return Detours::kAnyPosition;
    const std::int64_t level = std::int64_t{part.depth} - terms_[part.term].head;
    const TermSpan arguments = terms_[principal.term].children();
    for (std::uint32_t i = 0; i < arguments.size(); ++i) {
      for (const std::uint32_t index : free_variables(terms_, arguments.subspan(i, 1))) {
        if (std::int64_t{principal.depth} - index == level) return i;
      }
    }
    return Detours::kAnyPosition;
  }

  const Signature& signature_;
  const Terms& terms_;
  ConstantId apodictic_;
  ConstantId generic_;
};

// Erases formulas and terms from a deduction.
class Erasure {
 public:
  Erasure(const Signature& signature, const RuleReader& reader, std::map<ConstantId, Rule>& rules)
      : signature_(signature), terms_(signature.terms()), reader_(reader), rules_(rules) {}

  Detours detours;

  // A tuple with branches is a case analysis of its first component. One without is, as in the
  // paper, an application of its last component.
  Term combination(const Judgement& judgement) {
    const TermSpan components = tuple_components(terms_, judgement.subject);
    std::vector<Premise> premises;
    Node selector = terms_[terms_[judgement.type].domain()];
    for (; premises.size() < components.size(); selector = terms_[selector.body()]) {
      const RuleReader::Sequent sequent = reader_.sequent(selector.domain(), 0);
      if (selector.form != Form::Pi || !reader_.is_judgement(sequent))
        throw NoSkeleton("a component is not a deduction");
      premises.push_back({premises.size(), sequent.binders});
    }
    binders_.enter(false);
    const bool branches = std::ranges::any_of(
        premises, [](const Premise& premise) { return !premise.binders.empty(); });
    if (!branches) std::rotate(premises.begin(), premises.end() - 1, premises.end());
    for (std::uint32_t i = 1; premises.size() > 2 && i < premises.size(); ++i)
      premises[i].position = i - 1;
    return instance({branches ? Rule::Kind::Case : Rule::Kind::Projection, premises}, components);
  }

 private:
  Term deduction(Term term) {
    const std::pair<Term, std::uint32_t> place(term, terms_[term].loose == 0 ? 0 : binders_.key());
    if (const auto found = done_.find(place); found != done_.end()) return found->second;
    guard_stack();
    const Node node = terms_[term];
    require_rigid(signature_, node);
    auto rule = rules_.find(node.constant());
    if (rule == rules_.end())
      rule = rules_.emplace(node.constant(), reader_.rule(node.constant())).first;
    return done_[place] = instance(rule->second, node.children());
  }

  Term instance(const Rule& rule, TermSpan arguments) {
    if (rule.kind == Rule::Kind::Coercion)
      return binders_.guarded(terms_, arguments[rule.premises[0].argument], detours);
    TermList parts;
    for (const Premise& premise : rule.premises) {
      const bool is_field = rule.kind == Rule::Kind::Introduction ||
                            (rule.kind == Rule::Kind::Case && !parts.empty());
      const Term argument = arguments[premise.argument];
      parts.push_back(is_field ? field(premise, argument) : deduction(argument));
    }
    if (rule.kind == Rule::Kind::Introduction) return detours.introduction(parts);
    return rule.kind == Rule::Kind::Case ? detours.case_analysis(parts)
                                         : detours.projection(rule.position, parts);
  }

  Term field(const Premise& premise, Term term) {
    for (const bool hypothesis : premise.binders) {
      binders_.enter(hypothesis);
      term = terms_[term].body();
    }
    const Term body = deduction(term);
    binders_.leave(premise.binders.size());
    return detours.field(premise.position,
                         static_cast<std::uint32_t>(std::ranges::count(premise.binders, true)),
                         body);
  }

  const Signature& signature_;
  const Terms& terms_;
  const RuleReader& reader_;
  std::map<ConstantId, Rule>& rules_;
  Binders binders_;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

class FitchOracle final : public BuiltinOracle {
 public:
  FitchOracle(const OracleHost& host, std::span<const ConstantId> arguments,
              const Address& identity)
      : BuiltinOracle(identity),
        signature_(host.environment.signature),
        fuel_(host.fuel),
        reader_(signature_, arguments[0], arguments[1]) {
    for (const ConstantId judgement : arguments)
      require_constant(signature_, judgement, Role::Family, 1);
  }

  Reply ask(const Judgement& judgement) override {
    Erasure erasure(signature_, reader_, rules_);
    try {
      return erasure.detours.normalizes(erasure.combination(judgement), fuel_);
    } catch (const NoSkeleton& reason) {
      return {Outcome::Fails, reason.what()};
    }
  }

 private:
  const Signature& signature_;
  std::uint64_t fuel_;
  RuleReader reader_;
  std::map<ConstantId, Rule> rules_;
};

}  // namespace

Builtin fitch_builtin() { return {"fitch", 1, "T V", make_oracle<FitchOracle>}; }

}  // namespace lfdb
