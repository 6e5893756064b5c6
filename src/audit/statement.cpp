#include "audit/statement.h"

#include <fmt/format.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "analysis/subterms.h"
#include "metatheory/journal.h"
#include "metatheory/wording.h"
#include "print/term_printer.h"
#include "store/pack.h"

namespace lfdb {
namespace {

struct Totality {
  Modes modes;
  bool is_claimed = false;
  Assertion::Subject named;  // by the last `%mode` before it
  std::vector<std::string> blocks;
};

std::string quantifier_lines(std::string_view heading, const std::vector<std::string>& variables) {
  std::string text;
  for (const std::string& variable : variables)
    text += fmt::format("{:13}{}\n", text.empty() ? heading : "", variable);
  return text;
}

std::string statement_text(Library& library, ConstantId family, const Totality& totality,
                           bool with_all_types) {
  const Environment& environment = library.environment();
  const StoredTerms stored = library.terms_of(family);
  TermPrinter printer(environment, {.most_nodes = 300}, &stored.binder_names);
  const std::uint32_t implicit = with_all_types ? 0 : environment.scope.display(family).implicit;
  std::array<std::vector<std::string>, 2> hidden;  // inputs, outputs
  std::array<std::vector<std::string>, 2> shown;
  Term kind = stored.meaning.classifier;
  for (std::size_t i = 0; i < totality.modes.size() && environment.terms[kind].form == Form::Pi;
       ++i) {
    const Term domain = environment.terms[kind].domain();
    const std::string type = printer.print(domain);
    const std::string name = stored.binder_names.contains(kind)
                                 ? printer.bind_variable_of(kind, true)
                                 : printer.bind(totality.named.name(i), domain, true);
    (i < implicit ? hidden : shown)
        .at(is_output(totality.modes[i]) ? 1 : 0)
        .push_back(i < implicit ? name : fmt::format("{} : {}", name, type));
    kind = environment.terms[kind].body();
  }
  for (std::size_t side = 0; side < 2; ++side) {
    if (!hidden.at(side).empty())
      shown.at(side).insert(shown.at(side).begin(),
                            fmt::format("{}", fmt::join(hidden.at(side), ", ")));
  }
  if (shown[1].empty())
    shown[1].push_back(fmt::format("a derivation of `{}`", printer.name_of(family)));
  return quantifier_lines("for all", shown[0]) +
         quantifier_lines(shown[1].size() == 1 ? "there exists" : "there exist", shown[1]) +
         (totality.blocks.empty() ? "in the empty context"
                                  : fmt::format("in each context made of the blocks {}",
                                                fmt::join(totality.blocks, ", ")));
}

// The library's own blocks among the family's worlds, a line each, with their kinds added to
// `roots`.
std::string own_blocks(Library& library, ConstantId family, std::vector<Term>& roots) {
  const Signature& signature = library.environment().signature;
  EarlierWork earlier(library.database());
  absl::flat_hash_map<std::string, std::vector<std::pair<std::string, Term>>> blocks;
  std::vector<std::pair<std::string, Term>> worlds;
  for (const LibraryUnit& unit : library.units()) {
    const std::optional<TheoryRecord> theory =
        unit.inherited ? std::nullopt : earlier.theory_of(unit.unit);
    if (!theory) continue;
    for (const auto& [assertion, status, pack, position, ordinal] :
         metatheory::Journal::claims_in(theory->journal, signature)) {
      std::vector<std::pair<std::string, Term>> named;
      if (assertion.directive == Directive::Block && pack.empty())
        named.emplace_back(
            fmt::format("%block {} = ({}).", assertion.name, fmt::join(assertion.blocks, " | ")),
            Term::None);
      for (const std::string& name : assertion.blocks)
        std::ranges::copy(blocks[name], std::back_inserter(named));
      for (const Term kind : pack.empty() ? std::vector<Term>() : unpack(pack, signature))
        named.emplace_back("%block " +
                               metatheory::print_block_declaration(
                                   library.environment(), assertion.name, kind, assertion.some) +
                               ".",
                           kind);
      std::ranges::sort(named);
      named.erase(std::unique(named.begin(), named.end()), named.end());
      if (assertion.directive == Directive::Block) blocks[assertion.name] = named;
      if (assertion.directive == Directive::Worlds &&
          std::ranges::count(assertion.subjects, family, &Assertion::Subject::family) > 0)
        worlds = named;
    }
  }
  std::string text;
  for (const auto& [line, kind] : worlds) {
    text += "\nwhere " + line;
    roots.push_back(kind);
  }
  return text;
}

}  // namespace

std::string checked_statement(Graph& graph, ConstantId id, std::size_t most_nodes) {
  Library& library = graph.library();
  Environment& environment = library.environment();
  const Signature& signature = environment.signature;
  const bool has_base = std::ranges::any_of(library.files(), &LibraryFile::inherited);
  std::vector<Term> pending;
  const auto declaration = [&](ConstantId shown, bool with_body) {
    const StoredTerms stored = library.terms_of(shown);
    TermPrinter printer(environment, {.most_nodes = most_nodes}, &stored.binder_names);
    std::string text =
        fmt::format("{} : {}", signature[shown].name, printer.print(stored.meaning.classifier));
    pending.push_back(stored.meaning.classifier);
    if (with_body && stored.meaning.body != Term::None)
      text += " = " + printer.print(pending.emplace_back(stored.meaning.body));
    return text + ".";
  };
  std::string text = declaration(id, is_family(signature[id].role));
  if (const std::string theorem =
          Metatheorems(library).statement_of(id, claims_on(library, id), true);
      !theorem.empty())
    text = theorem + (has_base ? own_blocks(library, id, pending) : "");

  const LibraryFile* home = library.declaration(id).file;
  absl::flat_hash_set<ConstantId> seen;
  for (Subterms subterms(environment.terms); !pending.empty();) {
    for (const ConstantId used :
         constants_among(environment.terms, subterms.list(std::exchange(pending, {})))) {
      if (!seen.insert(used).second || signature[used].role == Role::Predicate) continue;
      const LibraryFile* file = library.declaration(used).file;
      if (has_base ? !file->inherited
                   : file == home && (is_transparent(signature[used].role) ||
                                      environment.scope.first_namesake(used) != used))
        text += "\nwhere " + declaration(used, true);
    }
  }
  return text;
}

std::string Metatheorems::statement_of(ConstantId family, std::span<const ClaimRow> claims,
                                       bool with_all_types) {
  Totality totality;
  RowId last = 0;
  for (const ClaimRow& claim : claims) {
    if (std::ranges::count(claim.families, family) == 0 ||
        std::exchange(last, claim.unit) == claim.unit)
      continue;
    for (const Assertion& assertion : assertions_in(claim.unit)) {
      const auto subject =
          std::ranges::find(assertion.subjects, family, &Assertion::Subject::family);
      if (subject == assertion.subjects.end() || totality.is_claimed) continue;
      if (assertion.directive == Directive::Mode) totality.named = *subject;
      if (assertion.directive == Directive::Worlds) totality.blocks = assertion.blocks;
      if (assertion.directive == Directive::Total) totality.modes = subject->modes;
      totality.is_claimed = assertion.directive == Directive::Total;
    }
  }
  return totality.is_claimed ? statement_text(library_, family, totality, with_all_types) : "";
}

bool is_derivation(const Signature& signature, ConstantId id) {
  const Role role = signature[id].role;
  return (role == Role::Theorem && !operator_of(signature, id)) ||
         (role == Role::Definition &&
          is_indexed(signature, target_family(signature, signature.classifier(id))));
}

Modes Metatheorems::modes_of(ConstantId family, std::span<const ClaimRow> claims) {
  Modes modes;
  for (const ClaimRow& claim : claims) {
    if (claim.directive != "mode" || std::ranges::count(claim.families, family) == 0) continue;
    for (const Assertion& assertion : assertions_in(claim.unit)) {
      if (assertion.directive == Directive::Mode && assertion.subjects.front().family == family)
        modes = assertion.subjects.front().modes;
    }
  }
  return modes;
}

const std::vector<Assertion>& Metatheorems::assertions_in(RowId unit) {
  const auto [place, is_new] = assertions_.try_emplace(unit);
  if (const std::optional<TheoryRecord> theory = is_new ? earlier_.theory_of(unit) : std::nullopt) {
    for (metatheory::Journal::Entry& entry :
         metatheory::Journal::claims_in(theory->journal, library_.environment().signature))
      place->second.push_back(std::move(entry.assertion));
  }
  return place->second;
}

}  // namespace lfdb
