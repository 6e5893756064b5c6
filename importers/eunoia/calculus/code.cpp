#include "eunoia/calculus/code.h"

#include "term/limits.h"

namespace lfdb::eunoia {

void require_eunoia(Symbols& symbols, Term term) {
  if ((symbols.traits(term) & Symbols::kForeign) != 0)
    throw Undecided("a term has a variable of LF, an opaque theorem or a constant without a sort");
}

Code::Label Code::compile(Term term) {
  if (const auto found = labels_.find(term); found != labels_.end()) {
    Instruction& known = instructions_[found->second];
    if (known.count > 0 && known.shared_at == kUnshared) known.shared_at = places_++;
    return found->second;
  }
  guard_stack();
  const Instruction instruction = translate(term);
  instructions_.push_back(instruction);
  return labels_[term] = static_cast<Label>(instructions_.size() - 1);
}

Code::Instruction Code::translate(Term term) {
  using Kind = Instruction::Kind;
  require_eunoia(symbols_, term);
  if (symbols_.is_value(term)) return {Kind::Value, Word::None, index_of(term)};
  const Node node = symbols_.terms()[term];
  const Word word = symbols_.word(node);
  if (is_parameter(word)) return {Kind::Parameter, word, places_++};
  if (is_operator(word)) return with_operands({Kind::Operate, word}, node.children());
  if (is_in(word, Word::Apply, Word::Var))
    return with_operands({Kind::Build, word, node.head}, node.children());
  if (word != Word::Call) return {Kind::Stuck};
  const Node callee = symbols_.terms()[node.first[0]];
  const bool is_recursive = symbols_.word(callee) == Word::Itself;
  if (is_recursive && itself_ == ConstantId::None) return {Kind::Stuck};
  if (!is_recursive && (callee.form != Form::Constant || callee.arity > 0))
    throw Undecided("a call names no program");
  return with_operands({Kind::Call, word, is_recursive ? index_of(itself_) : callee.head},
                       symbols_.items(node.body()));
}

Code::Instruction Code::with_operands(Instruction instruction, TermSpan parts) {
  std::vector<Label> labels;
  for (const Term part : parts) labels.push_back(compile(part));
  instruction.first = static_cast<std::uint32_t>(operands_.size());
  instruction.count = static_cast<std::uint32_t>(labels.size());
  operands_.insert(operands_.end(), labels.begin(), labels.end());
  return instruction;
}

}  // namespace lfdb::eunoia
