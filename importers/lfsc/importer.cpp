#include "lfsc/importer.h"

#include "analysis/normalizer.h"
#include "lfsc/commands.h"

namespace lfdb::lfsc {
namespace {

class LfscImporter final : public Importer {
 public:
  LfscImporter(Session& session, Programs& programs)
      : session_(session),
        surroundings_{
            session.environment,
            programs,
            Normalizer(session.environment.signature),
            [this](std::string_view name, Namespace space) { return resolve(name, space); },
            [this](std::string_view stem, const std::string& note) {
              return command_->declare_condition(stem, note);
            },
            [this](ConstantId program) { session_.names.depend_on_default(program); }} {}

  void import(std::string_view text) override {
    const std::uint32_t first = session_.environment.signature.size();
    file_ = {first, first};
    awaited_.reset();
    bool is_empty = true;
    Lexer lexer(text);
    for (; lexer.read(statement_); is_empty = false) {
      if (statement_.tokens.size() > 1 || statement_.fault) {
        run_command();
      } else if (const Word& word = Cursor(statement_).peek(); word.text == "unsat") {
        begin_proof();
        lexer.enter_group();
      } else if (word.kind != Word::Kind::Close) {
        report_stray(word.text);
      }
    }
    end_proof();
    if (is_empty && session_.settings.expects_proof) {
      session_.statements.report({{}, "there is no proof: the input is empty"});
    }
  }

 private:
  ConstantId resolve(std::string_view name, Namespace space) {
    const Binding binding = session_.names.resolve(name, space);
    if (binding.state == Binding::State::Failed) throw DependsOnFailure();
    return binding.id;
  }

  void run_command() {
    Command command(session_, surroundings_, file_, statement_);
    command_ = &command;
    if (!session_.statements.run(statement_.span, [&] { command.run(); })) {
      command.mark_failed();
      awaited_.reset();  // that error says enough
    }
    command_ = nullptr;
    session_.statements.tidy();
  }

  void begin_proof() {
    end_proof();
    awaited_ = statement_.span;
    file_.first_of_proof = session_.environment.signature.size();
    file_.checks = 0;
  }

  void end_proof() {
    if (!awaited_ || file_.checks > 0) return;
    Problem problem(*awaited_, "no proof follows this `unsat`");
    problem.hint = "run cvc5 with --dump-proofs --proof-format-mode=lfsc";
    session_.statements.report(problem);
  }

  void report_stray(std::string_view word) {
    session_.statements.report(
        {statement_.span,
         word == "sat" || word == "unknown"
             ? fmt::format("the solver says `{}`, so there is no proof", word)
             : fmt::format("expected a command in parentheses, found `{:.60}`", word)});
  }

  Session& session_;
  Surroundings surroundings_;
  Statement statement_;
  FileState file_;
  Command* command_ = nullptr;
  std::optional<Span> awaited_;  // the last `unsat`
};

}  // namespace

std::unique_ptr<Importer> make_importer(Session& session, Programs& programs) {
  return std::make_unique<LfscImporter>(session, programs);
}

}  // namespace lfdb::lfsc
