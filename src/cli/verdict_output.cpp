#include "cli/verdict_output.h"

#include "cli/check_options.h"
#include "query/labels.h"

namespace lfdb::cli {

Json verdict_json(const VerdictRow& verdict, const PrintedJudgement& judgement) {
  Json context = Json::array();
  for (const auto& [name, type] : judgement.context)
    context.push_back({{"name", name}, {"type", type}});
  return {{"id", verdict.id},
          {"predicate", verdict.predicate},
          {"subject", judgement.subject.empty() ? Json() : Json(judgement.subject)},
          {"type", judgement.type},
          {"context", context},
          {"outcome", verdict.status()},
          {"oracle", verdict.oracle},
          {"identity", verdict.key.oracle.hex()},
          {"evidence", verdict.evidence},
          {"date", verdict.created},
          {"microseconds", verdict.microseconds},
          {"origin", verdict.origin.empty() ? Json() : Json(verdict.origin)},
          {"trusted", verdict.trusted},
          {"revocation", verdict.revocation ? Json(*verdict.revocation) : Json()}};
}

Json written_json(const WrittenVerdict& written) {
  return {{"judgement", written.judgement.text()}, {"file", written.file}, {"line", written.line}};
}

Option full_option() { return {"full", "", "show terms and paths whole, however long"}; }

std::size_t nodes_to_show(const Arguments& arguments) {
  return arguments.has("full") ? kFaithful.most_nodes / 50 : kForAudits.most_nodes;
}

void write_verdict(const VerdictRow& verdict, const WrittenVerdict& written, bool whole) {
  const auto write = [&](const std::string& text) { write_wrapped(text, 8, whole); };
  const PrintedJudgement& judgement = written.judgement;
  const bool shows_subject = !judgement.subject.empty() && !written.is_witness;
  const std::string start = fmt::format("  #{} {} of {}", verdict.id, verdict.predicate,
                                        shows_subject ? judgement.subject : "?");
  // The type of a long tuple or function only repeats it.
  const bool shows_type = whole || !shows_subject ||
                          judgement.type.find(" -> ") == std::string::npos ||
                          start.size() + judgement.type.size() + 3 <= terminal_width();
  write(shows_type ? fmt::format("{} : {}", start, judgement.type) : start);
  std::string variables;
  for (const auto& [name, type] : judgement.context)
    variables += fmt::format("{}{} : {}", variables.empty() ? "" : ", ", name, type);
  if (!variables.empty()) write("      where " + variables);
  if (!written.file.empty()) line("      at {}", place_text(written.file, written.line));
  line("      {}, by {} ({}), {}", outcome_name(verdict.outcome), verdict.oracle,
       verdict.key.oracle.hex().substr(0, kShortHash), verdict.created);
  if (!verdict.evidence.empty()) write("      evidence: " + verdict.evidence);
  if (written.is_witness) write("      the oracle gave this witness: " + judgement.subject);
  if (!verdict.origin.empty())
    line("      foreign: merged from {}{}", verdict.origin,
         verdict.trusted ? "" : ", and not trusted");
  if (verdict.revocation) line("      revoked: {}", *verdict.revocation);
}

VerdictFilter filter_from(const Arguments& arguments) {
  VerdictFilter filter{
      {}, arguments.value("predicate"), arguments.value("oracle"), arguments.value("outcome")};
  for (const std::string& id : arguments.operands) {
    filter.ids.push_back(
        static_cast<RowId>(parse_number(id.substr(id.starts_with('#') ? 1 : 0), "a verdict's id")));
  }
  if (!filter.outcome.empty() && filter.outcome != "revoked" &&
      filter.outcome != outcome_name(outcome_named(filter.outcome))) {
    throw InputError(fmt::format("--outcome is holds, assumed, fails, unknown or revoked, not `{}`",
                                 filter.outcome));
  }
  return filter;
}

std::vector<Option> filter_options() {
  return {
      {"predicate", "NAME", "the verdicts on this predicate"},
      {"oracle", "NAME", "those of this oracle: its name, first word or identity"},
      {"outcome", "OUTCOME", "those that say holds, assumed, fails or unknown, or are revoked"}};
}

LibraryCurrency currency_of(Library& library, const std::string& config,
                            const std::vector<std::string>& given) {
  MemoOptions options;
  options.bindings = todays_bindings(library.row().inputs, library.database().path(),
                                     bindings_from(config, given, options.registry));
  return {std::move(options), library};
}

}  // namespace lfdb::cli
