#include "eunoia/proofs/derivation.h"

namespace lfdb::eunoia {
namespace {

bool is_derived(const Step& step) { return step.kind >= Step::Kind::Inference; }

// A balanced tree, so that each fact is a few projections from the whole.
Term conjunction(const Vocabulary& vocabulary, TermSpan facts) {
  if (facts.size() == 1) return facts[0];
  const std::size_t half = facts.size() / 2;
  return vocabulary.make(Word::Both, {conjunction(vocabulary, facts.first(half)),
                                      conjunction(vocabulary, facts.subspan(half))});
}

Declaration granted_facts(const Vocabulary& vocabulary, TermSpan facts) {
  const Term all = conjunction(vocabulary, facts);
  const Term unlock =
      vocabulary.terms().unlock(vocabulary.id(Word::Evaluate), all, vocabulary.make(Word::Fact));
  return {"eo::sorts", Role::Theorem, vocabulary.make(Word::Holds, {all}),
          vocabulary.make(Word::Grant, {all, unlock})};
}

// Appends the evidence for each of the first `wanted` of the `count` facts in the tree.
void project(const Vocabulary& vocabulary, Term tree, Term evidence, std::size_t count,
             std::size_t wanted, std::vector<Term>& found) {
  if (count == 1) return found.push_back(evidence);
  const Node both = vocabulary.terms()[tree];
  const auto part = [&](Word side) {
    return vocabulary.make(side, {both.first[0], both.first[1], evidence});
  };
  const std::size_t half = count / 2;
  project(vocabulary, both.first[0], part(Word::First), half, wanted, found);
  if (wanted > half)
    project(vocabulary, both.first[1], part(Word::Second), count - half, wanted - half, found);
}

// Bound variables are de Bruijn indices, so a step that is used inside a scope would need a copy
// for that depth, and so would all that it rests on. Instead, the scope *imports* it: a cut, made
// of `eo::intro` and `eo::elim`, gives it a variable.
class ProofTerm {
 public:
  ProofTerm(const Vocabulary& vocabulary, const Derivation& derivation, TermSpan evidence,
            const std::vector<bool>& is_kept)
      : vocabulary_(vocabulary),
        terms_(vocabulary.terms()),
        derivation_(derivation),
        steps_(derivation.steps),
        evidence_(evidence),
        is_kept_(is_kept),
        is_used_(steps_.size()),
        made_(steps_.size()),
        levels_(steps_.size()),
        variables_(static_cast<std::uint32_t>(derivation.hypotheses.size())) {}

  // Under a lambda for each hypothesis.
  Term build() {
    find_imports();
    scopes_.emplace_back();
    std::size_t derived = 0;
    for (std::uint32_t i = 0; i < steps_.size(); ++i) {
      const Step& step = steps_[i];
      if (step.kind == Step::Kind::Hypothesis) levels_[i] = step.first;
      if (step.kind == Step::Kind::Supposition) enter(i);
      if (!is_derived(step)) continue;
      if (is_kept_[i]) made_[i] = inference(step, evidence_[derived]);
      ++derived;
      if (step.kind == Step::Kind::Discharge) leave(i);
      if (is_kept_[i] && !is_used_[i])
        scopes_.back().loose_ends.push_back({step.formula, made_[i]});
    }
    const auto last = static_cast<std::uint32_t>(steps_.size() - 1);
    scopes_.back().loose_ends.push_back({steps_[last].formula, reference(last)});
    Term proof = together(scopes_.back().loose_ends).proof;
    for (; variables_ > 0; --variables_) proof = terms_.lambda(proof);
    return proof;
  }

 private:
  struct Proved {
    Term formula;
    Term proof;
  };
  struct OpenScope {
    std::uint32_t supposition = 0;
    std::vector<Proved> loose_ends;  // steps that nothing uses
  };

  std::span<const std::uint32_t> premises_of(const Step& step) const {
    return std::span(derivation_.premises).subspan(step.first, step.count);
  }

  // A step is imported by the outermost scope between it and its user.
  void find_imports() {
    is_used_.back() = true;
    std::vector<std::uint32_t> open;
    std::vector<std::uint32_t> importer(steps_.size(), UINT32_MAX);
    for (std::uint32_t i = 0; i < steps_.size(); ++i) {
      if (steps_[i].kind == Step::Kind::Supposition) open.push_back(i);
      if (is_derived(steps_[i]) && is_kept_[i]) {
        for (const std::uint32_t premise : premises_of(steps_[i])) {
          is_used_[premise] = true;
          const std::uint32_t depth = steps_[premise].depth;
          if (is_derived(steps_[premise]) && depth < open.size() &&
              std::exchange(importer[premise], open[depth]) != open[depth])
            imports_[open[depth]].push_back(premise);
        }
      }
      if (steps_[i].kind == Step::Kind::Discharge) open.pop_back();
    }
  }

  std::span<const std::uint32_t> imports_of(std::uint32_t supposition) const {
    const auto found = imports_.find(supposition);
    return found == imports_.end() ? std::span<const std::uint32_t>() : found->second;
  }

  void enter(std::uint32_t supposition) {
    for (const std::uint32_t imported : imports_of(supposition)) levels_[imported] = variables_++;
    levels_[supposition] = variables_++;
    scopes_.push_back({supposition});
  }

  void leave(std::uint32_t discharge) {
    const OpenScope scope = std::move(scopes_.back());
    scopes_.pop_back();
    variables_ = levels_[scope.supposition] -
                 static_cast<std::uint32_t>(imports_of(scope.supposition).size());
    if (is_kept_[discharge])
      made_[discharge] =
          with_imports(scope.supposition, {steps_[discharge].formula, made_[discharge]});
    if (scope.loose_ends.empty()) return;
    const Proved rest = discharged(steps_[scope.supposition].formula, together(scope.loose_ends));
    scopes_.back().loose_ends.push_back({rest.formula, with_imports(scope.supposition, rest)});
  }

