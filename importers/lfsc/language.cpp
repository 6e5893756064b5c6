#include "lfsc/language.h"

#include <fmt/core.h>

#include "lfsc/cvc5/dialect.h"
#include "lfsc/cvc5/proof_shape.h"
#include "lfsc/importer.h"
#include "lfsc/outliner.h"

namespace lfdb::lfsc {
namespace {

class LfscFrontend final : public Frontend {
 public:
  LfscFrontend(Environment& environment, std::uint64_t fuel)
      : programs_(environment, fuel), dialect_(cvc5_dialect(environment)) {}

 private:
  std::unique_ptr<Importer> make_importer(Session& session) override {
    return lfsc::make_importer(session, programs_);
  }
  std::shared_ptr<Oracle> oracle(ConstantId predicate) override {
    return programs_.oracle(predicate);
  }
  std::shared_ptr<SmtProblem> smt_problem(const Judgement& judgement) override {
    return dialect_(judgement);
  }

  Programs programs_;
  decltype(OracleHost::smt_dialect) dialect_;
};

// The word or the parenthesized list at the start of the text.
std::string_view first_expression(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  std::size_t end = 0;
  for (int depth = 0; end < text.size();) {
    depth += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
    if (++end == text.size() || depth > 0) continue;
    if (text[end - 1] == ')' ||
        std::string_view(" \t\n)").find(text[end]) != std::string_view::npos)
      break;
  }
  return text.substr(0, end);
}

class Lfsc final : public Language {
  std::string_view name() const override { return "lfsc"; }
  std::vector<std::string_view> extensions() const override { return {".plf"}; }
  bool recognises(std::string_view text) const override {
    return (text.starts_with("unsat\n") || text.starts_with('(') || text.starts_with(';')) &&
           text.find("\n(check") != std::string_view::npos &&
           text.find("(check-sat") == std::string_view::npos;
  }
  std::unique_ptr<Frontend> open(Environment& environment, std::uint64_t fuel) const override {
    return std::make_unique<LfscFrontend>(environment, fuel);
  }

  bool is_for_solvers() const override { return true; }
  bool is_proof(const Constant& constant) const override { return is_check(constant); }
  bool is_trusted_rule(const Signature& signature, ConstantId id) const override {
    return lfsc::is_trusted_rule(signature, id);
  }

  Outline outline(std::string_view text) const override { return lfsc::outline(text); }
  // A binder is `(BINDER x TYPE …)` or `(x TYPE)`, but for a lambda or a pattern.
  std::vector<std::string> describe(const Inspection& asked) const override {
    if (asked.binder.value_or(0) == 0) return {};
    const OutlinedFile& file = asked.file;
    const Span span = file.outline().mentions[*asked.binder].span;
    const std::string_view form = file.name(*asked.binder - 1);
    const bool is_in_pattern =
        file.outline().mentions[*asked.binder - 1].kind != Mention::Kind::Keyword &&
        file.text({0, span.begin}).back() != '(';
    if (form == "\\" || form == "lam" || is_in_pattern) return {};
    return {fmt::format(
        "{} {} {:.2000}", file.text(span), form == "@" || form == "let" ? "=" : ":",
        first_expression(file.text({span.end, file.statement_of(asked.mention).span.end})))};
  }
};

}  // namespace

const Language& language() {
  static const Lfsc instance;
  return instance;
}

}  // namespace lfdb::lfsc
