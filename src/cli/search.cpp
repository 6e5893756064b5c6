#include "cli/check_output.h"
#include "cli/opened_library.h"
#include "elab/type_pattern.h"
#include "import/language.h"
#include "print/declaration_printer.h"
#include "query/labels.h"
#include "query/reach.h"
#include "store/graph.h"

namespace lfdb::cli {
namespace {

// Those that mention `id`, themselves or through definitions. In source order.
std::vector<ConstantId> users_through_definitions(Graph& graph, ConstantId id) {
  const Signature& signature = graph.library().environment().signature;
  std::vector<ConstantId> users = Reach({&id, 1}, [&](ConstantId from) {
                                    return from == id || is_transparent(signature[from].role)
                                               ? graph.users(from)
                                               : std::vector<ConstantId>{};
                                  }).order();
  std::ranges::sort(users);
  return users;
}

void keep_common(std::vector<ConstantId>& chosen, const std::vector<ConstantId>& sorted) {
  std::erase_if(chosen, [&](ConstantId id) { return !std::ranges::binary_search(sorted, id); });
}

void keep_matching(std::vector<ConstantId>& chosen, const Source& text, Graph& graph,
                   const Arguments& arguments) {
  const Environment& environment = graph.library().environment();
  Arena arena;
  NoWitnesses witnesses;
  Elaborator elaborator(environment, witnesses);
  Syntax* syntax = native_language().parse_term(text.text(), {}, environment.scope, arena, {});
  TypePattern pattern(elaborator, syntax, arguments.has("rigid"));
  const bool anywhere =
      arguments.has("anywhere") || !is_family(environment.signature[pattern.head()].role);
  if (anywhere && pattern.has_premises())
    throw Problem(syntax->span, "--anywhere takes a pattern without premises");
  keep_common(chosen, users_through_definitions(graph, pattern.head()));
  std::erase_if(chosen, [&](ConstantId id) {
    const Term classifier = environment.signature.classifier(id);
    return !(anywhere ? pattern.matches_anywhere(classifier)
                      : pattern.matches_conclusion(classifier));
  });
}

std::string type_of(Library& library, ConstantId id, bool backward = false) {
  return print_classifier(library.environment(), id, library.terms_of(id).binder_names, backward);
}

Exit run_search(const Arguments& arguments) {
  if (arguments.operands.empty() && !arguments.has("name") && !arguments.has("mentions")) {
    throw InputError("give a pattern, --name or --mentions; see `lfdb search --help`");
  }
  OpenedLibrary opened(arguments);
  Library& library = opened.library;
  const Environment& environment = library.environment();
  Graph graph(library);
  const std::string name = arguments.value("name");
  std::vector<ConstantId> chosen;
  for (std::uint32_t i = 0; i < library.size(); ++i) {
    if (matches(name, environment.signature[ConstantId{i}].name)) chosen.push_back(ConstantId{i});
  }
  for (const std::string& used : arguments.values("mentions"))
    keep_common(chosen, graph.users(library.find(used)));
  if (!arguments.operands.empty()) {
    const Source text("<pattern>", repair_utf8(arguments.operands[0]));
    try {
      keep_matching(chosen, text, graph, arguments);
    } catch (const Problem& problem) {
      return write_problem(problem, text, environment, arguments.json());
    }
  }
  chosen.resize(std::min<std::size_t>(chosen.size(), arguments.number("limit", SIZE_MAX)));
  Json found = Json::array();
  for (const ConstantId id : chosen) {
    if (arguments.json()) {
      found.emplace_back(declaration_json(library, id))["type"] = type_of(library, id);
    } else {
      const DeclarationRow row = library.declaration(id);
      line("{} : {}.  % {}", environment.signature[id].name,
           type_of(library, id, is_written_backward(library, id)),
           place_text(row.file->path, row.line));
    }
  }
  if (arguments.json()) write_json(found);
  return Exit::Success;
}

}  // namespace

Command search_command() {
  return {"search",
          "[PATTERN]",
          0,
          1,
          "finds declarations by the shape of their type, by name, or by what they mention",
          "lfdb search 'plus _ z _' --mentions s",
          {{"anywhere", "", "match any part of a type, not just its conclusion"},
           {"rigid", "", "do not instantiate a declaration's own variables"},
           {"name", "PATTERN", "only with such a name: a part of it, or all of it with * and ?"},
           {"mentions", "NAME", "only those that use this constant; may be repeated"},
           {"limit", "N", "show only the first N"}},
          run_search};
}

}  // namespace lfdb::cli
