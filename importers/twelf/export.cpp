#include "twelf/export.h"

#include <fmt/core.h>

#include "analysis/domains.h"
#include "analysis/strictness.h"
#include "import/goal.h"
#include "print/declaration_printer.h"
#include "store/graph.h"
#include "term/definitions.h"
#include "twelf/extensions.h"

namespace lfdb::twelf {
namespace {

using Renamings = absl::flat_hash_map<ConstantId, std::string>;

// Another importer's names may have what Twelf reserves.
std::string twelf_spelling(std::string_view name) {
  std::string result(name);
  for (char& c : result) {
    if (std::string_view(":.()[]{}%\"").find(c) != std::string_view::npos) c = '/';
  }
  return result == "->" || result == "<-" || result == "=" || result == "type" ? result + "'"
                                                                               : result;
}

Renamings choose_names(Graph& graph) {
  Environment& environment = graph.library().environment();
  const Signature& signature = environment.signature;
  const auto space_of = [&](ConstantId id) {
    return signature[id].role == Role::Predicate ? Namespace::Predicates : Namespace::Constants;
  };
  Renamings renamed;
  const auto rename = [&](ConstantId id) {
    if (signature[id].name == kNumerals)
      throw std::invalid_argument(
          "numerals of an earlier `%numerals` are used after a later one, and cannot be written "
          "there");
    if (renamed.contains(id)) return;
    const std::string stem = twelf_spelling(signature[id].name);
    std::string name = stem;
    for (int number = 1;
         environment.scope.lookup(name, space_of(id)).state != Binding::State::Undeclared;
         ++number) {
      name = fmt::format("{}'{}", stem, number);
    }
    environment.scope.bind(name, {Binding::State::Constant, id}, space_of(id));
    renamed.emplace(id, name);
  };
  absl::flat_hash_map<std::pair<std::string_view, Namespace>, ConstantId> visible;
  for (std::uint32_t i = 0; i < graph.library().size(); ++i) {
    const ConstantId id{i};
    for (const ConstantId used : graph.uses(id)) {
      if (visible[{signature[used].name, space_of(used)}] != used || signature[used].name == "_")
        rename(used);
    }
    const std::string_view name = signature[id].name;
    if (name.starts_with(kGoalPrefix)) continue;
    const bool makes_literals = domain_of_literals(name) || comparison_rule_named(name) != nullptr;
    if ((twelf_spelling(name) != name && !makes_literals) ||
        (environment.scope.reader_of(name) != ConstantId::None &&
         !is_law_of_comparison(signature, id)))
      rename(id);
    visible[{signature[id].name, space_of(id)}] = id;
  }
  return renamed;
}

std::string notes_of(const Environment& environment, const TermPrinter& printer, ConstantId id) {
  std::string text;
  const std::string name = printer.name_of(id);
  if (const Fixity fixity = printer.fixity_of(id);
      fixity.kind != Fixity::Kind::Nonfix &&
      !is_note_of_use(environment.signature, id, NoteKind::Fixity, fixity.text()))
    text += fmt::format("%{} {}.\n", fixity.text(), name);
  if (const std::string* names = environment.scope.note(id, NoteKind::Name))
    text += fmt::format("%name {} {}.\n", name, *names);
  if (const std::string* symbol = environment.scope.note(id, NoteKind::Smt);
      symbol != nullptr && !is_note_of_use(environment.signature, id, NoteKind::Smt, *symbol))
    text += fmt::format("%smt {} \"{}\".\n", name, *symbol);
  return text;
}

// Null if the term would be read back as itself.
const char* unwritable_literal(const Environment& environment, Term term) {
  const ConstantId head = environment.terms[term].constant();
  const TermSpan arguments = environment.terms[term].children();
  if (comparison_rule_named(environment.signature[head].name) != nullptr && arguments.size() > 2) {
    const bool has_literals = std::ranges::all_of(arguments.first(2), [&](Term side) {
      const Node node = environment.terms[head_normal(environment.signature, side)];
      return node.form == Form::Constant &&
             domain_of_literals(environment.signature[node.constant()].name);
    });
    return has_literals ? nullptr : "a comparison of operations, whose proof has no name";
  }
  const std::optional<Domain> domain = domain_of_literals(environment.signature[head].name);
  if (!domain && !operator_of(environment.signature, head)) return nullptr;
  const std::optional<DomainValue> value = DomainValues(environment.signature).of(term);
  if (!value) return nullptr;
  if (!domain) return "an operation on literals, which would be computed when it is read";
  const ConstantId reader =
      environment.scope.reader_of(word_for(*domain, value->numeral).value_or(""));
  return domain != Domain::Naturals && reader != ConstantId::None && reader != head
             ? "a literal that would be read as one of another domain"
             : nullptr;
}

// With a second name for each of its constants that will be used while shadowed.
std::string use_directive(const Environment& environment, const TermPrinter& printer,
                          ConstantId first, const UsedExtension& extension) {
  std::string text = fmt::format("%use {}.\n", extension.name);
  for (std::uint32_t i = 0; i < extension.constants; ++i) {
    const ConstantId id{index_of(first) + i};
    const std::string name = printer.name_of(id);
    const Constant& constant = environment.signature[id];
    if (name == constant.name) {
      text += notes_of(environment, printer, id);
      continue;
    }
    if (is_family(constant.role) && printer.fixity_of(id).kind == Fixity::Kind::Nonfix) {
      text += fmt::format("%abbrev {} = {}.\n", name, constant.name);
    } else {
      throw std::invalid_argument(fmt::format("`{}` of `%use {}` is used where it is shadowed",
                                              constant.name, extension.name));
    }
  }
  return text;
}

void require_no_numbers(const Environment& environment, ConstantId id, const StoredTerms& stored,
                        Subterms& subterms) {
  for (const Term term : subterms.list({stored.meaning.classifier, stored.body})) {
    const Node node = environment.terms[term];
    const bool is_constant = node.form == Form::Constant;
    const bool is_numerals =
        environment.signature[id].name == kNumerals ||
        (is_constant && domain_of_literals(environment.signature[node.constant()].name));
    if (const char* fault = is_constant ? unwritable_literal(environment, term) : nullptr)
      throw std::invalid_argument(
          fmt::format("`{}` has {}", environment.signature[id].name, fault));
    const auto is_number = [&](Term part) {
      return environment.terms[part].form >= Form::IntegerType;
    };
    if (!is_numerals &&
        (std::ranges::any_of(node.children(), is_number) ||
         (is_number(term) && (term == stored.meaning.classifier || term == stored.body)))) {
      throw std::invalid_argument(fmt::format(
          "`{}` has built-in numbers, which Twelf's syntax lacks", environment.signature[id].name));
    }
  }
}

}  // namespace

std::string export_twelf(Library& library) {
  Graph graph(library);
  const Environment& environment = library.environment();
  const Renamings renamed = choose_names(graph);
  PrintOptions options = kFaithful;
  options.renamed = &renamed;
  const TermPrinter printer(environment, options);
  Strictness strictness(environment.signature);
  Subterms subterms(environment.terms);
  std::string text;
  for (std::uint32_t i = 0; i < library.size(); ++i) {
    const ConstantId id{i};
    if (const std::optional<UsedExtension> extension = extension_at(environment.signature, id)) {
      text += use_directive(environment, printer, id, *extension);
      i += extension->constants - 1;
      continue;
    }
    const StoredTerms stored = library.terms_of(id);
    if (environment.signature[id].name.starts_with(kGoalPrefix)) continue;
    require_no_numbers(environment, id, stored, subterms);
    Style style = environment.scope.display(id).style;
    // Twelf takes a definition that is not strict only as an abbreviation.
    if ((style == Style::Plain || style == Style::Macro) && stored.meaning.body != Term::None &&
        !strictness.holds(id))
      style = Style::Abbreviation;
    text += print_declaration(environment, id, style, stored.body, stored.binder_names, options)
                .statement +
            "\n";
    text += notes_of(environment, printer, id);
  }
  const std::vector<ClaimRow>& claims = graph.claims();
  if (!claims.empty()) text += "\n% The library's claims, as they were written.\n";
  for (const ClaimRow& claim : claims) text += fmt::format("% {}: {}\n", claim.status, claim.text);
  return text;
}

}  // namespace lfdb::twelf
