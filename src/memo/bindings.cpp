#include "memo/bindings.h"

#include <fmt/core.h>

#include "memo/witness_reader.h"

namespace lfdb {
namespace {

Binding in_challenge(const Environment& environment, std::string_view name) {
  for (std::uint32_t i = environment.challenge->constants; i-- > 0;) {
    const Constant& constant = environment.signature[ConstantId{i}];
    if (constant.name == name && constant.role != Role::Predicate)
      return {Binding::State::Constant, ConstantId{i}};
  }
  return {};
}

}  // namespace

Bindings::Bindings(const MemoOptions& options, Environment& environment, EarlierWork& earlier)
    : options_(options),
      earlier_(earlier),
      host_{environment, options.fuel, witness_reader(environment),
            [this](const Judgement& judgement) -> std::shared_ptr<SmtProblem> {
              for (const auto& [language, frontend] : frontends_) {
                if (auto problem = frontend->smt_problem(judgement)) return problem;
              }
              return nullptr;
            }} {
  for (const Language* language : languages())
    frontends_.emplace_back(language, language->open(environment, options.fuel));
}

Frontend& Bindings::frontend(const Language& language) {
  return *frontends_.at(std::ranges::find(languages(), &language) - languages().begin()).second;
}

const BoundOracle* Bindings::find(ConstantId predicate, Observer& observer) {
  const Environment& environment = host_.environment;
  const std::string_view name = environment.signature[predicate].name;
  observer.on_name({Observation::Kind::Binding, name});
  const auto found = options_.bindings.find(name);
  const OracleSettings settings =
      found == options_.bindings.end() ? OracleSettings{} : found->second;
  if (OracleRegistry::names_program(settings.spec)) return &program(settings);
  if (settings.spec.empty()) {
    observer.on_constant(Observation::Kind::Default, predicate);
    if (environment.scope.note(predicate, NoteKind::Code) != nullptr)
      return side_condition(predicate);
    const std::string* note = environment.scope.note(predicate, NoteKind::Oracle);
    if (note == nullptr) return nullptr;
    return &builtin(DefaultOracle::parse(*note, environment.signature), settings.whole_context);
  }
  const std::vector<std::string> words = split_words(settings.spec);
  DefaultOracle oracle{words.front(), {}};
  for (const std::string& word : std::span(words).subspan(1)) {
    observer.on_name({Observation::Kind::Name, word});
    const Binding binding =
        environment.challenge ? in_challenge(environment, word) : environment.scope.lookup(word);
    if (binding.state == Binding::State::Failed) throw DependsOnFailure();
    if (binding.state != Binding::State::Constant) {
      throw BadBinding(
          fmt::format("`{}`, an argument of `{}`, is not declared", word, oracle.builtin));
    }
    oracle.arguments.push_back(binding.id);
  }
  return &builtin(oracle, settings.whole_context);
}

void Bindings::describe(std::string_view predicate, Hasher& hasher) {
  const auto found = options_.bindings.find(predicate);
  const OracleSettings settings =
      found == options_.bindings.end() ? OracleSettings{} : found->second;
  hasher.text(settings.spec).number(settings.whole_context ? 1 : 0);
  if (OracleRegistry::names_program(settings.spec)) {
    hasher.address(program(settings).identity.value_or(Address{}));
  }
  hasher.address(options_.registry.versions());
}

const BoundOracle& Bindings::program(const OracleSettings& settings) {
  BoundOracle& bound = made_[fmt::format("{}\n{}\n{}\n{}\n{}\n{}", settings.spec, settings.version,
                                         settings.directory.string(), settings.whole_context,
                                         settings.time_limit.count(), settings.output_limit)];
  if (bound.oracle == nullptr) {
    OracleSettings limited = settings;
    limited.time_limit = options_.time_limit.value_or(settings.time_limit);
    bound.oracle = OracleRegistry::make_program(limited, host_);
    bound.name = settings.spec;
    bound.identity = bound.oracle->identity();
    if (!bound.identity && (options_.offline || !options_.starts_programs))
      bound.identity = earlier_.last_identity(bound.name, OracleRegistry::revision_of(bound.name));
    bound.whole_context = settings.whole_context || bound.oracle->reads_context();
  }
  return bound;
}

// The oracle has the name of the language whose program it runs.
const BoundOracle* Bindings::side_condition(ConstantId predicate) {
  BoundOracle& bound = made_[fmt::format("\n{}", index_of(predicate))];
  for (const auto& [language, frontend] : frontends_) {
    if (bound.oracle != nullptr) break;
    const std::shared_ptr<Oracle> oracle = frontend->oracle(predicate);
    if (oracle != nullptr)
      bound = {oracle, std::string(language->name()), oracle->identity(), oracle->reads_context()};
  }
  return bound.oracle == nullptr ? nullptr : &bound;
}

const BoundOracle& Bindings::builtin(const DefaultOracle& oracle, bool whole_context) {
  const Signature& signature = host_.environment.signature;
  BoundOracle& bound = made_[fmt::format("{}\n{}", oracle.text(signature), whole_context)];
  if (bound.oracle == nullptr) {
    bound.oracle = options_.registry.make_builtin(oracle.builtin, oracle.arguments, host_);
    bound.name = oracle.builtin;
    bound.arguments = oracle.arguments;
    bound.identity = bound.oracle->identity();
    bound.whole_context = whole_context || bound.oracle->reads_context();
  }
  return bound;
}

}  // namespace lfdb
