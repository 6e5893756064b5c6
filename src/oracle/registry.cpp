#include "oracle/registry.h"

#include <fmt/format.h>

#include "import/language.h"
#include "oracle/builtins.h"
#include "oracle/program/exec_oracle.h"
#include "oracle/smt/smt_oracle.h"
#include "source/spelling.h"

namespace lfdb {
namespace {

constexpr std::string_view kExec = "exec:";
constexpr std::string_view kSmt = "smt:";

}  // namespace

std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = '\0';
  for (const char c : text) {
    if (quote == '\0' && (c == ' ' || c == '\t')) {
      in_word = false;
      continue;
    }
    // A quote opens only at the start of a word, since names such as x' have one inside.
    const bool opens = !in_word && (c == '"' || c == '\'');
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (opens || c == quote) {
      quote = opens ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != '\0') throw BadBinding(fmt::format("a quote is not closed in `{}`", text));
  return words;
}

OracleRegistry::OracleRegistry() : builtins_(standard_builtins()) {}

void OracleRegistry::add(Builtin builtin) {
  builtins_.insert(builtins_.begin(), std::move(builtin));
}

Address OracleRegistry::versions() const {
  Hasher hasher;
  for (const Builtin& known : builtins_) hasher.text(known.name).number(known.version);
  return hasher.finish();
}

std::uint32_t OracleRegistry::revision_of(std::string_view oracle) {
  // Change it when a judgement could be sent as another text.
  constexpr std::uint32_t kProtocolRevision = 2;
  static const std::vector<Builtin> standard = standard_builtins();
  if (oracle.starts_with(kSmt)) return kSmtTranslationRevision;
  if (is_named_after_language(oracle)) return 1;
  const auto found = std::ranges::find(standard, oracle, &Builtin::name);
  return found == standard.end() ? kProtocolRevision : found->version;
}

bool OracleRegistry::names_program(std::string_view spec) {
  return spec.starts_with(kExec) || spec.starts_with(kSmt);
}

void OracleRegistry::validate(const std::string& spec) const {
  const std::vector<std::string> words =
      split_words(spec.starts_with(kExec) ? spec.substr(kExec.size()) : spec);
  if (words.empty()) throw BadBinding(fmt::format("`{}` names no oracle", spec));
  if (!names_program(spec)) {
    builtin(words.front(), words.size() - 1);
  } else if (spec.starts_with(kSmt) && !is_known_solver(spec.substr(kSmt.size()))) {
    throw BadBinding(fmt::format("unknown solver in `{}`; there are smt:z3 and smt:cvc5", spec));
  }
}

const Builtin& OracleRegistry::builtin(std::string_view name, std::size_t arguments) const {
  const auto found = std::ranges::find(builtins_, name, &Builtin::name);
  if (found == builtins_.end()) {
    std::vector<std::string_view> names;
    for (const Builtin& known : builtins_) names.push_back(known.name);
    const std::string hint = spelling_hint(name, names);
    throw BadBinding(
        fmt::format("there is no built-in oracle `{}`; {}", name,
                    hint.empty() ? fmt::format("there are {}", fmt::join(names, ", ")) : hint));
  }
  if (const std::size_t needed = split_words(found->parameters).size();
      arguments < needed || (arguments > needed && !found->parameters.ends_with("…"))) {
    throw BadBinding(fmt::format("the oracle `{}` takes {} constants{}{}, not {}", name, needed,
                                 needed > 0 ? ": " : "", found->parameters, arguments));
  }
  return *found;
}

std::unique_ptr<Oracle> OracleRegistry::make_builtin(std::string_view name,
                                                     std::span<const ConstantId> arguments,
                                                     const OracleHost& host) const {
  const Builtin& found = builtin(name, arguments.size());
  Hasher identity;
  identity.text("built-in").text(name).number(found.version);
  for (const ConstantId id : arguments) identity.address(host.environment.signature[id].address);
  return found.make(host, arguments, identity.finish());
}

std::unique_ptr<Oracle> OracleRegistry::make_program(const OracleSettings& settings,
                                                     const OracleHost& host) {
  if (settings.spec.starts_with(kSmt))
    return make_smt_oracle(settings.spec.substr(kSmt.size()), settings, host);
  return make_exec_oracle(split_words(settings.spec.substr(kExec.size())), settings, host);
}

}  // namespace lfdb
