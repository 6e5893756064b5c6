#include "oracle/smt/smt_oracle.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "oracle/smt/mapping.h"
#include "oracle/smt/model_values.h"
#include "oracle/smt/solver.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

std::string declaration(const SmtProblem::Symbol& symbol) {
  return fmt::format("(declare-fun {} ({}) {})\n(assert {})\n", symbol.name, symbol.parameters,
                     symbol.sort, symbol.guard);
}

// The question that a type of a model family puts.
struct ModelQuestion {
  ConstantId constructor;
  TermSpan indices;         // the last is the property
  std::vector<Term> types;  // of the values
};

class SmtOracle final : public Oracle {
 public:
  SmtOracle(std::string_view solver, const OracleSettings& settings, const OracleHost& host)
      : host_(host),
        environment_(host.environment),
        terms_(host.environment.terms),
        solver_(solver, settings) {}

  std::optional<Address> identity() override {
    const std::optional<Address> program = solver_.identity();
    if (!program) return program;
    return Hasher().text("smt").number(kSmtTranslationRevision).address(*program).finish();
  }

  bool finds_witnesses() const override { return true; }

  // The constants of the judgement and of their types. Also those that can write a model, and all
  // of a family of naturals.
  Basis basis(const Judgement& judgement) override {
    Basis basis;
    const bool model = SmtMapping::is_model_family(environment_, judgement.type);
    std::vector<Term> pending = judgement.context;
    pending.push_back(judgement.type);
    if (!judgement.wants_witness()) pending.push_back(judgement.subject);
    absl::flat_hash_set<ConstantId> seen;
    Subterms subterms(terms_);
    while (!pending.empty()) {
      for (const ConstantId id :
           constants_among(terms_, subterms.list(std::exchange(pending, {})))) {
        if (!seen.insert(id).second) continue;
        basis.mappings_of.push_back(id);
        pending.push_back(environment_.normalizer.normal(environment_.signature.classifier(id)));
        const std::string* mapping = environment_.scope.note(id, NoteKind::Smt);
        if (mapping == nullptr || !(model || *mapping == "Nat")) continue;
        if (environment_.signature[id].role == Role::Family) basis.clauses_of.push_back(id);
        for (const ConstantId clause : environment_.scope.clauses(id))
          pending.push_back(terms_.constant(clause));
      }
    }
    const auto by_address = [&](ConstantId id) {
      return environment_.signature[id].address.view();
    };
    std::ranges::sort(basis.mappings_of, {}, by_address);
    std::ranges::sort(basis.clauses_of, {}, by_address);
    return basis;
  }

  Reply ask(const Judgement& judgement) override {
    try {
      if (SmtMapping::is_model_family(environment_, judgement.type)) {
        return judgement.wants_witness() ? find_model(judgement)
                                         : check_model(judgement, judgement.subject);
      }
      if (judgement.wants_witness())
        throw Untranslatable("a witness's type must be of a family that is mapped to \"model\"");
      if (const auto problem = host_.smt_dialect ? host_.smt_dialect(judgement) : nullptr)
        return validity(*problem);
      SmtMapping mapping(environment_, judgement.context);
      if (terms_[judgement.type].form != Form::Constant ||
          mapping.sort_of(judgement.type) != "Bool") {
        throw Untranslatable("the subject's type is not mapped to \"Bool\" with `%smt`");
      }
      return validity(mapping.finish(judgement.subject));
    } catch (const Untranslatable& reason) {
      return {Outcome::Unknown, fmt::format("not translated: {}", reason.what())};
    }
  }

 private:
  void discharge_conditions(const SmtProblem& problem) {
    for (const auto& [script, fault] : problem.conditions) {
      if (discharged_.contains(script)) continue;
      try {
        if (solver_.check(problem.sort_declarations() + script, {}).status !=
            SmtSolver::Status::Unsatisfiable)
          throw Untranslatable("the solver cannot show otherwise");
      } catch (const Untranslatable& reason) {
        throw Untranslatable(fmt::format("{}: {}", fault, reason.what()));
      }
      discharged_.insert(script);
    }
  }

  Reply validity(const SmtProblem& problem) {
    discharge_conditions(problem);
    std::string script = problem.sort_declarations();
    std::vector<std::string> constants;
    std::vector<std::string_view> shown;
    for (const SmtProblem::Symbol& symbol : problem.symbols) {
      script += declaration(symbol);
      if (!symbol.parameters.empty()) continue;
      constants.push_back(symbol.name);
      shown.push_back(symbol.shown);
    }
    const SmtSolver::Result result = solver_.check(
        script + fmt::format("(assert (not {}))\n", problem.closed_formula()), constants);
    if (result.status == SmtSolver::Status::Unsatisfiable)
      return {Outcome::Holds, "valid: its negation is unsatisfiable"};
    if (result.status == SmtSolver::Status::Unknown)
      return {Outcome::Unknown, "the solver gave up"};
    std::string evidence = "counter-model:";
    for (std::size_t i = 0; i < shown.size(); ++i)
      evidence += fmt::format("{} {} = {:.200}", i == 0 ? "" : ",", shown[i], result.values[i]);
    const auto is_irrational = [](const std::string& value) {
      return value.find("root-obj") != std::string::npos;
    };
    if (problem.has_rationals && std::ranges::any_of(result.values, is_irrational))
      return {Outcome::Unknown, evidence + "; but it is not rational"};
    if (problem.is_inexact)
      return {Outcome::Unknown,
              evidence + "; but it may be spurious, since " + problem.why_inexact};
    return {Outcome::Fails,
            shown.empty() ? "counter-model: any interpretation in which it is false" : evidence};
  }

