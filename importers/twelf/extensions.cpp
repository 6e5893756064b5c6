#include "twelf/extensions.h"

#include <fmt/format.h>

#include "analysis/domains.h"
#include "source/spelling.h"
#include "term/content_address.h"
#include "twelf/importer.h"

namespace lfdb::twelf {
namespace {

struct Extension {
  std::string_view plural;
  Domain domain;
  std::string_view family;
  std::string_view sort;  // in SMT-LIB
};

constexpr std::array<Extension, 3> kExtensions = {
    {{"integers", Domain::Integers, "integer", "Int"},
     {"rationals", Domain::Rationals, "rational", "Real"},
     {"strings", Domain::Strings, "string", "String"}}};

// With `number` for the domain's type.
std::span<const std::pair<std::string_view, std::string_view>> laws_of(Domain domain) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kLaws = {
      {{"+>=", "{Z : number} (X >= Y) -> ((X + Z) >= (Y + Z))"},
       {"+>", "{Z : number} (X > Y) -> ((X + Z) > (Y + Z))"},
       {">>=", "(X > Y) -> (X >= Y)"},
       {"0>=0", "0 >= 0"}}};
  return std::span(kLaws).first(domain == Domain::Rationals ? kLaws.size() : 1);
}

constexpr Fixity kFixityOfComparison{Fixity::Kind::InfixNone, 0};

Fixity fixity_of_operator(std::string_view name) {
  if (name == "~") return {Fixity::Kind::Prefix, 9999};
  if (name == "++") return {Fixity::Kind::InfixRight, 9999};
  return {Fixity::Kind::InfixLeft, static_cast<std::uint16_t>(name == "*" ? 9998 : 9997)};
}

class Installer {
 public:
  Installer(Reader& reader, const Extension& extension)
      : reader_(reader),
        session_(reader.session),
        terms_(session_.environment.terms),
        extension_(extension) {}

  void install_equality() {
    const std::string_view name = literals_name(extension_.domain);
    if (!has(name)) declare_domain();
    const ConstantId literals = session_.environment.scope.lookup(name).id;
    known_ = {{name, literals}, {"number", ConstantId{index_of(literals) - 1}}};
    std::uint32_t next = index_of(literals);
    for (const std::string_view one : operator_names(extension_.domain))
      known_[one] = ConstantId{++next};
  }

  void install_inequality() {
    Claim modes{"mode",
                Claim::Status::Unchecked,
                spelled_out(reader_.tokens),
                {},
                Assertion{Directive::Mode}};
    for (const ComparisonRule& rule : comparison_rules()) {
      if (rule.domain != extension_.domain) continue;
      if (has(rule.name)) return;
      modes.families.push_back(declare_comparison(rule));
      modes.assertion->subjects.push_back(
          {.family = modes.families.back(), .modes = Modes(2, kAnyMode), .names = "X Y "});
    }
    for (const auto& [name, type] : laws_of(extension_.domain)) declare(name, type);
    session_.directives.claim(std::move(modes), reader_.span);
  }

 private:
  bool has(std::string_view name) const {
    const Binding binding = session_.environment.scope.lookup(name);
    if (binding.state == Binding::State::Failed) throw DependsOnFailure();
    return binding.state == Binding::State::Constant;
  }

  // Its key has what it declares, since the statement's own tokens do not say.
  ConstantId declare(const Elaborated& elaborated) {
    const Declaration& declaration = elaborated.declaration;
    const StatementKey key = session_.declarations.key_for(
        TermAddresses(session_.environment.signature)
            .of_constant(declaration.name, declaration.role, declaration.meaning()));
    const ConstantId id = session_.declarations.reuse(key, reader_.span);
    return known_[declaration.name] = id != ConstantId::None ? id
                                                             : session_.declarations.declare(
                                                                   key, elaborated, reader_.span);
  }

  // The text sees only the extension's own constants, whatever has shadowed them.
  ConstantId declare(std::string_view name, std::string_view type) {
    Arena arena;
    Syntax* syntax = parse_term(
        type, {}, session_.environment.scope, arena, [&](std::string_view word, Namespace space) {
          const auto found = known_.find(space == Namespace::Predicates ? "holds" : word);
          return found == known_.end() ? Binding{}
                                       : Binding{Binding::State::Constant, found->second};
        });
    return declare(reader_.elaborator.declaration({name, reader_.span, syntax}));
  }

