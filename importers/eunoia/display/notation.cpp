#include "eunoia/display/notation.h"

#include <fmt/core.h>

#include "eunoia/display/term_writer.h"
#include "eunoia/proofs/proof.h"
#include "eunoia/signature/datatypes.h"
#include "eunoia/signature/rules.h"

namespace lfdb::eunoia {
namespace {

class EunoiaNotation final : public Notation {
 public:
  explicit EunoiaNotation(const Environment& environment)
      : writer_(environment), symbols_(writer_.symbols) {}

  bool write(Term term, std::string& out, std::size_t& budget) override {
    if (!writer_.knows(term)) return false;
    writer_.write(term, out, budget);
    return true;
  }

  std::optional<std::pair<std::string, std::string>> declaration(ConstantId id,
                                                                 std::size_t budget) override {
    budget_ = budget;
    const std::string name = symbol_text(written_name(symbols_.signature()[id]));
    if (const ConstantId condition = condition_of(symbols_, id); condition != ConstantId::None) {
      const std::optional<Schema> schema = Schema::of(symbols_, condition);
      return schema ? std::optional(rule(name, *schema)) : std::nullopt;
    }
    if (is_proof(symbols_.signature()[id])) return proof(id);
    const Term constant = symbols_.terms().constant(id);
    const Symbol* described =
        symbols_.word(constant) == Word::None ? symbols_.symbol(constant) : nullptr;
    if (described == nullptr) return std::nullopt;
    if (described->attribute == Word::Group)
      return Shown{"datatypes", "; the description of the datatypes that follow"};
    if (described->attribute == Word::Macro) return macro(name, described->argument);
    return described->is_program() ? program(name, *described) : symbol(name, constant, *described);
  }

 private:
  using Shown = std::pair<std::string, std::string>;

  std::string text(Term term) {
    std::string out;
    writer_.write(term, out, budget_);
    return out;
  }

  std::string list(TermSpan terms) {
    std::string out;
    for (const Term term : terms) out += (out.empty() ? "" : " ") + text(term);
    return "(" + out + ")";
  }

  std::string typed(Term parameter, std::string_view attribute) {
    return fmt::format("({} {}{}{})", text(parameter), text(symbols_.terms()[parameter].body()),
                       symbols_.word(parameter) == Word::ListParameter ? " :list" : "", attribute);
  }

  // Those in the roots, after those in their sorts. `shown` is left out.
  std::string parameters(TermSpan roots, std::string_view attribute = "", TermSpan shown = {}) {
    TermList all = symbols_.parameters_in(roots);
    TermList sorts;
    for (const Term one : all) sorts.push_back(symbols_.terms()[one].body());
    sorts.insert(sorts.end(), all.begin(), all.end());
    std::string out;
    for (const Term one : symbols_.parameters_in(sorts)) {
      if (std::ranges::count(shown, one) == 0)
        out += (out.empty() ? "" : " ") + typed(one, attribute);
    }
    return out;
  }

  // Its term is of use only to the kernel.
  std::optional<Shown> proof(ConstantId id) {
    const Terms& terms = symbols_.terms();
    std::string type;
    std::string lines;
    Term rest = symbols_.signature().classifier(id);
    for (; terms[rest].form == Form::Pi; rest = terms[rest].body()) {
      const std::string hypothesis = text(terms[rest].domain());
      type += hypothesis + " -> ";
      lines += (lines.empty() ? "; from\n" : "") + hypothesis + "\n";
    }
    if (symbols_.word(rest) != Word::Proof) return std::nullopt;
    const std::string conclusion = text(rest);
    return Shown{type + conclusion, fmt::format("{}; `{}` proves\n{}", lines,
                                                symbols_.signature()[id].name, conclusion)};
  }

  Shown macro(const std::string& name, Term value) {
    std::string written;
    if (const Node node = symbols_.terms()[value]; symbols_.word(node) == Word::Lambda) {
      for (const Term one : symbols_.items(node.first[0]))
        written += (written.empty() ? "" : " ") + typed(one, "");
      value = node.body();
    }
    return {"macro", fmt::format("(define {} ({}) {})", name, written, text(value))};
  }

