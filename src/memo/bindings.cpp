#include "memo/bindings.h"

#include <fmt/core.h>

#include "lfsc/cvc5/dialect.h"
#include "memo/witness_reader.h"

namespace lfdb {

Bindings::Bindings(const MemoOptions& options, Environment& environment, EarlierWork& earlier)
    : options_(options),
      earlier_(earlier),
      host_{environment, options.fuel, witness_reader(environment),
            lfsc::cvc5_dialect(environment)},
      programs_(environment, options.fuel) {}

const BoundOracle* Bindings::find(ConstantId predicate, DependencyLog& dependencies) {
  const Environment& environment = host_.environment;
  const std::string_view name = environment.signature[predicate].name;
  dependencies.observe(Observation::Kind::Binding, name);
  const auto found = options_.bindings.find(name);
  const OracleSettings settings =
      found == options_.bindings.end() ? OracleSettings{} : found->second;
  if (OracleRegistry::names_program(settings.spec)) return &program(settings);
  if (settings.spec.empty()) {
    dependencies.observe(Observation::Kind::Default, predicate);
    if (environment.scope.note(predicate, NoteKind::Code) != nullptr)
      return &side_condition(predicate);
    const std::string* note = environment.scope.note(predicate, NoteKind::Oracle);
    if (note == nullptr) return nullptr;
    return &builtin(DefaultOracle::parse(*note, environment.signature), settings.whole_context);
  }
  const std::vector<std::string> words = split_words(settings.spec);
  DefaultOracle oracle{words.front(), {}};
  for (const std::string& word : std::span(words).subspan(1)) {
    dependencies.observe(Observation::Kind::Name, word);
    const Binding binding = environment.scope.lookup(word);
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

const BoundOracle& Bindings::side_condition(ConstantId predicate) {
  BoundOracle& bound = made_[fmt::format("\n{}", index_of(predicate))];
  if (bound.oracle == nullptr) {
    bound.oracle = programs_.oracle(predicate);
    bound.name = "lfsc";
    bound.identity = bound.oracle->identity();
    bound.whole_context = bound.oracle->reads_context();
  }
  return bound;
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
