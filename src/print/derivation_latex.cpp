#include "print/derivation_latex.h"

#include <numeric>

#include <fmt/core.h>

#include "print/latex_text.h"
#include "source/source.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::size_t kPageWidth = 104;
constexpr std::size_t kPageHeight = 30;
constexpr std::size_t kJudgementWidth = 72;
constexpr std::size_t kRoomForRule = 12;
constexpr std::size_t kWidthOfName = 5;

// Breaks at a space if it can.
std::vector<std::string_view> broken(std::string_view text) {
  std::vector<std::string_view> lines;
  while (text.size() > kJudgementWidth) {
    std::size_t end = text.rfind(' ', kJudgementWidth);
    if (end == std::string_view::npos || end == 0) end = kJudgementWidth;
    while (end > 1 && continues_character(text[end])) --end;
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end + (text[end] == ' ' ? 1 : 0));
  }
  lines.push_back(text);
  return lines;
}

struct TextBox {
  explicit TextBox(std::string_view text) {
    for (const std::string_view line : broken(text)) {
      latex +=
          fmt::format("{}\\strut\\texttt{{{}}}", height++ == 0 ? "" : "\\\\\n", latex_text(line));
      width = std::max(width, line.size());
    }
    if (height > 1) latex = fmt::format("\\shortstack[l]{{{}}}", latex);
  }

  std::string latex;
  std::size_t width = 0;
  std::size_t height = 0;
};

std::string proof_tree(std::string_view text) {
  return fmt::format("\\begin{{prooftree}}\n{}\\end{{prooftree}}\n", text);
}

}  // namespace

void LatexDerivations::add(std::string_view title, const Derivation& derivation) {
  body_ += fmt::format("% {}\n{}", title, proof_tree(build(derivation).text));
  for (; !apart_.empty(); apart_.pop_back()) body_ += apart_.back();
}

LatexDerivations::Tree LatexDerivations::build(const Derivation& step) {
  constexpr std::array<const char*, 5> kInferences = {"Unary", "Binary", "Trinary", "Quaternary",
                                                      "Quinary"};
  guard_stack();
  std::vector<Tree> above;
  for (const Derivation& premise : step.premises) above.push_back(build(premise));
  const auto axiom = [&](const std::string& text, std::size_t width) {
    above.push_back({fmt::format("\\AxiomC{{{}}}\n", text), width, 1});
  };
  if (step.extent == Derivation::Extent::Repeated)
    axiom(fmt::format("$\\mathcal{{D}}_{{{}}}$", step.label), kWidthOfName);
  if (step.extent == Derivation::Extent::Cut) axiom("$\\vdots$", kWidthOfName);
  if (const TextBox note(step.justification()); note.width > 0) axiom(note.latex, note.width);
  if (above.empty()) axiom("", 0);

  const TextBox judgement(step.judgement());
  const auto total = [&] {
    return std::accumulate(above.begin(), above.end(), std::size_t{0},
                           [](std::size_t sum, const Tree& tree) { return sum + tree.width + 3; });
  };
  for (Tree& tree : above) {
    if (tree.height > 1 && tree.height + judgement.height > kPageHeight) set_apart(tree);
  }
  // A tree leans, so it may take the room of its conclusion beside that of its premises.
  const auto width = [&] {
    return std::max(total(), total() / 2 + judgement.width / 2) + kRoomForRule / 2;
  };
  while (width() > kPageWidth) {
    Tree& widest = *std::ranges::max_element(
        above, {}, [](const Tree& tree) { return tree.height > 1 ? tree.width : 0; });
    if (widest.height <= 1) break;
    set_apart(widest);
  }

  Tree result{.width = std::max(width(), judgement.width + kRoomForRule)};
  for (const Tree& tree : above) {
    result.text += tree.text;
    result.height = std::max(result.height, tree.height + judgement.height);
  }
  if (step.label != 0 && step.extent == Derivation::Extent::Whole)
    result.text += fmt::format("\\LeftLabel{{$\\mathcal{{D}}_{{{}}}$}}\n", step.label);
  result.text += fmt::format("\\RightLabel{{\\tiny({})}}\n\\{}InfC{{{}}}\n", latex_text(step.rule),
                             kInferences.at(above.size() - 1), judgement.latex);
  return result;
}

void LatexDerivations::set_apart(Tree& tree) {
  const std::string name = fmt::format("$\\mathcal{{E}}_{{{}}}$", ++parts_);
  apart_.push_back(fmt::format(
      "\\noindent\\begin{{minipage}}{{\\linewidth}}{} is\n{}\\end{{minipage}}\\medskip\n\n", name,
      proof_tree(tree.text)));
  tree = {fmt::format("\\AxiomC{{{}}}\n", name), kWidthOfName, 1};
}

std::string LatexDerivations::finish() const {
  return fmt::format(R"(\ifdefined\AxiomC \def\lfdbBegin{{}}\def\lfdbEnd{{}}\else
\def\lfdbBegin{{\documentclass{{article}}\usepackage[margin=1cm]{{geometry}}\usepackage{{bussproofs}}
  \pagestyle{{empty}}\begin{{document}}}}\def\lfdbEnd{{\end{{document}}}}\fi
\lfdbBegin
\begingroup\scriptsize
{}\endgroup
\lfdbEnd
)",
                     body_);
}

}  // namespace lfdb
