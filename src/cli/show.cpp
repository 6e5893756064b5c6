#include "analysis/hidden_premises.h"
#include "audit/statement.h"
#include "cli/opened_library.h"
#include "print/declaration_printer.h"
#include "query/labels.h"
#include "store/graph.h"

namespace lfdb::cli {
namespace {

constexpr std::size_t kNodesShown = 20'000;

PrintedDeclaration printed(Library& library, ConstantId id, bool explicit_arguments,
                           bool backward = false) {
  const StoredTerms stored = library.terms_of(id);
  MacroFolder folder(library.environment());
  return print_declaration(library.environment(), id, library.environment().scope.display(id).style,
                           stored.body, stored.binder_names,
                           {.explicit_arguments = explicit_arguments,
                            .contract = !explicit_arguments,
                            .backward = backward,
                            .most_nodes = kNodesShown},
                           explicit_arguments ? nullptr : &folder);
}

Json as_json(Library& library, ConstantId id, bool explicit_arguments) {
  const PrintedDeclaration declaration = printed(library, id, explicit_arguments);
  Json result = declaration_json(library, id);
  result["type"] = declaration.classifier;
  result["body"] = declaration.body.empty() ? Json() : Json(declaration.body);
  result["text"] = declaration.statement;
  result["source"] = library.source_of(id);
  result["claims"] = Json::array();
  for (const ClaimRow& claim : claims_on(library, id))
    result["claims"].push_back(claim_json(claim));
  const std::string statement = Metatheorems(library).statement_of(id, claims_on(library, id));
  result["statement"] = statement.empty() ? Json() : Json(statement);
  result["clauses"] = Json::array();
  for (const ConstantId clause : library.environment().scope.clauses(id)) {
    result["clauses"].push_back(declaration_json(library, clause));
    result["clauses"].back()["text"] = printed(library, clause, explicit_arguments).statement;
  }
  return result;
}

std::uint32_t hidden_in(const Library& library, ConstantId id) {
  const Environment& environment = library.environment();
  return hidden_premises(environment.signature, id, environment.scope.display(id).implicit);
}

// The source says nothing of hidden premises, nor of what a search found.
std::string text_of(Library& library, ConstantId id, const Arguments& arguments) {
  const bool from_terms =
      arguments.has("explicit") || arguments.has("elaborated") || hidden_in(library, id) > 0;
  std::string source = from_terms ? "" : library.source_of(id);
  if (!source.empty() && !source.starts_with("%solve") && !source.starts_with("%define"))
    return source;
  return printed(library, id, arguments.has("explicit"),
                 !arguments.has("explicit") && is_written_backward(library, id))
      .statement;
}

Exit run_show(const Arguments& arguments) {
  OpenedLibrary opened(arguments);
  Library& library = opened.library;
  const ConstantId id = library.find(arguments.operands[0]);
  if (arguments.json()) {
    write_json(as_json(library, id, arguments.has("explicit")));
    return Exit::Success;
  }
  const Environment& environment = library.environment();
  const DeclarationRow row = library.declaration(id);
  line("{}\n", text_of(library, id, arguments));
  line("% {} with {}, at {}", role_name(environment.signature[id].role),
       count_of(environment.scope.display(id).implicit, "implicit argument"),
       place_text(row.file->path, row.line));
  if (const std::uint32_t hidden = hidden_in(library, id))
    line("% its source does not show {}", count_of(hidden, "premise"));
  line("% address {}", environment.signature[id].address.hex());
  if (const Fixity fixity = environment.scope.display(id).fixity;
      fixity.kind != Fixity::Kind::Nonfix)
    line("% {}", fixity.text());
  const std::vector<ClaimRow> claims = claims_on(library, id);
  for (const ClaimRow& claim : claims) line("% {} claim: {}", claim.status, claim.text);
  if (const std::string statement = Metatheorems(library).statement_of(id, claims);
      !statement.empty()) {
    line("% its %total claims that");
    write_statement(statement, "%   ");
  }
  const std::span<const ConstantId> clauses = environment.scope.clauses(id);
  if (!clauses.empty()) line("\n% {}:", count_of(clauses.size(), "clause"));
  for (const ConstantId clause : clauses) line("{}", text_of(library, clause, arguments));
  return Exit::Success;
}

}  // namespace

Command show_command() {
  return {"show",
          "NAME",
          1,
          1,
          "shows a declaration, by name or by a prefix of its hash, with its claims and clauses",
          "lfdb show plus --explicit",
          {{"explicit", "", "as the kernel checked it, with every argument"},
           {"elaborated", "", "as the kernel checked it, with implicit arguments hidden"}},
          run_show};
}

}  // namespace lfdb::cli
