#include "query/written_verdicts.h"

#include "print/proved_statement.h"
#include "print/question_printer.h"
#include "source/source.h"
#include "twelf/lexer.h"
#include "verify/replay.h"

namespace lfdb {
namespace {

// For each `%unlock` of a statement, how many lines come before it.
std::vector<std::uint32_t> lines_of_unlocks(const std::string& text) {
  const Source source("", text);
  twelf::Statement statement;
  twelf::Lexer(source.text()).read(statement);
  std::vector<std::uint32_t> lines;
  for (const twelf::Token& token : statement.tokens) {
    if (token.is(twelf::Token::Kind::Keyword, "unlock"))
      lines.push_back(source.line_of(token.span.begin) - 1);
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

void WrittenVerdicts::read(ConstantId asker) {
  const Environment& environment = library_.environment();
  if (is_lfsc_check(environment.signature[asker]) ||
      environment.scope.display(asker).style == Style::Macro)
    return;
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