  Shown symbol(const std::string& name, Term constant, const Symbol& described) {
    Term sort = described.sort;
    const bool has_range = is_ambiguous(symbols_, constant);
    if (has_range) sort = symbols_.terms()[sort].body();
    const Term whole = sort;
    TermList named;
    std::string written;
    for (; symbols_.word(sort) == Word::Arrow &&
           symbols_.word(symbols_.terms()[sort].first[0]) == Word::Quote;
         sort = symbols_.terms()[sort].body()) {
      named.push_back(symbols_.terms()[symbols_.terms()[sort].first[0]].first[0]);
      written +=
          " " + typed(named.back(),
                      named.size() + (has_range ? 1 : 0) <= described.count ? " :opaque" : "");
    }
    written = parameters({&whole, 1}, " :implicit", named) + written;
    if (written.starts_with(' ')) written.erase(0, 1);
    std::string attribute;
    if (is_in(described.attribute, Word::RightAssoc, Word::Binder))
      attribute = " :" + std::string(name_of(described.attribute).substr(4));
    if (is_in(described.attribute, Word::RightAssocNil, Word::Binder))
      attribute += " " + text(described.argument);
    const std::string shown = text(sort);
    return {named.empty() ? shown : text(whole),
            written.empty() ? fmt::format("(declare-const {} {}{})", name, shown, attribute)
                            : fmt::format("(declare-parameterized-const {} ({}) {}{})", name,
                                          written, shown, attribute)};
  }

  Shown program(const std::string& name, const Symbol& described) {
    const std::string sort = text(described.sort);
    TermList domains;
    Term range = described.sort;
    for (; domains.size() < described.count && symbols_.word(range) == Word::Arrow;
         range = symbols_.terms()[range].body())
      domains.push_back(symbols_.terms()[range].first[0]);
    const std::string signature = fmt::format("{} {}", list(domains), text(range));
    TermList roots = {described.sort};
    std::string cases;
    writer_.itself = name;
    for (const Term one : symbols_.items(described.argument)) {
      const Node pair = symbols_.terms()[one];
      if (budget_ == 0 || symbols_.word(pair) != Word::Pair) {
        cases += " ...";
        break;
      }
      const TermList patterns = symbols_.items(pair.first[0]);
      roots.insert(roots.end(), patterns.begin(), patterns.end());
      const std::string left = list(patterns).substr(1);
      cases +=
          fmt::format("{}(({} {} {})", cases.empty() ? "" : "\n   ", name, left, text(pair.body()));
    }
    writer_.itself = name_of(Word::Itself);
    budget_ += 200;
    return {sort,
            fmt::format("(program {} ({})\n  :signature {}{})", name, parameters(roots), signature,
                        described.attribute == Word::Forward ? "" : "\n  (" + cases + ")")};
  }

  Shown rule(const std::string& name, Schema schema) {
    if (schema.gatherer != Term::None && !gathering_of(symbols_, schema).is_direct &&
        !schema.requirements.empty()) {
      schema.parameters.pop_back();
      schema.requirements.erase(schema.requirements.end() - 2, schema.requirements.end());
    }
    std::string out = fmt::format("(declare-rule {} ({})", name, parameters(schema.parameters));
    if (schema.assumption != Term::None) out += "\n  :assumption " + text(schema.assumption);
    if (schema.gatherer != Term::None && !schema.premises.empty()) {
      out +=
          fmt::format("\n  :premise-list {} {}", text(schema.premises[0]), text(schema.gatherer));
    } else if (!schema.premises.empty()) {
      out += "\n  :premises " + list(schema.premises);
    }
    if (!schema.arguments.empty()) out += "\n  :args " + list(schema.arguments);
    for (std::size_t i = 0; i < schema.requirements.size(); i += 2)
      out += (i == 0 ? "\n  :requires (" : " ") + list(TermSpan(schema.requirements).subspan(i, 2));
    if (!schema.requirements.empty()) out += ')';
    out += fmt::format("\n  :conclusion{} {}{})", schema.is_explicit ? "-explicit" : "",
                       text(schema.conclusion), schema.is_trusted ? "\n  :sorry" : "");
    return {"rule", out};
  }

  TermWriter writer_;
  Symbols& symbols_;
  std::size_t budget_ = 0;
};

}  // namespace

std::unique_ptr<Notation> make_notation(const Environment& environment) {
  // Finding the words' addresses takes longer than this, and most libraries have none.
  const Signature& signature = environment.signature;
  const Address term =
      TermAddresses(signature).of_constant(name_of(Word::Term), Role::Family, {Terms::type()});
  return signature.find(Identity{term}.address()) == ConstantId::None ||
                 !Vocabulary(signature).is_complete()
             ? nullptr
             : std::make_unique<EunoiaNotation>(environment);
}

}  // namespace lfdb::eunoia
