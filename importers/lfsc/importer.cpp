#include "lfsc/importer.h"

#include "lfsc/commands.h"
#include "lfsc/cvc5/proof_shape.h"

namespace lfdb::lfsc {
namespace {

class LfscImporter final : public Importer {
 public:
  LfscImporter(Session& session, Programs& programs)
      : session_(session),
        surroundings_{
            session.environment, programs,
            [this](std::string_view name, Namespace space) { return resolve(name, space); },
            [this](std::string_view stem, const std::string& note) {
              return command_->declare_condition(stem, note);
            }} {}

  void import(std::string_view text, std::uint32_t begin) override {
    const std::uint32_t first = session_.environment.signature.size();
    file_ = {first, first};
    awaited_.reset();
    has_failed_ = false;
    bool is_empty = true;
    Lexer lexer(text, begin);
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
    const Origin origin = session_.settings.origin;
    if (is_empty && origin != Origin::Signature) {
      session_.statements.report({{}, "there is no proof: the input is empty"});
    } else if (!end_proof() && !has_failed_ && origin >= Origin::Last &&
               is_cut_off(session_.environment.signature, first, origin == Origin::Pipe)) {
      const auto end = static_cast<std::uint32_t>(text.find_last_not_of(" \t\n") + 1);
      session_.statements.report(
          {{end, end}, "the proof is cut off: the input ends before its `check`"});
    }
  }

 private:
  ConstantId resolve(std::string_view name, Namespace space) {
    const Binding binding = session_.environment.scope.lookup(name, space);
    if (binding.state == Binding::State::Failed) throw DependsOnFailure();
    return binding.id;
  }

  void run_command() {
    Command command(session_, surroundings_, file_, statement_);
    command_ = &command;
    if (!session_.statements.run(statement_.span, [&] { command.run(); })) {
      command.mark_failed();
      awaited_.reset();  // that error says enough
      has_failed_ = true;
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

  // Returns whether it has reported a problem.
  bool end_proof() {
    if (!awaited_ || has_refutation(session_.environment.signature, file_.first_of_proof))
      return false;
    Problem problem(*awaited_, file_.checks == 0
                                   ? "no proof follows this `unsat`"
                                   : "what follows this `unsat` does not prove `holds false`");
    if (file_.checks == 0) problem.hint = "run cvc5 with --dump-proofs --proof-format-mode=lfsc";
    session_.statements.report(problem);
    return true;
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
  bool has_failed_ = false;      // some command of this file
  std::optional<Span> awaited_;  // the last `unsat`
};

}  // namespace

std::unique_ptr<Importer> make_importer(Session& session, Programs& programs) {
  return std::make_unique<LfscImporter>(session, programs);
}

bool is_trusted_rule(const Signature& signature, ConstantId id) {
  const Terms& terms = signature.terms();
  for (Node node = terms[head_normal(signature, signature.classifier(id))];
       node.form == Form::Pi || is_lock(node.form);
       node = terms[head_normal(signature, node.body())]) {
    if (node.form == Form::Lock && signature[node.constant()].name == kTrust) return true;
  }
  return false;
}

}  // namespace lfdb::lfsc