  Proved discharged(Term assumption, Proved body) const {
    return {vocabulary_.make(Word::Implies, {assumption, body.formula}),
            vocabulary_.make(Word::Intro, {assumption, body.formula, terms_.lambda(body.proof)})};
  }

  Term with_imports(std::uint32_t supposition, Proved result) const {
    const std::span<const std::uint32_t> imports = imports_of(supposition);
    for (std::size_t i = imports.size(); i-- > 0;)
      result = discharged(steps_[imports[i]].formula, result);
    for (const std::uint32_t imported : imports) {
      const Node implication = terms_[result.formula];
      result = {implication.body(),
                vocabulary_.make(Word::Elim, {implication.first[0], implication.body(),
                                              result.proof, made_[imported]})};
    }
    return result.proof;
  }

  // The last, with the others beside it.
  Proved together(std::span<const Proved> all) const {
    if (all.size() == 1) return all[0];
    const Proved left = together(all.first(all.size() / 2));
    const Proved right = together(all.subspan(all.size() / 2));
    return {right.formula,
            vocabulary_.make(Word::Also, {left.formula, right.formula, left.proof, right.proof})};
  }

  Term reference(std::uint32_t step) const {
    const bool is_at_hand = is_derived(steps_[step]) && steps_[step].depth + 1 == scopes_.size();
    return is_at_hand ? made_[step] : terms_.variable(variables_ - 1 - levels_[step]);
  }

  Term gathered(const Step& step) const {
    const auto [cons, nil, is_direct] = step.rule->gathering;
    Term list = nil;
    Term proofs = vocabulary_.make(Word::NoMore, {cons, nil});
    for (std::size_t i = step.count; i-- > 0;) {
      const std::uint32_t premise = premises_of(step)[i];
      const Term formula = steps_[premise].formula;
      proofs = vocabulary_.make(Word::More, {cons, nil, formula, list, reference(premise), proofs});
      list = vocabulary_.make(Word::Apply, {vocabulary_.make(Word::Apply, {cons, formula}), list});
    }
    return proofs;
  }

  Term inference(const Step& step, Term evidence) const {
    const TermSpan instance = terms_[step.fact].children();
    TermList spine(instance.begin(), instance.end());
    spine.push_back(evidence);
    const auto add = [&](Term premise) {
      spine.push_back(step.kind == Step::Kind::Discharge ? terms_.lambda(premise) : premise);
    };
    if (step.rule->condition.schema.gatherer != Term::None) {
      add(gathered(step));
    } else {
      for (const std::uint32_t premise : premises_of(step)) add(reference(premise));
    }
    if (step.unlock != Term::None) spine.push_back(step.unlock);
    return terms_.make(Form::Constant, index_of(step.rule->id), spine);
  }

  const Vocabulary& vocabulary_;
  Terms& terms_;
  const Derivation& derivation_;
  std::span<const Step> steps_;
  TermSpan evidence_;  // by derived step
  const std::vector<bool>& is_kept_;
  std::vector<bool> is_used_;
  std::vector<Term> made_;             // by step, for the depth of its own scope
  std::vector<std::uint32_t> levels_;  // by step: of the variable that stands for it now
  std::uint32_t variables_;
  absl::flat_hash_map<std::uint32_t, std::vector<std::uint32_t>> imports_;  // by supposition
  std::vector<OpenScope> scopes_;
};

std::vector<bool> needed_steps(const Derivation& derivation) {
  std::vector<bool> is_needed(derivation.steps.size());
  is_needed.back() = true;
  for (std::size_t i = derivation.steps.size(); i-- > 0;) {
    const Step& step = derivation.steps[i];
    if (!is_derived(step)) is_needed[i] = true;
    for (std::uint32_t j = 0; j < step.count && is_needed[i]; ++j)
      is_needed[derivation.premises[step.first + j]] = true;
  }
  return is_needed;
}

}  // namespace

void declare_sort_facts(Declarer& declarer) {
  if (const std::vector<Term> facts = declarer.take_sort_facts(); !facts.empty())
    declarer.declare({granted_facts(declarer.evaluator, facts)});
}

Declaration theorem_of(const Vocabulary& vocabulary, const Derivation& derivation) {
  std::vector<Term> facts;
  for (const Step& step : derivation.steps) {
    if (is_derived(step)) facts.push_back(step.fact);
  }
  const std::size_t derived = facts.size();
  facts.insert(facts.end(), derivation.sort_facts.begin(), derivation.sort_facts.end());
  const Declaration granted = granted_facts(vocabulary, facts);
  std::vector<Term> evidence;
  if (derived > 0)
    project(vocabulary, vocabulary.terms()[granted.classifier].body(), granted.body, facts.size(),
            derived, evidence);

  std::vector<bool> is_kept = needed_steps(derivation);
  Declaration theorem{{},
                      Role::Theorem,
                      sequent(vocabulary, derivation.hypotheses, derivation.steps.back().formula),
                      ProofTerm(vocabulary, derivation, evidence, is_kept).build(),
                      {{granted.body, granted.classifier}}};
  if (std::count(is_kept.begin(), is_kept.end(), false) > 0) {
    is_kept.assign(is_kept.size(), true);
    theorem.obligations.push_back(
        {ProofTerm(vocabulary, derivation, evidence, is_kept).build(), theorem.classifier});
  }
  return theorem;
}

}  // namespace lfdb::eunoia
