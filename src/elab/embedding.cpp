// Kernel terms as the evaluator's expressions.
#include "analysis/binders.h"
#include "elab/evaluator.h"
#include "term/limits.h"

namespace lfdb {

class Embedding {
 public:
  Embedding(Evaluator& evaluator, Arena& arena)
      : evaluator_(evaluator), arena_(arena), terms_(evaluator.signature().terms()) {}

  // A plain lock is a binder here but not in the kernel, so the indices beneath it must be raised.
  Value* embed(Term term) {
    if (const auto found = done_.find({term, epoch_}); found != done_.end()) return found->second;
    guard_stack();
    Value* result = convert(term, terms_[term]);
    return done_[{term, epoch_}] = result;
  }

 private:
  Value* convert(Term term, const Node& node) {
    switch (node.form) {
      case Form::Type:
        return evaluator_.type();
      case Form::Pi:
        return pi_chain(term);
      case Form::Lambda:
        if (Value* variable = contracted(term)) return variable;
        return make(Tag::Lambda, 0, {under(false, node.body())});
      case Form::Constant:
        return Evaluator::build(arena_, Tag::Constant, node.head, embed_all(node.children()));
      case Form::Variable:
        return Evaluator::build(arena_, Tag::Index, index(node.head), embed_all(node.children()));
      case Form::Lock:
      case Form::WitnessLock:
        return lock(node);
      case Form::Unlock:
        return evaluator_.key();
      case Form::WitnessUnlock:
        return embed(node.subject());
      default:
        Value* leaf = make(Tag::Leaf, static_cast<std::uint32_t>(node.form), {});
        if (is_literal(node.form)) leaf->name = arena_.make(arena_.copy(terms_.numeral(term)));
        return leaf;
    }
  }

  Value* pi_chain(Term term) {
    const std::vector<bool> dependent = dependent_binders(terms_, term);
    const Frame frame(*this);
    std::vector<Value*> domains;
    for (; domains.size() < dependent.size(); term = terms_[term].body()) {
      domains.push_back(embed(terms_[term].domain()));
      enter(false);
    }
    Value* result = embed(term);
    for (std::size_t i = domains.size(); i-- > 0;) {
      result = make(Tag::Pi, 0, {domains[i], result});
      if (dependent[i]) result->flags |= Value::kDependent;
    }
    return result;
  }

  Value* lock(const Node& node) {
    const bool plain = node.form == Form::Lock;
    Value* body = under(plain, node.body());
    Value* result = nullptr;
    if (is_family_term(node.body())) {
      const Values condition = embed_all(node.children().first(node.arity - 1));
      result =
          make(Tag::Pi, 0, {Evaluator::build(arena_, Tag::Condition, node.head, condition), body});
    } else {
      result = make(Tag::Lambda, 0, {body});
    }
    result->flags |= plain ? Value::kSealed : Value::kDependent;
    return result;
  }

  bool is_family_term(Term term) const {
    Node node = terms_[term];
    while (is_lock(node.form)) node = terms_[node.body()];
    if (node.form == Form::Constant) return is_family(evaluator_.signature()[node.constant()].role);
    return node.form == Form::Pi || node.form == Form::IntegerType ||
           node.form == Form::RationalType;
  }

  // F, if `term` is its eta-expansion [x1] … [xn] F x1 … xn; else null. That saves unification
  // from going under the lambdas.
  Value* contracted(Term term) {
    std::uint32_t bound = 0;
    for (; terms_[term].form == Form::Lambda; term = terms_[term].body()) {
      if (++bound > kLongestContraction) return nullptr;
    }
    const Node root = terms_[term];
    if (root.form != Form::Variable || root.head < bound || root.arity != bound) return nullptr;
    for (std::uint32_t i = 0; i < bound; ++i) {
      const Node argument = terms_[root.first[i]];
      if (argument.form != Form::Variable || argument.arity != 0 ||
          argument.head != bound - 1 - i) {
        return nullptr;
      }
    }
    return make(Tag::Index, index(root.head - bound), {});
  }

  Value* under(bool key, Term body) {
    const Frame frame(*this);
    enter(key);
    return embed(body);
  }

  void enter(bool key) {
    if (key) {
      keys_.push_back(depth_);
    } else {
      ++depth_;
    }
    if (!keys_.empty())
      epoch_ = epochs_.try_emplace({epoch_, key}, epochs_.size() + 1).first->second;
  }

  // A kernel index, raised by the number of plain locks between its binder and here.
  std::uint32_t index(std::uint32_t kernel_index) const {
    if (kernel_index >= depth_) return kernel_index + static_cast<std::uint32_t>(keys_.size());
    const auto inside = std::ranges::lower_bound(keys_, depth_ - kernel_index);
    return kernel_index + static_cast<std::uint32_t>(keys_.end() - inside);
  }

  Values embed_all(TermSpan terms) {
    const std::span<Value*> items = arena_.array<Value*>(terms.size());
    for (std::size_t i = 0; i < terms.size(); ++i) items[i] = embed(terms[i]);
    return items;
  }

  Value* make(Tag tag, std::uint32_t id, std::initializer_list<Value*> items) {
    return Evaluator::build(arena_, tag, id, arena_.copy(Values(items.begin(), items.size())));
  }

  struct Frame {
    explicit Frame(Embedding& embedding)
        : owner(embedding),
          keys(embedding.keys_.size()),
          depth(embedding.depth_),
          epoch(embedding.epoch_) {}
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame() {
      owner.keys_.resize(keys);
      owner.depth_ = depth;
      owner.epoch_ = epoch;
    }
    Embedding& owner;
    std::size_t keys;
    std::uint32_t depth;
    std::uint32_t epoch;
  };

  static constexpr std::uint32_t kLongestContraction = 16;

  Evaluator& evaluator_;
  Arena& arena_;
  const Terms& terms_;
  std::uint32_t depth_ = 0;          // the kernel's binders crossed
  std::vector<std::uint32_t> keys_;  // the depth at each plain lock crossed
  // Numbers the sequence of binders and plain locks crossed, from the first such lock on. A term
  // has the same translation wherever this is the same.
  std::uint32_t epoch_ = 0;
  absl::flat_hash_map<std::pair<std::uint32_t, bool>, std::uint32_t> epochs_;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Value*> done_;
};

Value* Evaluator::classifier(ConstantId id) {
  Value*& known = embedded_[id].classifier;
  if (known == nullptr) known = Embedding(*this, lasting_).embed(signature_.classifier(id));
  return known;
}

Value* Evaluator::body(ConstantId id) {
  Value*& known = embedded_[id].body;
  if (known == nullptr) known = Embedding(*this, lasting_).embed(signature_.body(id));
  return known;
}

Value* Evaluator::short_body(ConstantId id) {
  if (Value* known = embedded_[id].short_body) return known;
  const Term term = signature_.short_body(id);
  Value* value = term == signature_.body(id) ? body(id) : Embedding(*this, lasting_).embed(term);
  return embedded_[id].short_body = value;
}

Value* Evaluator::embed(Term term) { return Embedding(*this, scratch_).embed(term); }

}  // namespace lfdb
