#include <fmt/format.h>

#include "audit/audit.h"
#include "audit/judge.h"
#include "check/check.h"
#include "lfdb/lfdb.h"
#include "memo/currency.h"
#include "print/oracle_notation.h"
#include "term/limits.h"

namespace lfdb::api {
namespace {

class FunctionOracle final : public BuiltinOracle {
 public:
  FunctionOracle(const OracleHost& host, api::Oracle function, const Address& identity)
      : BuiltinOracle(identity), host_(host), function_(std::move(function)) {}

  bool finds_witnesses() const override { return true; }

  Basis basis(const Judgement& judgement) override {
    return {.notation_of = OracleNotation(host_.environment, judgement).constants()};
  }

  Reply ask(const Judgement& judgement) override {
    const OracleNotation notation(host_.environment, judgement);
    const PrintedJudgement printed =
        print_judgement(host_.environment, judgement, notation.options());
    Question question{std::string(host_.environment.signature[judgement.predicate].name),
                      {},
                      printed.subject,
                      printed.type};
    std::vector<std::string> names;
    for (const auto& [name, type] : printed.context)
      question.context.push_back({names.emplace_back(name), type});
    const Answer answer = call(question);
    if (answer.verdict != Verdict::Holds)
      return {answer.verdict == Verdict::Fails ? Outcome::Fails : Outcome::Unknown,
              answer.evidence};
    return {Outcome::Holds, answer.evidence,
            judgement.wants_witness() ? host_.read_witness(answer.witness, names, judgement)
                                      : Term::None};
  }

 private:
  Answer call(const Question& question) const {
    try {
      return function_(question);
    } catch (const std::exception& error) {
      throw OracleFault(fmt::format("threw an exception: {}", error.what()));
    }
  }

  OracleHost host_;
  api::Oracle function_;
};

void guarded(const std::function<void()>& work) {
  try {
    run_on_deep_stack(work);
  } catch (const std::exception& error) {
    throw Error(error.what());
  }
}

void with_audit(const CheckOptions& options, const std::string& name,
                const std::function<void(const Audit&, Graph&)>& read) {
  guarded([&] {
    Database database(options.database, Database::Access::Read);
    database.begin_reading();
    Library library(database, accepted_library(database, options.library));
    MemoOptions today = options;
    today.bindings = todays_bindings(library.row().inputs, database.path(), options.bindings);
    LibraryCurrency currency(std::move(today), library);
    Graph graph(library);
    Auditor auditor(graph, currency);
    read(name.empty() ? auditor.of_library() : auditor.of(library.find(name)), graph);
  });
}

std::vector<std::string> names_on(std::span<const ConstantId> path, const Signature& signature) {
  std::vector<std::string> names;
  for (const ConstantId id : path) names.emplace_back(signature[id].name);
  return names;
}

CheckResult::Status status_of(Gravity gravity) {
  using Status = CheckResult::Status;
  return gravity == Gravity::Warning    ? Status::Accepted
         : gravity == Gravity::Rejected ? Status::Rejected
                                        : Status::Undecided;
}

std::vector<CheckResult::Diagnostic> diagnostics_of(std::span<const Diagnostic> diagnostics) {
  std::vector<CheckResult::Diagnostic> result;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.gravity == Gravity::Limit) throw Error(diagnostic.render(false));
    result.push_back({diagnostic.gravity != Gravity::Warning, diagnostic.file, diagnostic.line,
                      diagnostic.column, diagnostic.message()});
  }
  return result;
}

CheckResult result_of(const Report& report) {
  return {status_of(report.gravity()),
          report.checked,
          report.reused,
          report.oracle_calls,
          report.assumed,
          report.claims_that_are(lfdb::Claim::Status::Unchecked),
          report.claims_that_are(lfdb::Claim::Status::Assumed),
          diagnostics_of(report.diagnostics)};
}

Reliance reliance_of(const AuditedVerdict& audited, std::vector<std::string> path) {
  const VerdictRow& verdict = audited.verdict;
  return {verdict.id,
          verdict.predicate,
          audited.judgement.subject,
          std::string(standing_name(audited.standing())),
          verdict.oracle,
          verdict.evidence,
          std::move(path)};
}

