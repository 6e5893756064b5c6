#include "server/code_actions.h"

#include "server/assistance.h"
#include "server/diagnostics.h"

namespace lfdb::server {
namespace {

// Asking for `refactor` is asking for `refactor.rewrite` too.
bool is_asked_for(const std::string& kind, const Json& request) {
  const Json::json_pointer only("/context/only");
  if (!request.contains(only) || !request.at(only).is_array() || request.at(only).empty())
    return true;
  return std::any_of(request.at(only).begin(), request.at(only).end(), [&](const Json& asked) {
    const std::string prefix = asked;
    return prefix.empty() || kind == prefix || kind.starts_with(prefix + ".");
  });
}

}  // namespace

Json code_actions(const View& view, Draft& draft, const Json& request, bool as_commands,
                  const std::atomic<bool>& is_superseded) {
  Json actions = Json::array();
  if (!is_asked_for("quickfix", request) && !is_asked_for("refactor.rewrite", request))
    return actions;
  const auto offer = [&](Json found) {
    if (is_superseded) throw Superseded();
    for (Json& action : found) {
      if (!is_asked_for(action.value("kind", ""), request)) continue;
      if (as_commands)
        action.update({{"command", kApplyFix}, {"arguments", Json::array({action["edit"]})}});
      actions.push_back(std::move(action));
    }
  };
  std::vector<Diagnostic> own = draft.diagnostics();
  std::erase_if(own, [&](const Diagnostic& diagnostic) {
    return diagnostic.file != view.own().source().path();
  });
  offer(quick_fixes(view, own, request));
  if (draft.findings() != nullptr) offer(proof_actions(view, draft, request, is_superseded));
  return actions;
}

}  // namespace lfdb::server
