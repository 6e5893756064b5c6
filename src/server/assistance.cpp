#include "server/assistance.h"

#include <fmt/format.h>

#include "assist/fill.h"
#include "assist/split.h"
#include "metatheory/modes.h"
#include "print/count.h"
#include "server/diagnostics.h"

namespace lfdb::server {
namespace {

constexpr std::size_t kLongestLabel = 60;
// Each costs a check.
constexpr std::size_t kMostFillsOffered = 2;
constexpr std::size_t kMostFillsTried = 5;

bool is_declaration(const View& view, const Outline::Statement& statement) {
  return &view.own().language() == &native_language() &&
         statement.sort <= Outline::Sort::Definition;
}

assist::OpenStatement open_statement(const View& view, Findings& findings,
                                     const Outline::Statement& statement) {
  return {findings.library().environment(), view.own().text(statement.span),
          [&findings, constants = findings.constants_before(view.own(), statement)](
              std::string_view name, Namespace space) {
            return findings.lookup(name, space, constants);
          }};
}

std::string as_label(const std::string& text) {
  const std::string start = fmt::format("{:.{}}", text, kLongestLabel);
  return start.size() == text.size() ? text : start + "…";
}

// The first occurrence of each variable whose type the text does not give.
std::vector<const Syntax*> untyped_variables(const assist::OpenStatement& statement) {
  std::vector<const Syntax*> found;
  std::map<std::string_view, const Syntax*> first;
  absl::flat_hash_set<std::string_view> typed;
  for (const Syntax* node : nodes_of(statement.parts())) {
    if (node->kind == Syntax::Kind::Ascription && node->first->kind == Syntax::Kind::Free) {
      typed.insert(node->first->name);
    } else if (node->kind == Syntax::Kind::Free) {
      const Syntax*& known = first[node->name];
      if (known == nullptr || node->span.begin < known->span.begin) known = node;
    } else if ((node->kind == Syntax::Kind::Pi || node->kind == Syntax::Kind::Lambda) &&
               !node->name.empty() && node->first->kind == Syntax::Kind::Hole &&
               node->first->name.data() == node->name.data()) {
      found.push_back(node);
    }
  }
  for (const auto& [name, node] : first) {
    if (!typed.contains(name)) found.push_back(node);
  }
  std::ranges::sort(found, {}, [&](const Syntax* node) { return statement.offset_of(*node); });
  return found;
}

std::string with_edits(std::string_view text, std::vector<assist::Replacement> edits) {
  std::ranges::sort(edits, std::greater(), [](const auto& edit) { return edit.span.begin; });
  std::string result(text);
  for (const auto& [span, replacement] : edits)
    result.replace(span.begin, span.end - span.begin, replacement);
  return result;
}

Json proof_action(const View& view, const std::string& title, const char* kind,
                  const assist::Replacement& edit) {
  const Json change = {{"range", view.range(view.file, edit.span)}, {"newText", edit.text}};
  return {{"title", title},
          {"kind", kind},
          {"edit", {{"changes", {{view.uris[view.file], Json::array({change})}}}}}};
}

Json split_actions(const View& view, assist::OpenStatement& open, Span whole, Span variable) {
  const Written& clause = open.parts()[0];
  const auto cases =
      clause.body == nullptr ? assist::split(open, variable.begin - whole.begin) : std::nullopt;
  if (!cases) return Json::array();
  const auto name_end =
      static_cast<std::uint32_t>(clause.name.data() + clause.name.size() - open.text.data());
  std::vector<std::string> clauses;
  for (assist::SplitCase one : *cases) {
    if (!is_anonymous(clause.name) && cases->size() > 1)
      one.edits.push_back({{name_end, name_end}, "/" + one.head});
    clauses.push_back(with_edits(open.text, std::move(one.edits)));
  }
  const std::string_view name = view.own().text(variable);
  const bool is_one_line = open.text.find('\n') == std::string_view::npos;
  return Json::array({proof_action(
      view,
      clauses.empty() ? fmt::format("Split `{}`: no constructor fits, so remove the clause", name)
                      : fmt::format("Split `{}` into {}", name, count_of(clauses.size(), "case")),
      "refactor.rewrite",
      {whole, fmt::format("{}", fmt::join(clauses, is_one_line ? "\n" : "\n\n"))})});
}

// Whether a check finds no fault with the edited statement but its other open goals. A `%mode` that
// comes after the clause reports for it.
bool is_accepted(const View& view, Draft& draft, Span whole, const assist::Replacement& edit,
                 const std::atomic<bool>& is_superseded) {
  const std::string& path = view.own().source().path();
  const auto source = Documents::source_of(path, with_edits(view.own().source().text(), {edit}));
  const auto diagnostics = draft.try_text(path, source->text(), is_superseded);
  whole.end += edit.text.size() - (edit.span.end - edit.span.begin);
  return diagnostics && std::ranges::none_of(*diagnostics, [&](const Diagnostic& diagnostic) {
           const std::string message = diagnostic.message();
           if (diagnostic.gravity == Gravity::Warning ||
               message.find(metatheory::kOpenGoal) != std::string::npos)
             return false;
           const Span span = span_of(diagnostic, *source);
           return (span.begin >= whole.begin && span.begin < whole.end) ||
                  (std::string_view(source->text()).substr(span.begin).starts_with("%mode") &&
                   std::ranges::count(draft.diagnostics(), message, &Diagnostic::message) == 0);
         });
}

Json fill_actions(const View& view, Draft& draft, assist::OpenStatement& open, Span whole,
                  Span hole, const std::atomic<bool>& is_superseded) {
  Findings& findings = *draft.findings();
  const auto modes_of = [&](ConstantId family) {
    return findings.metatheorems().modes_of(family, findings.graph().claims());
  };
  const std::vector<std::string> fills = assist::fills(open, hole.begin - whole.begin, modes_of);
  Json actions = Json::array();
  for (std::size_t i = 0;
       i < std::min(fills.size(), kMostFillsTried) && actions.size() < kMostFillsOffered; ++i) {
    const assist::Replacement edit{hole, fills[i]};
    if (is_accepted(view, draft, whole, edit, is_superseded))
      actions.push_back(
          proof_action(view, fmt::format("Fill with `{}`", as_label(edit.text)), "quickfix", edit));
  }
  if (!actions.empty()) actions[0]["isPreferred"] = true;
  return actions;
}

}  // namespace

Json inlay_hints(const View& view, Findings& findings, const Json& request,
                 const std::atomic<bool>& is_superseded) {
  const Source& source = view.own().source();
  const std::uint32_t begin = offset_of(source, request.at("range").at("start"), view.encoding);
  const std::uint32_t end = offset_of(source, request.at("range").at("end"), view.encoding);
  constexpr int kTypeHint = 1;
  Json hints = Json::array();
  for (const Outline::Statement& statement : view.own().outline().statements) {
    if (statement.span.end < begin || statement.span.begin > end ||
        !is_declaration(view, statement))
      continue;
    if (is_superseded) throw Superseded();
    assist::OpenStatement open = open_statement(view, findings, statement);
    for (const Syntax* variable : untyped_variables(open)) {
      const assist::Probed* token = open.at(open.offset_of(*variable));
      const auto after = static_cast<std::uint32_t>(
          statement.span.begin + open.offset_of(*variable) + variable->name.size());
      if (token == nullptr || after < begin || after > end) continue;
      const std::string type = open.print(token->classifier);
      hints.push_back({{"position", view.range(view.file, {after, after}).at("start")},
                       {"label", ": " + as_label(type)},
                       {"kind", kTypeHint},
                       {"tooltip", fmt::format("{} : {}", variable->name, type)}});
    }
  }
  return hints;
}

Json proof_actions(const View& view, Draft& draft, const Json& request,
                   const std::atomic<bool>& is_superseded) {
  const std::optional<Occurrence> at = view.occurrence_at(request.at("range").at("start"));
  if (!at) return Json::array();
  const Mention& mention = view.index[*at];
  const Outline::Statement& statement = view.own().statement_of(at->mention);
  if ((mention.kind != Mention::Kind::Hole && mention.kind != Mention::Kind::GlobalOrFree) ||
      !is_declaration(view, statement) || draft.findings() == nullptr)
    return Json::array();
  assist::OpenStatement open = open_statement(view, *draft.findings(), statement);
  if (!open.is_complete()) return Json::array();
  return mention.kind == Mention::Kind::Hole
             ? fill_actions(view, draft, open, statement.span, mention.span, is_superseded)
             : split_actions(view, open, statement.span, mention.span);
}

}  // namespace lfdb::server