JudgeResult result_of(const Ruling& ruling) {
  JudgeResult result{.status = status_of(ruling.gravity),
                     .diagnostics = diagnostics_of(ruling.diagnostics)};
  for (const auto& [name, is_proved, reason] : ruling.goals)
    result.goals.push_back({name, is_proved, reason});
  for (const Ruling::Opened& opened : ruling.opened) result.opened.push_back(opened.name);
  for (const AuditedVerdict& audited : ruling.verdicts)
    result.verdicts.push_back(reliance_of(audited, {}));
  if (ruling.gravity != Gravity::Limit) return result;
  std::string causes;
  for (const Diagnostic& diagnostic : ruling.diagnostics) causes += diagnostic.render(false);
  for (const Ruling::Goal& goal : ruling.goals) causes += goal.is_proved ? "" : goal.reason + "\n";
  throw Error(causes);
}

}  // namespace

struct Project::State {
  CheckOptions options;
};

Project::Project(std::string database, std::string library)
    : state_(std::make_unique<State>(State{{{std::move(database)}, std::move(library)}})) {}
Project::Project(Project&& other) noexcept = default;
Project& Project::operator=(Project&& other) noexcept = default;
Project::~Project() = default;

void Project::add_oracle(std::string name, std::uint32_t version, Oracle oracle) {
  // Audits tell an assumption from a verdict by these names.
  if (name == "assume" || name == "never" || is_named_after_language(name) || name.empty() ||
      name.find_first_of(" \t:\"'") != std::string::npos) {
    throw Error(fmt::format("an oracle cannot have the name `{}`", name));
  }
  state_->options.registry.add(
      {std::move(name), version, "",
       [function = std::move(oracle)](const OracleHost& host, std::span<const ConstantId>,
                                      const Address& identity) {
         return std::make_unique<FunctionOracle>(host, function, identity);
       }});
}

void Project::bind(const std::string& predicate, const std::string& spec) {
  guarded([&] {
    add_binding(predicate + "=" + spec, state_->options.registry, state_->options.bindings);
  });
}

void Project::prove_claims(bool is_wanted) { state_->options.proves_claims = is_wanted; }

CheckResult Project::check(const std::vector<std::string>& files, const std::string& base) {
  CheckOptions options = state_->options;
  options.inputs = {files, nullptr, base};
  CheckResult result;
  guarded([&] {
    recall_inputs(options);
    result = result_of(lfdb::check(options));
  });
  return result;
}

JudgeResult Project::judge(const std::string& challenge, const std::string& solution,
                           const std::string& base) const {
  CheckOptions options = state_->options;
  options.inputs = {{challenge}, nullptr, base};
  JudgeResult result;
  guarded([&] { result = result_of(lfdb::judge(options, solution)); });
  return result;
}

std::vector<Reliance> Project::audit(const std::string& name) const {
  std::vector<Reliance> reliances;
  with_audit(state_->options, name, [&](const Audit& audit, Graph& graph) {
    const Signature& signature = graph.library().environment().signature;
    for (const AuditedVerdict& audited : audit.verdicts)
      reliances.push_back(reliance_of(audited, names_on(audited.path, signature)));
  });
  return reliances;
}

std::vector<Postulate> Project::postulates(const std::string& name) const {
  std::vector<Postulate> found;
  with_audit(state_->options, name, [&](const Audit& audit, Graph& graph) {
    const Signature& signature = graph.library().environment().signature;
    for (const auto& [kind, id, text, file, line, path] : audit.postulates)
      found.push_back({std::string(signature[id].name), std::string(kind_name(kind)), text, file,
                       line, names_on(path, signature)});
  });
  return found;
}

std::vector<Claim> Project::claims(const std::string& name) const {
  std::vector<Claim> found;
  with_audit(state_->options, name, [&](const Audit& audit, Graph& graph) {
    std::vector<ClaimRow> rows = name.empty() ? graph.claims() : std::vector<ClaimRow>{};
    for (std::size_t i = 0; !name.empty() && i < audit.claims.size(); ++i)
      rows.push_back(audit.claims[i].claim);
    for (const ClaimRow& row : rows)
      found.push_back({row.directive, row.status, row.text,
                       names_on(row.families, graph.library().environment().signature), row.file,
                       row.line});
  });
  return found;
}

}  // namespace lfdb::api
