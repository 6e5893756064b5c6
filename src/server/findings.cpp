#include "server/findings.h"

#include <fmt/core.h>

#include "print/count.h"
#include "query/labels.h"

namespace lfdb::server {

Findings::Findings(Database& database, const CheckOptions& options, std::vector<PlacedUnit> units,
                   bool is_accepted)
    : library_(database, LibraryRow{.name = options.library}, std::move(units)),
      currency_(options, library_),
      is_accepted_(is_accepted),
      metatheorems_(library_),
      verdicts_(library_, kForAudits.most_nodes) {}

Graph& Findings::graph() { return graph_ ? *graph_ : graph_.emplace(library_); }

Auditor& Findings::auditor() { return auditor_ ? *auditor_ : auditor_.emplace(graph(), currency_); }

std::pair<const LibraryUnit*, std::uint32_t> Findings::place_of(
    const OutlinedFile& file, const Outline::Statement& statement) const {
  const std::uint32_t line = file.source().line_of(statement.span.begin);
  const LibraryUnit* found = nullptr;
  for (const LibraryUnit& unit : library_.units()) {
    if (unit.lines_before < line && unit.path == file.source().path()) found = &unit;
  }
  return {found, found == nullptr
                     ? 0
                     : statement.span.begin - file.source().start_of_line(found->lines_before + 1)};
}

std::uint32_t Findings::constants_before(const OutlinedFile& file,
                                         const Outline::Statement& statement) {
  const auto [unit, offset] = place_of(file, statement);
  if (unit == nullptr) return library_.size();
  std::uint32_t low = unit->first_id;
  for (std::uint32_t high = unit == &library_.units().back() ? library_.size() : unit[1].first_id;
       low < high;) {
    const std::uint32_t middle = low + (high - low) / 2;
    if (library_.declaration(ConstantId{middle}).first_byte < offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

Binding Findings::lookup(std::string_view name, Namespace space, std::uint32_t constants) const {
  const Scope& scope = library_.environment().scope;
  ConstantId id = scope.lookup(name, space).id;
  while (id != ConstantId::None && index_of(id) >= constants) id = scope.shadowed_by(id);
  return id == ConstantId::None ? Binding{} : Binding{Binding::State::Constant, id};
}

std::vector<ConstantId> Findings::declared_by(const OutlinedFile& file,
                                              const Outline::Statement& statement) {
  const auto [unit, offset] = place_of(file, statement);
  std::vector<ConstantId> ids;
  for (std::uint32_t i = constants_before(file, statement); i < library_.size(); ++i) {
    const DeclarationRow row = library_.declaration(ConstantId{i});
    if (row.unit != unit || row.first_byte != offset) break;
    ids.push_back(ConstantId{i});
  }
  return ids;
}

const ClaimRow* Findings::claim_of(const OutlinedFile& file, const Outline::Statement& statement) {
  const Source& source = file.source();
  const std::uint32_t line = source.line_of(statement.span.begin);
  const auto is_alike = [&](const Outline::Statement& other) {
    return other.keyword == statement.keyword && source.line_of(other.span.begin) == line;
  };
  std::vector<const ClaimRow*> rows;
  for (const ClaimRow& claim : graph().claims()) {
    if (claim.line == line && claim.directive == statement.keyword && claim.file == source.path())
      rows.push_back(&claim);
  }
  // If one of several on a line has no row, there is no telling which.
  const std::vector<Outline::Statement>& all = file.outline().statements;
  if (std::ranges::count_if(all, is_alike) != std::ssize(rows)) return nullptr;
  return rows[std::count_if(all.data(), &statement, is_alike)];
}

bool Findings::has_total(ConstantId family) {
  return std::ranges::any_of(graph().claims(), [&](const ClaimRow& claim) {
    return claim.directive == "total" && std::ranges::count(claim.families, family) > 0;
  });
}

std::string Findings::standing_of(ConstantId theorem) {
  if (const auto found = standings_.find(theorem); found != standings_.end()) return found->second;
  const Audit audit = auditor().of(theorem);
  // A claim that is rejected, or that lfdb cannot check, is nobody's assumption.
  const AuditedClaim* gap = nullptr;
  for (const AuditedClaim& audited : audit.claims) {
    if (audited.claim.status == "unchecked" && is_theorem_directive(audited.claim.directive) &&
        (gap == nullptr || audited.path.size() < gap->path.size()))
      gap = &audited;
  }
  const std::size_t doubts =
      std::ranges::count_if(
          audit.claims,
          [](const AuditedClaim& audited) { return audited.claim.status == "assumed"; }) +
      std::ranges::count_if(audit.postulates,
                            [](const Postulate& found) { return !found.is_shadow(); }) +
      std::ranges::count_if(audit.verdicts, [](const AuditedVerdict& audited) {
        return audited.standing() > Standing::Confirmed;
      });
  std::string text =
      audit.theorem == "unchecked"              ? "NOT proved"
      : audit.theorem == "assumed"              ? "ASSUMED"
      : gap != nullptr && gap->path.size() <= 1 ? "NOT proved"
      : gap != nullptr ? fmt::format("NOT proved: it needs the %{} of `{}`", gap->claim.directive,
                                     label_of(library_, gap->path.back()))
      : doubts > 0     ? "rests on " + count_of(doubts, "assumption")
      : audit.verdicts.empty() ? "proved"
                               : "proved, with " + count_of(audit.verdicts.size(), "verdict");
  // An audit lists such a name, since it may make the statement say other than it seems to.
  if (text.starts_with("proved") && !audit.postulates.empty())
    text += ", with " + count_of(audit.postulates.size(), "redeclaration");
  if (!is_accepted_ && text.starts_with("proved")) text += ", but the library has errors";
  return standings_[theorem] = text;
}

}  // namespace lfdb::server
