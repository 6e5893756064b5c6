#include "import/language.h"

namespace lfdb {

const Language* find_language(std::string_view name) {
  const auto found = std::ranges::find(languages(), name, &Language::name);
  return found == languages().end() ? nullptr : *found;
}

const Language* language_with_extension(const std::string& path) {
  const std::string extension = extension_of(path);
  for (const Language* language : languages()) {
    if (std::ranges::count(language->extensions(), extension) > 0) return language;
  }
  return nullptr;
}

const Language* language_that_recognises(std::string_view text) {
  for (const Language* language : languages()) {
    if (language->recognises(text)) return language;
  }
  return nullptr;
}

std::unique_ptr<Notation> foreign_notation(const Environment& environment) {
  for (const Language* language : languages()) {
    if (std::unique_ptr<Notation> notation = language->notation(environment)) return notation;
  }
  return nullptr;
}

std::string language_names(std::string_view separator) {
  std::string names;
  for (const Language* language : languages())
    names.append(names.empty() ? "" : separator).append(language->name());
  return names;
}

bool is_named_after_language(std::string_view oracle) {
  const Language* language = find_language(oracle);
  return language != nullptr && language->is_for_solvers();
}

bool is_solvers_proof(const Constant& constant) {
  return std::ranges::any_of(
      languages(), [&](const Language* language) { return language->is_proof(constant); });
}

}  // namespace lfdb
