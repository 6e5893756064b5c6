#include "print/derivation_printer.h"

#include <array>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lfdb {
namespace {

using Extent = Derivation::Extent;

std::string judgement_text(const Derivation& step) {
  return fmt::format("{}{}⊢ {} {}{}{}", step.binding, step.binding.empty() ? "" : " ", step.term,
                     step.arrow, step.classifier.empty() ? "" : " ", step.classifier);
}

std::string justification(const Derivation& step) {
  if (!step.guard.empty()) return "guarded by " + step.guard;
  return step.verdict.empty() ? "" : fmt::format("verdict #{}: {}", step.verdict_id, step.verdict);
}

void append_text(const Derivation& step, const std::string& first, const std::string& indent,
                 std::string& out) {
  out += fmt::format("{}({}) {}", first, step.rule, judgement_text(step));
  if (step.label != 0)
    out += fmt::format("  [{}{}]", step.extent == Extent::Repeated ? "see " : "", step.label);
  out += step.extent == Extent::Cut ? "  [⋮]\n" : "\n";
  if (const std::string note = justification(step); !note.empty()) {
    out += fmt::format("{}{}{}\n", indent, step.premises.empty() ? "  " : "│ ", note);
  }
  for (const Derivation& premise : step.premises) {
    const bool last = &premise == &step.premises.back();
    append_text(premise, indent + (last ? "└─" : "├─"), indent + (last ? "  " : "│ "), out);
  }
}

// For text mode. With LuaLaTeX or XeLaTeX, other characters need no escape.
std::string latex(const std::string& text) {
  return absl::StrReplaceAll(text, {{"\\", "\\char92{}"},
                                    {"{", "\\char123{}"},
                                    {"}", "\\char125{}"},
                                    {"^", "\\char94{}"},
                                    {"~", "\\char126{}"},
                                    {"$", "\\$"},
                                    {"&", "\\&"},
                                    {"#", "\\#"},
                                    {"%", "\\%"},
                                    {"_", "\\_"},
                                    {"·", "$\\cdot$"},
                                    {"…", "$\\ldots$"},
                                    {"⊢", "$\\vdash$"},
                                    {"⇒", "$\\Rightarrow$"},
                                    {"⇐", "$\\Leftarrow$"}});
}

void append_latex(const Derivation& step, std::string& out) {
  constexpr std::array<const char*, 5> kInferences = {"Unary", "Binary", "Trinary", "Quaternary",
                                                      "Quinary"};
  std::size_t above = step.premises.size();
  for (const Derivation& premise : step.premises) append_latex(premise, out);
  const auto axiom = [&](const std::string& text) {
    out += fmt::format("\\AxiomC{{{}}}\n", text);
    ++above;
  };
  if (step.extent == Extent::Repeated) axiom(fmt::format("$\\mathcal{{D}}_{{{}}}$", step.label));
  if (step.extent == Extent::Cut) axiom("$\\vdots$");
  if (const std::string note = justification(step); !note.empty())
    axiom("\\texttt{" + latex(note) + "}");
  if (above == 0) axiom("");
  if (step.label != 0 && step.extent == Extent::Whole)
    out += fmt::format("\\LeftLabel{{$\\mathcal{{D}}_{{{}}}$}}\n", step.label);
  out += fmt::format("\\RightLabel{{\\scriptsize({})}}\n\\{}InfC{{\\texttt{{{}}}}}\n",
                     latex(step.rule), kInferences.at(above - 1), latex(judgement_text(step)));
}

}  // namespace

std::string derivation_text(const Derivation& derivation) {
  std::string out;
  append_text(derivation, "", "", out);
  return out;
}

nlohmann::ordered_json derivation_json(const Derivation& derivation) {
  nlohmann::ordered_json result = {{"rule", derivation.rule},
                                   {"judgement", judgement_text(derivation)},
                                   {"term", derivation.term}};
  if (!derivation.classifier.empty()) result["classifier"] = derivation.classifier;
  if (!derivation.binding.empty()) result["binds"] = derivation.binding;
  if (!derivation.guard.empty()) result["guard"] = derivation.guard;
  if (!derivation.verdict.empty()) result["verdict"] = derivation.verdict_id;
  if (derivation.label != 0)
    result[derivation.extent == Extent::Repeated ? "see" : "label"] = derivation.label;
  if (derivation.extent == Extent::Cut) result["cut"] = true;
  nlohmann::ordered_json& premises = result["premises"] = nlohmann::ordered_json::array();
  for (const Derivation& premise : derivation.premises)
    premises.push_back(derivation_json(premise));
  return result;
}

std::string derivation_latex(const Derivation& derivation) {
  std::string out = "\\begin{prooftree}\n";
  append_latex(derivation, out);
  return out + "\\end{prooftree}\n";
}

}  // namespace lfdb
