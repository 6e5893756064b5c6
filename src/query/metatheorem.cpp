#include "query/metatheorem.h"

#include <fmt/format.h>

#include "metatheory/journal.h"
#include "print/term_printer.h"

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

std::string statement_text(Library& library, ConstantId family, const Totality& totality) {
  const Environment& environment = library.environment();
  const StoredTerms stored = library.terms_of(family);
  TermPrinter printer(environment, {.most_nodes = 300}, &stored.binder_names);
  const std::uint32_t implicit = environment.scope.display(family).implicit;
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

}  // namespace

std::string Metatheorems::statement_of(ConstantId family, std::span<const ClaimRow> claims) {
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
  return totality.is_claimed ? statement_text(library_, family, totality) : "";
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
