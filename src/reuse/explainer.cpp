#include "reuse/explainer.h"

#include <fmt/core.h>

namespace lfdb::reuse {

Explainer::Explainer(Database& database, const std::string& library, const std::string& checker) {
  const std::optional<LibraryRow> row = find_library(database, library);
  if (!row || !row->snapshot) return;
  other_checker_ = snapshots_of(database, row->id).front().checker != checker;
  before_ = std::make_unique<Library>(database, *row);
  for (const DeclarationRow& declaration : before_->declarations()) {
    const ConstantId id = before_->constant_of(declaration);
    by_wording_.try_emplace(declaration.wording, id);
    const Constant& constant = before_->environment().signature[id];
    if (constant.role != Role::Predicate) by_name_[constant.name].push_back(id);
  }
}

std::string Explainer::reason(const CheckedRecord& record, std::span<const Observation> observed,
                              const Environment& now) const {
  const auto same_text = by_wording_.find(record.wording);
  if (same_text == by_wording_.end()) {
    const auto namesakes = by_name_.find(record.declared.name);
    if (namesakes == by_name_.end()) return "it is new";
    return namesakes->second.size() == 1 ? "its text changed" : "it is new, or its text changed";
  }
  if (other_checker_) return "another version of lfdb checked it";
  for (const auto& [kind, name] : observed) {
    if (kind != Observation::Kind::Name) continue;
    if (std::string text =
            difference(std::string(name), now.scope.lookup(name), same_text->second, now);
        !text.empty())
      return text;
  }
  return "the notation or the settings around it changed";
}

// Between what `name` meant to `user` in the snapshot and what it means now.
std::string Explainer::difference(const std::string& name, Binding binding, ConstantId user,
                                  const Environment& now) const {
  ConstantId old = ConstantId::None;
  if (const auto found = by_name_.find(name); found != by_name_.end()) {
    const auto after = std::ranges::lower_bound(found->second, user);
    if (after != found->second.begin()) old = *std::prev(after);
  }
  if (binding.state != Binding::State::Constant) {
    return old == ConstantId::None ? "" : fmt::format("`{}` is no longer declared", name);
  }
  if (old == ConstantId::None) return fmt::format("`{}` is now declared", name);
  const Environment& then = before_->environment();
  const Address& address = then.signature[old].address;
  if (address != now.signature[binding.id].address) {
    return now.signature.find(address) == ConstantId::None
               ? fmt::format("`{}` changed", name)
               : fmt::format("`{}` is now shadowed", name);
  }
  const Display& was = then.scope.display(old);
  const Display& is = now.scope.display(binding.id);
  if (was.implicit != is.implicit)
    return fmt::format("the implicit arguments of `{}` changed", name);
  return was.fixity.text() == is.fixity.text() ? ""
                                               : fmt::format("the fixity of `{}` changed", name);
}

const char* Explainer::changed_conditions(const Conditions& conditions) {
  const auto has = [&](Observation::Kind kind) {
    return std::ranges::find(conditions.observations, kind, &Observation::kind) !=
           conditions.observations.end();
  };
  if (!has(Observation::Kind::Binding)) return "a clause that its search could try changed";
  if (has(Observation::Kind::Clauses))
    return "its oracle changed, or a clause that the oracle could try";
  if (has(Observation::Kind::Mapping) || has(Observation::Kind::NoMapping))
    return "its oracle changed, or an SMT mapping that the oracle read";
  return "its oracle changed";
}

}  // namespace lfdb::reuse
