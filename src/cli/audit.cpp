#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include "audit/statement.h"
#include "cli/check_output.h"
#include "cli/verdict_output.h"
#include "query/labels.h"

namespace lfdb::cli {
namespace {

constexpr std::size_t kShownOfEachSort = 20;

std::vector<std::pair<std::string_view, std::string_view>> mappings_read(
    const AuditedVerdict& audited, const Library& library) {
  const Environment& environment = library.environment();
  std::vector<std::pair<std::string_view, std::string_view>> mappings;
  for (const ConstantId id : audited.mappings)
    mappings.emplace_back(environment.signature[id].name,
                          *environment.scope.note(id, NoteKind::Smt));
  return mappings;
}

Json as_json(const Audit& audit, Library& library) {
  WrittenVerdicts written(library);
  Json result = {
      {"verdicts", Json::array()}, {"claims", Json::array()}, {"open_locks", Json::array()}};
  for (const AuditedVerdict& audited : audit.verdicts) {
    Json& item = result["verdicts"].emplace_back(verdict_json(audited.verdict, audited.judgement));
    item["outcome"] = audited.outcome();
    item["standing"] = standing_name(audited.standing());
    item["stale"] = audited.is_stale;
    item["witness"] = audited.is_witness;
    item["remark"] = audited.remark;
    item["path"] = names_of(library, audited.path);
    item["written"] = written_json(written.of(audited, audited.judgement));
    item["certified"] = audited.is_certified;
    item["generalized"] = audited.is_generalized;
    item["mappings"] = Json::array();
    for (const auto& [name, meaning] : mappings_read(audited, library))
      item["mappings"].push_back({{"name", name}, {"meaning", meaning}});
    item["opinions"] = Json::array();
    for (const VerdictRow& opinion : audited.opinions) {
      item["opinions"].push_back({{"id", opinion.id},
                                  {"oracle", opinion.oracle},
                                  {"outcome", opinion.status()},
                                  {"evidence", opinion.evidence}});
    }
  }
  for (const auto& [claim, path] : audit.claims) {
    Json& item = result["claims"].emplace_back(claim_json(claim));
    item["families"] = names_of(library, claim.families);
    item["path"] = names_of(library, path);
  }
  result["theorem"] = audit.theorem.empty() ? Json() : Json(audit.theorem);
  for (const auto& [predicate, subject] : audit.open_locks)
    result["open_locks"].push_back({{"predicate", predicate}, {"subject", subject}});
  result["postulates"] = result["shadows"] = Json::array();
  for (const auto& [kind, id, text, file, number, path] : audit.postulates) {
    result[kind >= Postulate::Kind::Shadow ? "shadows" : "postulates"].push_back(
        {{"name", library.environment().signature[id].name},
         {"kind", kind_name(kind)},
         {number == 0 ? "meaning" : "type", text},
         {"file", file},
         {"line", number == 0 ? Json() : Json(number)},
         {"path", names_of(library, path)}});
  }
  result["proved"] = proved_json(audit.proved);
  result["last_check_failed"] = !library.row().failed.empty();
  result["last_check_unfinished"] = !library.row().unfinished.empty();
  return result;
}

void write_summary(const Audit& audit) {
  std::map<std::tuple<std::string, std::string, std::string_view, std::string>, std::size_t> counts;
  for (const AuditedVerdict& audited : audit.verdicts) {
    ++counts[{audited.verdict.predicate, audited.verdict.oracle, standing_name(audited.standing()),
              audited.remark}];
  }
  std::vector<std::vector<std::string>> table = {{"count", "predicate", "oracle", "standing"}};
  for (const auto& [sort, count] : counts) {
    const auto& [predicate, oracle, standing, remark] = sort;
    table.push_back({std::to_string(count), predicate, oracle, std::string(standing), remark});
  }
  write_table(table, "  ");
}

// Writes a heading and the first few of the items that `belongs` picks.
template <typename Item>
void write_section(std::string_view heading, const std::vector<Item>& items, bool all, auto belongs,
                   auto write) {
  const auto count = static_cast<std::size_t>(std::ranges::count_if(items, belongs));
  if (count == 0) return;
  line("\n{} ({}):", heading, count);
  std::size_t shown = 0;
  for (const Item& item : items) {
    if (belongs(item) && (all || shown++ < kShownOfEachSort)) write(item);
  }
  if (!all && count > kShownOfEachSort)
    line("  … and {} more; --all lists them", count - kShownOfEachSort);
}

void write_postulates(const Audit& audit, Library& library, bool all, bool whole) {
  constexpr std::array<const char*, 6> kHeadings = {
      "POSTULATES, declared without proof",
      "HIDDEN PREMISES, which the source does not show",
      "SMT mappings added to an earlier signature",
      "Predicates and programs that the base lacks",
      "Names of the signature that mean something else here",
      "Operators of the signature that are read differently here"};
  for (std::size_t i = 0; i < kHeadings.size(); ++i) {
    std::string_view file;
    write_section(
        kHeadings.at(i), audit.postulates, all,
        [&](const Postulate& postulate) {
          return postulate.kind == static_cast<Postulate::Kind>(i);
        },
        [&](const Postulate& postulate) {
          if (std::exchange(file, postulate.file) != postulate.file)
            line("  in {}:", shown_path(postulate.file));
          const std::string_view name = library.environment().signature[postulate.constant].name;
          if (postulate.kind == Postulate::Kind::Predicate) {
            line("    %predicate {}.  % line {}", name, postulate.line);
          } else if (postulate.line > 0) {
            write_wrapped(
                fmt::format("    {} : {}.  % line {}", name, postulate.text, postulate.line), 8,
                true);
          } else if (postulate.is_shadow()) {
            line("    %{} {}.", postulate.text, name);
          } else {
            line("    %smt {} \"{}\".", name, postulate.text);
          }
          if (postulate.path.size() > 1)
            write_wrapped("      via " + path_text(library, postulate.path, whole), 10, true);
        });
  }
}

void write_audit(const Audit& audit, Library& library, const std::string& subject,
                 const std::string& statement, const Arguments& arguments) {
  const bool all = arguments.has("all");
  const bool whole = arguments.has("full");
  WrittenVerdicts written(library, nodes_to_show(arguments));
  JudgementPrinter stored(library);
  for (const ProvedStatement& proved : audit.proved) line("{}", proved.text());
  if (!audit.theorem.empty()) {
    line("{} is {}", subject,
         audit.theorem == "proved"        ? "proved total"
         : audit.theorem == "conditional" ? "proved total only IF the claims below hold"
         : audit.theorem == "assumed"     ? "only ASSUMED to be total"
                                          : "NOT proved total");
  }
  for (const auto part : absl::StrSplit(statement, '\n', absl::SkipEmpty()))
    write_wrapped((audit.theorem.empty() ? "" : "  ") + std::string(part), 6, whole);
  const std::size_t postulates = Policy("postulate").violations(audit);
  line("{} relies on {}{}{}", subject, count_of(audit.verdicts.size(), "verdict"),
       postulates == 0 ? "" : " and " + count_of(postulates, "postulate"),
       audit.claims.empty() ? "" : ", and has " + count_of(audit.claims.size(), "unproved claim"));
  if (audit.verdicts.size() > 3) write_summary(audit);
  for (const ProvedStatement& proved : audit.proved) {
    write_section(
        fmt::format("Hypotheses that `{}` uses", proved.name),
        proved.core.value_or(std::vector<ProvedStatement::Hypothesis>()), all,
        [](const ProvedStatement::Hypothesis&) { return true; },
        [&](const ProvedStatement::Hypothesis& used) {
          write_wrapped(fmt::format("  {} : {}", used.name, used.statement), 8, whole);
        });
  }
  write_postulates(audit, library, all, whole);
  const auto write_path = [&](std::span<const ConstantId> path) {
    write_wrapped("      via " + path_text(library, path, whole), 10, true);
  };
  constexpr std::array<const char*, 6> kHeadings = {"Confirmed by an oracle",
                                                    "Assumed, then confirmed by a second oracle",
                                                    "Foreign: merged in, and not trusted",
                                                    "Stale: the oracle has changed since",
                                                    "ASSUMED, not proved",
                                                    "REVOKED"};
  for (std::size_t i = kHeadings.size(); i-- > 0;) {
    write_section(
        kHeadings.at(i), audit.verdicts, all,
        [&](const AuditedVerdict& audited) {
          return audited.standing() == static_cast<Standing>(i);
        },
        [&](const AuditedVerdict& audited) {
          write_verdict(audited.verdict,
                        written.of(audited, stored.print(audited.verdict,
                                                         {.most_nodes = nodes_to_show(arguments)})),
                        whole);

          if (audited.is_certified)
            line("      the kernel has checked that proof, so no oracle is trusted");
          if (audited.is_generalized)
            line(
                "      decided of variables or opaque theorems, and other terms may be put for "
                "them");
          std::string mappings;
          for (const auto& [name, meaning] : mappings_read(audited, library))
            mappings += fmt::format("{}{} \"{}\"", mappings.empty() ? "" : ", ", name, meaning);
          if (!mappings.empty()) write_wrapped("      mappings: " + mappings, 8, true);
          if (!audited.remark.empty()) line("      from {}", audited.remark);
          for (const VerdictRow& opinion : audited.opinions)
            line("      #{} {} says {}: {}", opinion.id, opinion.oracle, opinion.status(),
                 opinion.evidence);
          write_path(audited.path);
        });
  }
  write_section(
      "Locks that its statement leaves open", audit.open_locks, all,
      [](const OpenLock&) { return true; },
      [&](const OpenLock& lock) {
        write_wrapped(fmt::format("  {} of {}", lock.predicate, lock.subject), 8, whole);
      });
  for (const std::string_view status : {"assumed", "unchecked"}) {
    write_section(
        status == "assumed" ? "Claims ASSUMED, by %trustme, %assert or %thaw"
                            : "Claims NOT checked",
        audit.claims, all,
        [&](const AuditedClaim& audited) { return audited.claim.status == status; },
        [&](const AuditedClaim& audited) {
          write_wrapped(fmt::format("  {}: {}", place_text(audited.claim.file, audited.claim.line),
                                    audited.claim.text),
                        8, true);
          std::vector<ConstantId> lemmas = audited.path;
          std::erase_if(lemmas, [&](ConstantId id) {
            return !is_family(library.environment().signature[id].role);
          });
          if (lemmas.size() > 1) write_path(lemmas);
        });
  }
}

Exit run_audit(const Arguments& arguments) {
  std::vector<Policy> policies = {Policy("revoked")};
  for (const std::string& text : arguments.values("deny")) {
    std::ranges::copy(Policy::named(text), std::back_inserter(policies));
  }
  OpenedLibrary opened(arguments);
  Library& library = opened.library;
  Graph graph(library);
  LibraryCurrency currency =
      currency_of(library, arguments.value("config"), arguments.values("oracle"));
  Auditor auditor(graph, currency);
  const bool whole = arguments.operands.empty();
  const ConstantId id =
      whole ? ConstantId::None
            : family_behind(library.environment().signature, library.find(arguments.operands[0]));
  const Audit audit = whole ? auditor.of_library() : auditor.of(id);
  const std::string statement = whole ? "" : checked_statement(graph, id, nodes_to_show(arguments));

  Json denied = Json::object();
  for (const Policy& policy : policies) {
    if (const std::size_t count = policy.violations(audit)) denied[policy.text()] = count;
  }
  if (arguments.json()) {
    Json result = as_json(audit, library);
    result["statement"] = whole ? Json() : Json(statement);
    result["denied"] = denied;
    write_json(result);
  } else {
    write_audit(audit, library,
                whole ? fmt::format("library `{}`", library.row().name)
                      : fmt::format("`{}`", arguments.operands[0]),
                statement, arguments);
    for (const auto& item : denied.items())
      line("\ndenied: {} ({})", item.key(), item.value().get<std::size_t>());
  }
  return denied.empty() ? Exit::Success : Exit::Rejected;
}

}  // namespace

Command audit_command() {
  return {"audit",
          "[NAME]",
          0,
          1,
          "lists the verdicts, postulates and claims that a declaration or the library rests on",
          "lfdb audit main-theorem --deny all",
          {{"deny", "WHAT",
            "exit 1 on all that is unproved, or on assumed, stale, untrusted, foreign, unchecked, "
            "postulate, shadow, open, oracle=X or predicate=P"},
           {"all", "", "list every item, however many"},
           full_option(),
           {"oracle", "P=SPEC", "today's binding, to tell which verdicts are stale"},
           {"config", "FILE", "today's bindings (default: lfdb.ini, if it is here)"}},
          run_audit};
}

}  // namespace lfdb::cli