  void declare_domain() {
    const ConstantId family = declare({{extension_.family, Role::Family, Terms::type()}});
    session_.directives.note(family, NoteKind::Smt, std::string(extension_.sort));
    const Term own = terms_.constant(family);
    declare({{literals_name(extension_.domain), Role::Object,
              terms_.pi(Terms::type_of_literal(form_in(extension_.domain)), own)}});
    for (const std::string_view name : operator_names(extension_.domain)) {
      Declaration one{name, Role::Theorem, terms_.pi(own, own), terms_.lambda(terms_.variable(0))};
      if (name != "~") {
        one.classifier = terms_.pi(own, one.classifier);
        one.body = terms_.lambda(one.body);
      }
      const ConstantId id = declare({one});
      session_.directives.note(id, NoteKind::Fixity, fixity_of_operator(name).text());
      session_.directives.note(id, NoteKind::Smt,
                               std::string(name == "~"    ? "-"
                                           : name == "++" ? "str.++"
                                                          : name));
    }
  }

  ConstantId declare_comparison(const ComparisonRule& rule) {
    const ConstantId family = declare(rule.symbol, "number -> number -> type");
    session_.directives.note(family, NoteKind::Fixity, kFixityOfComparison.text());
    const ConstantId predicate = session_.declarations.declare_predicate(rule.symbol, reader_.span);
    session_.directives.note(predicate, NoteKind::Oracle,
                             session_.directives.default_oracle(
                                 rule.is_strict() ? "greater" : "at-least", {}, reader_.span));
    known_["holds"] = predicate;
    declare(rule.name, fmt::format("{{X : number}} {{Y : number}} %lock holds ([u] u X Y) X {} Y",
                                   rule.symbol));
    return family;
  }

  Reader& reader_;
  Session& session_;
  Terms& terms_;
  const Extension& extension_;
  absl::flat_hash_map<std::string_view, ConstantId> known_;
};

}  // namespace

bool needs_solver(std::string_view extension) {
  return extension == "word32" || extension == "equality/booleans";
}

void read_use(Reader& reader) {
  reader.cursor.take();
  const Token& name = reader.cursor.expect(Token::Kind::Identifier, "the name of a domain");
  reader.cursor.expect_end();
  std::vector<std::string> known;
  for (const Extension& extension : kExtensions) {
    for (const bool has_order : {false, true}) {
      if (has_order && extension.domain == Domain::Strings) continue;
      known.push_back(fmt::format("{}equality/{}", has_order ? "in" : "", extension.plural));
      if (known.back() != name.text) continue;
      Installer installer(reader, extension);
      installer.install_equality();
      if (has_order) installer.install_inequality();
      return;
    }
  }
  Problem problem(name.span, fmt::format("there is no domain `{}`", name.text));
  suggest(problem, name.text, std::vector<std::string_view>(known.begin(), known.end()));
  if (problem.hint.empty()) problem.hint = fmt::format("there are {}", fmt::join(known, ", "));
  throw std::move(problem);
}

bool is_note_of_use(const Signature& signature, ConstantId id, NoteKind kind,
                    std::string_view value) {
  const bool is_operator = operator_of(signature, id).has_value();
  if (kind == NoteKind::Smt) return is_operator || domain_of_family(signature, id);
  if (kind != NoteKind::Fixity) return false;
  return is_operator
             ? value == fixity_of_operator(signature[id].name).text()
             : comparison_of(signature, id) != nullptr && value == kFixityOfComparison.text();
}

std::optional<UsedExtension> extension_at(const Signature& signature, ConstantId id) {
  const ComparisonRule* rule = comparison_of(signature, id);
  const std::optional<Domain> domain =
      rule != nullptr ? rule->domain : domain_of_family(signature, id);
  if (!domain) return std::nullopt;
  const std::string_view plural =
      std::ranges::find(kExtensions, *domain, &Extension::domain)->plural;
  const std::size_t constants =
      rule == nullptr ? 2 + operator_names(*domain).size()
                      : kConstantsOfComparison * std::ranges::count(comparison_rules(), *domain,
                                                                    &ComparisonRule::domain) +
                            laws_of(*domain).size();
  return UsedExtension{fmt::format("{}equality/{}", rule == nullptr ? "" : "in", plural),
                       static_cast<std::uint32_t>(constants)};
}

}  // namespace lfdb::twelf