  ModelQuestion model_question(Term type) const {
    const Node family = terms_[type];
    const std::span<const ConstantId> clauses = environment_.scope.clauses(family.constant());
    if (clauses.size() != 1 || family.arity == 0)
      throw Untranslatable(
          "a model family needs a property as its last index, and one constructor");
    ModelQuestion question{clauses[0], family.children()};
    Node node =
        terms_[environment_.normalizer.normal(environment_.signature.classifier(clauses[0]))];
    for (std::size_t i = 0; node.form == Form::Pi; node = terms_[node.body()], ++i) {
      if (i >= family.arity) question.types.push_back(node.domain());
    }
    Term kind =
        environment_.normalizer.normal(environment_.signature.classifier(family.constant()));
    for (std::size_t i = 1; i < family.arity; ++i) kind = terms_[kind].body();
    Term property = terms_[kind].domain();
    for (const Term value : question.types) {
      if (terms_[property].form != Form::Pi || terms_[property].domain() != value ||
          terms_[value].loose > 0)
        property = kind;
      if (property != kind) property = terms_[property].body();
    }
    if (terms_[property].form != Form::Constant ||
        SmtMapping(environment_, {}).sort_of(property) != "Bool") {
      throw Untranslatable(
          "a model's constructor must take the family's indices, then the property's arguments");
    }
    return question;
  }

  Reply check_model(const Judgement& judgement, Term subject) {
    const ModelQuestion question = model_question(judgement.type);
    const Node node = terms_[subject];
    if (node.form != Form::Constant || node.constant() != question.constructor)
      return {Outcome::Fails, "the subject shows no values"};
    const Term instance =
        eliminate(terms_, question.indices.back(), node.children().last(question.types.size()));
    return validity(SmtMapping(environment_, judgement.context).finish(instance));
  }

  // The values must serve whatever the atoms stand for.
  Reply find_model(const Judgement& judgement) {
    const ModelQuestion question = model_question(judgement.type);
    SmtMapping mapping(environment_, judgement.context);
    std::vector<std::string> unknowns;
    std::string script;
    Term property = question.indices.back();
    for (const Term type : question.types) {
      const SmtProblem::Symbol unknown = mapping.bind(type);
      unknowns.push_back(unknown.name);
      script += declaration(unknown);
      property = terms_[property].body();
    }
    const SmtProblem problem = mapping.finish_without_functions(property);
    discharge_conditions(problem);
    std::string formula = problem.closed_formula();
    for (const SmtProblem::Symbol& atom : problem.symbols) {
      formula =
          fmt::format("(forall (({} {})) (=> {} {}))", atom.name, atom.sort, atom.guard, formula);
    }
    const SmtSolver::Result result = solver_.check(
        problem.sort_declarations() + script + "(assert " + formula + ")\n", unknowns);
    if (result.status == SmtSolver::Status::Unsatisfiable && problem.symbols.empty())
      return {Outcome::Fails, "the property is unsatisfiable"};
    if (result.status != SmtSolver::Status::Satisfiable)
      return {Outcome::Unknown, "the solver found no constant that serves"};

    TermList arguments(question.indices.begin(), question.indices.end());
    std::string evidence = "model:";
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
      arguments.push_back(term_for_value(environment_, result.values[i], question.types[i]));
      evidence += " " + result.values[i];
    }
    // A model may lean on a choice, such as a value for division by zero, that a verdict may not.
    const Term witness = terms_.make(Form::Constant, index_of(question.constructor), arguments);
    if (check_model(judgement, witness).outcome != Outcome::Holds)
      return {Outcome::Unknown, "the solver's model does not stand on its own"};
    return {Outcome::Holds, evidence, witness};
  }

  OracleHost host_;
  Environment& environment_;
  Terms& terms_;
  SmtSolver solver_;
  absl::flat_hash_set<std::string> discharged_;
};

}  // namespace

std::unique_ptr<Oracle> make_smt_oracle(std::string_view solver, const OracleSettings& settings,
                                        const OracleHost& host) {
  return std::make_unique<SmtOracle>(solver, settings, host);
}

}  // namespace lfdb
