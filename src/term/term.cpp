#include "term/term.h"

#include <bit>
#include <stdexcept>
#include <string>

#include <gmpxx.h>

#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::size_t kMostNodes = std::size_t{1} << 28;
constexpr std::size_t kSlotsForEachHandle = 3;
constexpr std::size_t kNearStarts = 64;
constexpr std::size_t kNearProbes = 8;

std::size_t near_slots(std::size_t handles) {
  return kSlotsForEachHandle * handles + kNearStarts + kNearProbes;
}

std::uint32_t hash_node(Form form, std::uint32_t head, TermSpan children) {
  constexpr std::uint64_t kMultiplier = 0xff51afd7ed558ccdU;
  std::uint64_t hash = (std::uint64_t{head} << 8 | static_cast<std::uint8_t>(form)) * kMultiplier;
  for (const Term child : children) hash = (hash ^ hash >> 29 ^ index_of(child)) * kMultiplier;
  return static_cast<std::uint32_t>((hash ^ hash >> 32) * kMultiplier >> 32);
}

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string canonical_numeral(Form form, std::string_view numeral) {
  const std::string_view digits = numeral.substr(numeral.starts_with('-') ? 1 : 0);
  const std::size_t slash = form == Form::Rational ? digits.find('/') : std::string_view::npos;
  if (!all_digits(digits.substr(0, slash)) ||
      (slash != std::string_view::npos && !all_digits(digits.substr(slash + 1)))) {
    throw std::invalid_argument("`" + std::string(numeral) + "` is not a numeral");
  }
  if (form == Form::Integer && (digits.front() != '0' || numeral == "0"))
    return std::string(numeral);
  mpq_class value(std::string(numeral), 10);
  if (value.get_den() == 0) {
    throw std::invalid_argument("`" + std::string(numeral) + "` divides by zero");
  }
  value.canonicalize();
  const std::string numerator = value.get_num().get_str();
  return form == Form::Integer ? numerator : numerator + "/" + value.get_den().get_str();
}

}  // namespace

Terms::Terms() { clear(); }

void Terms::clear() {
  ++generation_;
  nodes_.clear();
  near_.assign(near_slots(0), {});
  variables_.fill(Term::None);
  arena_.clear();
  table_ = LargeVector<Slot>(
      std::clamp<std::size_t>(std::bit_ceil(2 * std::exchange(in_table_, 0)), 1 << 12, 1 << 18));
  numerals_.clear();
  numeral_indices_.clear();
  for (const Form form : {Form::Type, Form::IntegerType, Form::RationalType}) make(form, 0, {});
}

Term Terms::intern(Form form, std::uint32_t head, TermSpan children) {
  const std::uint32_t hash = hash_node(form, head, children);
  if (!children.empty()) {
    const std::uint32_t youngest = index_of(std::ranges::max(children));
    const std::size_t start = kSlotsForEachHandle * youngest + (hash >> 24) % kNearStarts;
    for (std::size_t place = start; place < start + kNearProbes; ++place) {
      const Slot slot = near_[place];
      if (slot.term == Term::None) {
        const Term term = append(form, head, children);
        return (near_[place] = {hash, term}).term;
      }
      if (holds(slot, hash, form, head, children)) return slot.term;
    }
  }
  if (2 * in_table_ >= table_.size()) grow_table();
  for (std::size_t place = hash;; ++place) {
    Slot& slot = table_[place & (table_.size() - 1)];
    if (slot.term == Term::None) {
      ++in_table_;
      return (slot = {hash, append(form, head, children)}).term;
    }
    if (holds(slot, hash, form, head, children)) return slot.term;
  }
}

inline bool Terms::holds(const Slot& slot, std::uint32_t hash, Form form, std::uint32_t head,
                         TermSpan children) const {
  if (slot.hash != hash) return false;
  const Node& node = nodes_[index_of(slot.term)];
  // With a comparison given, a short spine is not handed to memcmp.
  return node.form == form && node.head == head &&
         std::ranges::equal(node.children(), children, std::equal_to());
}

void Terms::grow_table() {
  LargeVector<Slot> larger(2 * table_.size());
  for (const Slot& slot : table_) {
    if (slot.term == Term::None) continue;
    std::size_t place = slot.hash;
    while (larger[place & (larger.size() - 1)].term != Term::None) ++place;
    larger[place & (larger.size() - 1)] = slot;
  }
  table_ = std::move(larger);
}

// In large steps: memory costs nothing until it is used, and a copy uses it twice.
void Terms::grow_nodes() {
  if (nodes_.size() >= kMostNodes) throw LimitExceeded("there are too many distinct terms");
  const std::size_t size = nodes_.size();
  nodes_.reserve(std::clamp<std::size_t>(size * (size < (1 << 20) ? 4 : 2), 1 << 12, kMostNodes));
  near_.reserve(near_slots(nodes_.capacity()));
}

Term Terms::append(Form form, std::uint32_t head, TermSpan children) {
  if (nodes_.size() == nodes_.capacity()) grow_nodes();
  Term* const kept = arena_.array<Term>(children.size()).data();
  bool has_unlock = is_unlock(form);
  std::size_t weight = 1;
  std::uint32_t loose = form == Form::Variable ? head + 1 : 0;
  const std::size_t bound = is_binder(form) ? children.size() - 1 : SIZE_MAX;
  for (std::size_t i = 0; i < children.size(); ++i) {
    const Node& child = nodes_[index_of(kept[i] = children[i])];
    weight += child.weight;
    has_unlock |= child.has_unlock;
    loose = std::max(loose, child.loose - (i == bound && child.loose > 0 ? 1 : 0));
  }
  const Term term{static_cast<std::uint32_t>(nodes_.size())};
  // Filled in place: a copy would wait for these narrow stores.
  Node& node = nodes_.emplace_back();
  node.form = form;
  node.has_unlock = has_unlock;
  node.weight = static_cast<std::uint16_t>(std::min<std::size_t>(weight, UINT16_MAX));
  node.head = head;
  node.loose = loose;
  node.arity = static_cast<std::uint32_t>(children.size());
  node.first = kept;
  for (std::size_t i = 0; i < kSlotsForEachHandle; ++i) near_.emplace_back();
  return term;
}

std::unique_ptr<const Terms> Terms::view() const {
  auto copy = std::make_unique<Terms>();
  copy->nodes_ = nodes_;
  copy->numerals_ = numerals_;
  return copy;
}

Term Terms::literal(Form form, std::string_view numeral) {
  const std::string canonical = canonical_numeral(form, numeral);
  auto found = numeral_indices_.find(canonical);
  if (found == numeral_indices_.end()) {
    numerals_.push_back(arena_.copy(canonical));
    found = numeral_indices_.emplace(numerals_.back(), numerals_.size() - 1).first;
  }
  return make(form, found->second, {});
}

}  // namespace lfdb
