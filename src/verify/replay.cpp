#include "verify/replay.h"

#include <fmt/core.h>

#include "print/term_printer.h"
#include "store/checked_record.h"
#include "term/limits.h"
#include "verify/recorded_verdicts.h"

namespace lfdb {
namespace {

using StepId = Trace::StepId;

class TreeBuilder {
 public:
  TreeBuilder(const Environment& environment, const BinderNames& names, const Trace& trace,
              std::span<const VerdictRow> verdicts)
      : environment_(environment),
        terms_(environment.terms),
        printer_(environment, {.explicit_arguments = true, .contract = false, .most_nodes = 60},
                 &names),
        trace_(trace),
        verdicts_(verdicts) {}

  // Fills in `out`, which must not move while the builder lives: a repeat labels it later.
  void build(StepId id, std::size_t depth, Derivation& out) {
    const Trace::Step& step = trace_[id];
    describe(step, out);
    if (step.premises.empty()) return;
    // A repeat of a step that has only a leaf above it would save nothing.
    const bool tiny = step.premises.size() == 1 && trace_[step.premises[0]].premises.empty();
    if (const auto first = shown_.find(id); first != shown_.end() && !tiny) {
      if (first->second->label == 0) first->second->label = ++labels_;
      out.label = first->second->label;
      out.extent = Derivation::Extent::Repeated;
    } else if (depth == 0) {
      out.extent = Derivation::Extent::Cut;
    } else {
      shown_.emplace(id, &out);
      add_premises(step, depth - 1, out);
    }
  }

 private:
  void describe(const Trace::Step& step, Derivation& out) {
    out.rule = rule_name(step.rule);
    out.term = printer_.print(step.term);
    if (step.classifier == Term::None) {
      out.arrow = step.rule == Rule::KType || step.rule == Rule::KPi ? "kind" : "type";
    } else {
      out.arrow = synthesizes(step.rule) ? "⇒" : "⇐";
      out.classifier = printer_.print(step.classifier);
    }
    if (step.rule == Rule::OUnlock) {
      const VerdictRow& verdict = verdicts_[step.receipt];
      out.verdict_id = verdict.id;
      out.verdict =
          fmt::format("{} {}, by {}", verdict.predicate, verdict.status(), verdict.oracle);
    } else if (step.rule == Rule::FNestedUnlock || step.rule == Rule::ONestedUnlock) {
      const Node unlock = terms_[terms_[step.term].body()];
      out.guard = fmt::format("the lock {} on {}", printer_.name_of(unlock.constant()),
                              printer_.print(unlock.subject()));
    }
  }

  void add_premises(const Trace::Step& step, std::size_t depth, Derivation& out) {
    guard_stack();
    const std::size_t last = step.premises.size() - 1;
    out.premises.resize(last + 1);
    for (std::size_t i = 0; i < last; ++i) build(step.premises[i], depth, out.premises[i]);
    const Node node = terms_[step.term];
    if (is_binder(node.form)) {
      const Term domain =
          node.form == Form::Lambda
              ? terms_[head_normal(environment_.signature, step.classifier)].domain()
              : node.domain();
      const std::string type = printer_.print(domain);
      out.premises[last].binding = printer_.bind_variable_of(step.term, false) + " : " + type;
    }
    build(step.premises[last], depth, out.premises[last]);
    if (is_binder(node.form)) printer_.unbind();
  }

  const Environment& environment_;
  const Terms& terms_;
  TermPrinter printer_;
  const Trace& trace_;
  std::span<const VerdictRow> verdicts_;
  absl::flat_hash_map<StepId, Derivation*> shown_;
  std::uint32_t labels_ = 0;
};

struct StoredDerivation {
  StoredDerivation(Library& library, ConstantId id)
      : signature(library.environment().signature),
        terms(library.terms_of(id)),
        declaration{signature[id].name, signature[id].role, terms.meaning.classifier,
                    terms.meaning.body} {
    unpack_proof(terms.proof_pack, signature, declaration);
    for (const ReliesRow& row : relies_of(library.database(), library.declaration(id).derivation))
      verdicts.push_back(relied_verdict(library.database(), row.verdict));
  }

  void check(Predicates& predicates, Trace* trace) const {
    try {
      check_declaration(signature, declaration, predicates, trace);
    } catch (const Refusal& refusal) {
      throw StoreError(fmt::format("the kernel refuses the stored `{}`: {}; run `lfdb verify`",
                                   declaration.name, refusal.what()));
    }
  }

  const Signature& signature;
  StoredTerms terms;
  Declaration declaration;
  std::vector<VerdictRow> verdicts;
};

// Tells of each question that is granted.
class Listener final : public Predicates {
 public:
  Listener(Predicates& inner, std::function<void(const Question&, Receipt)> tell)
      : inner_(inner), tell_(std::move(tell)) {}

  Answer ask(const Question& question) override {
    Answer answer = inner_.ask(question);
    if (answer.truth == Truth::Holds) tell_(question, answer.receipt);
    return answer;
  }

 private:
  Predicates& inner_;
  std::function<void(const Question&, Receipt)> tell_;
};

}  // namespace

void replay_questions(Library& library, ConstantId id, const Asked& asked) {
  const StoredDerivation stored(library, id);
  TermAddresses addresses(library.environment().signature);
  RecordedVerdicts recorded(library.environment().signature, stored.verdicts, addresses);
  Listener listener(recorded, [&](const Question& question, Receipt receipt) {
    asked(stored.verdicts[receipt], question, stored.declaration, stored.terms.binder_names);
  });
  stored.check(listener, nullptr);
}

std::vector<DerivationPart> replay(Library& library, ConstantId id, std::size_t depth) {
  const StoredDerivation stored(library, id);
  TermAddresses addresses(library.environment().signature);
  RecordedVerdicts predicates(library.environment().signature, stored.verdicts, addresses);
  Trace trace;
  stored.check(predicates, &trace);

  const std::vector<StepId>& roots = trace.open_steps();
  std::vector<DerivationPart> parts(roots.size());
  TreeBuilder builder(library.environment(), stored.terms.binder_names, trace, stored.verdicts);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    parts[i].name = i == 0                                            ? "classifier"
                    : i == 1 && stored.declaration.body != Term::None ? "body"
                                                                      : "obligation";
    builder.build(roots[i], depth, parts[i].derivation);
  }
  return parts;
}

}  // namespace lfdb
