#include "eunoia/language.h"

#include "eunoia/display/notation.h"
#include "eunoia/display/outliner.h"
#include "eunoia/importer.h"
#include "eunoia/script.h"
#include "eunoia/smtlib/question.h"
#include "source/source.h"

namespace lfdb::eunoia {
namespace {

class EunoiaFrontend final : public Frontend {
 public:
  EunoiaFrontend(Environment& environment, std::uint64_t fuel)
      : environment_(environment), fuel_(fuel) {}

 private:
  std::unique_ptr<Importer> make_importer(Session& session) override {
    return eunoia::make_importer(session, [this]() -> Facts& { return facts(); });
  }
  std::shared_ptr<Oracle> oracle(ConstantId predicate) override {
    const Vocabulary vocabulary(environment_.signature);
    if (*environment_.scope.note(predicate, NoteKind::Code) != kEvaluatorNote ||
        predicate != vocabulary.id(Word::Evaluate) || !vocabulary.is_complete())
      return nullptr;
    return make_oracle([this]() -> Facts& { return facts(); });
  }
  std::shared_ptr<SmtProblem> smt_problem(const Judgement& judgement) override {
    const Vocabulary vocabulary(environment_.signature);
    if (vocabulary.word(judgement.type) != Word::Fact || !vocabulary.is_complete()) return nullptr;
    facts().begin_task();
    return std::make_shared<SmtProblem>(
        question_of(environment_, facts().evaluator, judgement.subject));
  }

  Facts& facts() {
    if (std::exchange(generation_, environment_.terms.generation()) !=
            environment_.terms.generation() ||
        !facts_)
      facts_.emplace(environment_, fuel_);
    return *facts_;
  }

  Environment& environment_;
  std::uint64_t fuel_;
  std::optional<Facts> facts_;
  std::uint32_t generation_ = 0;
};

class Eunoia final : public Language {
  std::string_view name() const override { return "eunoia"; }
  std::vector<std::string_view> extensions() const override { return {".eo", ".cpc"}; }

  // A solver's answer or a command, neither of which can start a file of Twelf.
  bool recognises(std::string_view text) const override {
    Spellings spellings;
    Lexer lexer(text.substr(0, 1 << 20), spellings);
    Command first;
    if (!lexer.enter_group() && lexer.read(first) && !first.whole().is_list()) {
      const Item& answer = first.whole();
      if (!answer.is("unsat") && !answer.is("sat") && !answer.is("unknown")) return false;
      return !lexer.read(first) || first.whole().is_list() || first.whole().is("unsat") ||
             first.whole().is("sat");
    }
    if (first.items.empty() && !lexer.read(first)) return false;
    const std::string_view keyword = first.keyword();
    return Script::has_command(keyword) || keyword == "error" || keyword.starts_with("define-") ||
           keyword.starts_with("get-");
  }

  std::vector<Include> includes(const std::string& path) const override {
    if (!is_signature_file(path)) return {};
    const std::string text = read_text(path);
    std::vector<Include> found;
    Spellings spellings;
    Lexer lexer(text, spellings);
    for (Command command; lexer.read(command) && command.keyword() == "include";) {
      if (command.fault || command.items.size() != 3 || command.items[2].kind != Item::Kind::String)
        break;
      const auto lines =
          std::ranges::count(std::string_view(text).substr(0, command.whole().span.begin), '\n');
      found.push_back({std::string(command.items[2].text), static_cast<std::uint32_t>(lines + 1)});
    }
    return found;
  }

  std::unique_ptr<Frontend> open(Environment& environment, std::uint64_t fuel) const override {
    return std::make_unique<EunoiaFrontend>(environment, fuel);
  }

  bool is_for_solvers() const override { return true; }
  bool keeps_text_of(const std::string& path) const override { return is_signature_file(path); }
  bool is_proof(const Constant& constant) const override { return eunoia::is_proof(constant); }
  bool is_trusted_rule(const Signature& signature, ConstantId id) const override {
    const Vocabulary vocabulary(signature);
    return trust_of(vocabulary, id) != ConstantId::None &&
           condition_of(vocabulary, id) != ConstantId::None;
  }
  ConstantId completed_by(const Signature& signature, ConstantId id) const override {
    if (!signature[id].name.ends_with(kBindingSuffix)) return ConstantId::None;
    const Node type = signature.terms()[signature.classifier(id)];
    if (Vocabulary(signature).word(type) != Word::Binding) return ConstantId::None;
    const Node key = signature.terms()[type.first[0]];
    return key.form == Form::Constant && key.arity == 0 ? key.constant() : ConstantId::None;
  }

  std::unique_ptr<Notation> notation(const Environment& environment) const override {
    return make_notation(environment);
  }
  Outline outline(std::string_view text) const override { return eunoia::outline(text); }
  std::vector<std::string> describe(const Inspection& asked) const override {
    return describe_binding(asked);
  }
};

}  // namespace

const Language& language() {
  static const Eunoia instance;
  return instance;
}

}  // namespace lfdb::eunoia
