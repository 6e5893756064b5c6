#include "import/scope.h"

#include <array>
#include <charconv>
#include <stdexcept>

#include <absl/strings/str_split.h>

namespace lfdb {
namespace {

constexpr std::array<std::string_view, 6> kFixityWords = {
    "nonfix", "prefix", "postfix", "infix left", "infix right", "infix none"};

}  // namespace

std::string Fixity::text() const {
  return std::string(kFixityWords.at(static_cast<std::size_t>(kind))) + " " +
         std::to_string(precedence);
}

std::optional<Fixity> Fixity::parse(std::string_view text) {
  const std::size_t space = text.rfind(' ');
  const auto* word = std::ranges::find(kFixityWords, text.substr(0, space));
  if (space == std::string_view::npos || word == kFixityWords.end()) return std::nullopt;
  Fixity fixity{static_cast<Kind>(word - kFixityWords.begin())};
  const auto [end, error] =
      std::from_chars(text.begin() + space + 1, text.end(), fixity.precedence);
  if (error != std::errc() || end != text.end() || fixity.precedence > kMaxPrecedence) {
    return std::nullopt;
  }
  return fixity;
}

std::string DefaultOracle::text(const Signature& signature) const {
  std::string result = builtin;
  for (const ConstantId argument : arguments) result += " " + signature[argument].address.hex();
  return result;
}

DefaultOracle DefaultOracle::parse(std::string_view text, const Signature& signature) {
  const std::vector<std::string> words = absl::StrSplit(std::string(text), ' ');
  DefaultOracle result{words.front(), {}};
  for (const std::string& word : std::span(words).subspan(1)) {
    result.arguments.push_back(signature.find(Address::from_hex(word).value_or(Address{})));
    if (result.arguments.back() == ConstantId::None) {
      throw std::invalid_argument("a default oracle names an unknown constant");
    }
  }
  return result;
}

std::string_view note_kind_name(NoteKind kind) {
  constexpr std::array<std::string_view, 8> kNames = {"fixity", "name", "deterministic", "oracle",
                                                      "smt",    "code", "open",          "steps"};
  return kNames.at(static_cast<std::size_t>(kind));
}

Binding Scope::lookup(std::string_view name, Namespace space) const {
  const Table& table = space == Namespace::Constants ? constants_ : predicates_;
  const auto found = table.find(name);
  const Binding binding = found == table.end() ? Binding{} : found->second;
  if (observer_ != nullptr) observer_->on_name(observation_of(name, space), binding.id);
  return binding;
}

ConstantId Scope::reader_of(std::string_view word) const {
  for (const std::string_view name : constants_that_read(word)) {
    if (const ConstantId id = lookup(name).id; id != ConstantId::None) return id;
  }
  return ConstantId::None;
}

Binding Scope::bind(std::string_view name, Binding binding, Namespace space) {
  Table& table = space == Namespace::Constants ? constants_ : predicates_;
  const auto entry = table.lazy_emplace(
      name, [&](const auto& construct) { construct(names_.copy(name), Binding{}); });
  // A block or a failure hides the constant, and the next constant still shadows it.
  if (binding.state != Binding::State::Constant && entry->second.state == Binding::State::Constant)
    hidden_[entry->first] = entry->second.id;
  return std::exchange(entry->second, binding);
}

std::vector<std::string_view> Scope::names(Namespace space) const {
  tell_other();
  std::vector<std::string_view> result;
  for (const auto& [name, binding] : space == Namespace::Constants ? constants_ : predicates_) {
    if (binding.state == Binding::State::Constant) result.push_back(name);
  }
  return result;
}

void Scope::declare_unnamed(ConstantId id, Display display) {
  displays_.resize(index_of(id));
  relatives_.resize(index_of(id));
  displays_.push_back(display);
  relatives_.emplace_back();
}

void Scope::declare(ConstantId id, const Constant& constant, Display display, ConstantId family) {
  declare_unnamed(id, display);
  const Binding before =
      bind(constant.name, {Binding::State::Constant, id},
           constant.role == Role::Predicate ? Namespace::Predicates : Namespace::Constants);
  ConstantId shadowed = before.id;
  if (before.state == Binding::State::Block || before.state == Binding::State::Failed) {
    if (const auto found = hidden_.find(constant.name); found != hidden_.end())
      shadowed = found->second;
  }
  relatives_.back() = {
      shadowed == ConstantId::None ? id : relatives_[index_of(shadowed)].first_namesake, shadowed,
      family};
  if (family != ConstantId::None) clauses_[family].push_back(id);
}

std::span<const ConstantId> Scope::clauses(ConstantId family) const {
  tell(Observation::Kind::Clauses, family);
  const auto found = clauses_.find(family);
  if (found == clauses_.end()) return {};
  return found->second;
}

void Scope::add_note(ConstantId id, NoteKind kind, std::string value) {
  if (kind == NoteKind::Fixity) {
    displays_[index_of(id)].fixity = Fixity::parse(value).value_or(Fixity{});
  }
  notes_[id].push_back({kind, std::move(value), note_count_++});
}

std::span<const Note> Scope::notes(ConstantId id) const {
  tell_other();
  const auto found = notes_.find(id);
  if (found == notes_.end()) return {};
  return found->second;
}

const std::string* Scope::note(ConstantId id, NoteKind kind) const {
  using Kind = Observation::Kind;
  constexpr std::array kObserved = {Kind::Notation, Kind::Naming,  Kind::Clauses,
                                    Kind::Default,  Kind::Mapping, Kind::Default};
  tell(kObserved.at(static_cast<std::size_t>(kind)), id);
  const Watch told(*this, nullptr);
  const std::string* last = nullptr;
  for (const Note& note : notes(id)) {
    if (note.kind == kind) last = &note.value;
  }
  return last;
}

}  // namespace lfdb
