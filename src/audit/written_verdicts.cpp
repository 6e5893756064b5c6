#include "audit/written_verdicts.h"

#include "import/language.h"
#include "print/question_printer.h"
#include "source/source.h"
#include "verify/replay.h"

namespace lfdb {
namespace {

// For each `%unlock` of a statement, how many lines come before it.
std::vector<std::uint32_t> lines_of_unlocks(const std::string& text) {
  const Source source("", text);
  std::vector<std::uint32_t> lines;
  for (const Mention& mention : native_language().outline(text).mentions) {
    if (mention.kind == Mention::Kind::Unlock)
      lines.push_back(source.line_of(mention.span.begin) - 1);
  }
  return lines;
}

}  // namespace

WrittenVerdict WrittenVerdicts::of(ConstantId asker, const VerdictRow& verdict,
                                   const PrintedJudgement& stored) {
  if (read_.insert(asker).second) read(asker);
  const DeclarationRow row = library_.declaration(asker);
  const auto judgement = judgements_.find(std::pair(asker, verdict.id));
  const auto line = lines_.find(std::pair(asker, verdict.key.judgement.prefix()));
  return {judgement == judgements_.end() ? stored : judgement->second, row.file->path,
          row.line + (line == lines_.end() ? 0 : line->second),
          is_witness(library_.database(), verdict.id)};
}

WrittenVerdict WrittenVerdicts::of(const AuditedVerdict& audited, const PrintedJudgement& stored) {
  if (audited.claim == nullptr) return of(audited.path.back(), audited.verdict, stored);
  return {stored, audited.claim->file, audited.claim->line, audited.is_witness};
}

void WrittenVerdicts::read(ConstantId asker) {
  const Environment& environment = library_.environment();
  if (environment.scope.display(asker).style == Style::Macro) return;
  if (is_solvers_proof(environment.signature[asker])) {
    for (const auto& [lines, judgement] : library_.sites_of(asker))
      lines_.try_emplace({asker, judgement}, lines);
    return;
  }
  const std::vector<std::uint32_t> lines = lines_of_unlocks(library_.source_of(asker));
  for (const auto& [number, judgement] : library_.sites_of(asker)) {
    if (number < lines.size()) lines_.try_emplace({asker, judgement}, lines[number]);
  }
  replay_questions(library_, asker,
                   [&](const VerdictRow& verdict, const Question& question,
                       const Declaration& declaration, const BinderNames& names) {
                     if (judgements_.contains({asker, verdict.id})) return;
                     judgements_[{asker, verdict.id}] = print_question(
                         environment, question,
                         names_in_context(environment.terms, declaration, names, question), &names,
                         most_nodes_);
                   });
}

}  // namespace lfdb
