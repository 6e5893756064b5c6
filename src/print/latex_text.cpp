#include "print/latex_text.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include "source/source.h"

namespace lfdb {
namespace {

const absl::flat_hash_map<std::string_view, std::string_view>& symbol_names() {
  static const absl::flat_hash_map<std::string_view, std::string_view> names = {
      {"α", "alpha"},
      {"β", "beta"},
      {"γ", "gamma"},
      {"δ", "delta"},
      {"ε", "varepsilon"},
      {"ζ", "zeta"},
      {"η", "eta"},
      {"θ", "theta"},
      {"ι", "iota"},
      {"κ", "kappa"},
      {"λ", "lambda"},
      {"μ", "mu"},
      {"ν", "nu"},
      {"ξ", "xi"},
      {"π", "pi"},
      {"ρ", "rho"},
      {"σ", "sigma"},
      {"τ", "tau"},
      {"υ", "upsilon"},
      {"φ", "varphi"},
      {"χ", "chi"},
      {"ψ", "psi"},
      {"ω", "omega"},
      {"Γ", "Gamma"},
      {"Δ", "Delta"},
      {"Θ", "Theta"},
      {"Λ", "Lambda"},
      {"Ξ", "Xi"},
      {"Π", "Pi"},
      {"Σ", "Sigma"},
      {"Φ", "Phi"},
      {"Ψ", "Psi"},
      {"Ω", "Omega"},
      {"·", "cdot"},
      {"…", "ldots"},
      {"⊢", "vdash"},
      {"⊨", "models"},
      {"⇒", "Rightarrow"},
      {"⇐", "Leftarrow"},
      {"⇔", "Leftrightarrow"},
      {"→", "rightarrow"},
      {"←", "leftarrow"},
      {"↔", "leftrightarrow"},
      {"↦", "mapsto"},
      {"⇓", "Downarrow"},
      {"∀", "forall"},
      {"∃", "exists"},
      {"¬", "neg"},
      {"∧", "wedge"},
      {"∨", "vee"},
      {"⊃", "supset"},
      {"⊂", "subset"},
      {"⊆", "subseteq"},
      {"∈", "in"},
      {"∪", "cup"},
      {"∩", "cap"},
      {"∅", "emptyset"},
      {"⊤", "top"},
      {"⊥", "bot"},
      {"≤", "leq"},
      {"≥", "geq"},
      {"≠", "neq"},
      {"≡", "equiv"},
      {"≈", "approx"},
      {"×", "times"},
      {"⊗", "otimes"},
      {"⊕", "oplus"},
      {"∘", "circ"},
      {"◇", "diamond"},
      {"⟨", "langle"},
      {"⟩", "rangle"},
      {"∞", "infty"},
      {"′", "prime"}};
  return names;
}

std::uint32_t code_point(std::string_view character) {
  std::uint32_t code = static_cast<unsigned char>(character[0]) &
                       (0x7fU >> (character.size() == 1 ? 0 : character.size()));
  for (const char byte : character.substr(1)) code = code << 6 | (byte & 0x3f);
  return code;
}

std::string latex_character(std::string_view character) {
  const std::uint32_t code = code_point(character);
  if (const auto found = symbol_names().find(character); found != symbol_names().end())
    return fmt::format("$\\{}$", found->second);
  if (code >= U'₀' && code <= U'₉') return fmt::format("$_{}$", code - U'₀');
  if (code < ' ' || code > '~') return fmt::format(R"($\langle${{\tiny U+{:04X}}}$\rangle$)", code);
  // The backquote would form ligatures.
  const bool is_special =
      std::string_view("\\{}^~$&#%_`").find(character) != std::string_view::npos;
  return is_special ? fmt::format("\\char{}{{}}", code) : std::string(character);
}

}  // namespace

std::string latex_text(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    std::size_t size = 1;
    while (size < text.size() && size < 4 && continues_character(text[size])) ++size;
    result += latex_character(text.substr(0, size));
    text.remove_prefix(size);
  }
  return result;
}

}  // namespace lfdb
