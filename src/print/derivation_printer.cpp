#include "print/derivation_printer.h"

#include <array>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lfdb {
namespace {

using Extent = Derivation::Extent;

void append_text(const Derivation& step, const std::string& first, const std::string& indent,
                 std::string& out) {
  out += fmt::format("{}({}) {}", first, step.rule, step.judgement());
  if (step.label != 0)
    out += fmt::format("  [{}{}]", step.extent == Extent::Repeated ? "see " : "", step.label);
  out += step.extent == Extent::Cut ? "  [⋮]\n" : "\n";
  if (const std::string note = step.justification(); !note.empty()) {
    out += fmt::format("{}{}{}\n", indent, step.premises.empty() ? "  " : "│ ", note);
  }
  for (const Derivation& premise : step.premises) {
    const bool last = &premise == &step.premises.back();
    append_text(premise, indent + (last ? "└─" : "├─"), indent + (last ? "  " : "│ "), out);
  }
}

}  // namespace

std::string Derivation::judgement() const {
  return fmt::format("{}{}⊢ {} {}{}{}", binding, binding.empty() ? "" : " ", term, arrow,
                     classifier.empty() ? "" : " ", classifier);
}

std::string Derivation::justification() const {
  if (!guard.empty()) return "guarded by " + guard;
  return verdict.empty() ? "" : fmt::format("verdict #{}: {}", verdict_id, verdict);
}

std::string derivation_text(const Derivation& derivation) {
  std::string out;
  append_text(derivation, "", "", out);
  return out;
}

nlohmann::ordered_json derivation_json(const Derivation& derivation) {
  nlohmann::ordered_json result = {
      {"rule", derivation.rule}, {"judgement", derivation.judgement()}, {"term", derivation.term}};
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

}  // namespace lfdb
