#include "term/term.h"

#include <stdexcept>
#include <string>

#include <gmpxx.h>

#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::size_t kMostNodes = std::size_t{1} << 28;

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
  arena_.clear();
  table_ = std::vector<Slot>(std::clamp<std::size_t>(table_.size(), 1 << 12, 1 << 18));
  numerals_.clear();
  numeral_indices_.clear();
  for (const Form form : {Form::Type, Form::IntegerType, Form::RationalType}) make(form, 0, {});
}

Term Terms::make(Form form, std::uint32_t head, TermSpan children) {
  if (2 * nodes_.size() >= table_.size()) grow_table();
  const std::uint32_t hash = hash_node(form, head, children);
  for (std::size_t place = hash;; ++place) {
    Slot& slot = table_[place & (table_.size() - 1)];
    if (slot.term == Term::None) return (slot = {hash, append(form, head, children)}).term;
    if (slot.hash != hash) continue;
    const Node& node = nodes_[index_of(slot.term)];
    // With a comparison given, a short spine is not handed to memcmp.
    if (node.form == form && node.head == head &&
        std::ranges::equal(node.children(), children, std::equal_to()))
      return slot.term;
  }
}

void Terms::grow_table() {
  if (nodes_.size() >= kMostNodes) throw LimitExceeded("there are too many distinct terms");
  std::vector<Slot> larger(2 * table_.size());
  for (const Slot& slot : table_) {
    if (slot.term == Term::None) continue;
    std::size_t place = slot.hash;
    while (larger[place & (larger.size() - 1)].term != Term::None) ++place;
    larger[place & (larger.size() - 1)] = slot;
  }
  table_ = std::move(larger);
}

Term Terms::append(Form form, std::uint32_t head, TermSpan children) {
  Node node{.form = form,
            .has_unlock = is_unlock(form),
            .head = head,
            .loose = form == Form::Variable ? head + 1 : 0,
            .arity = static_cast<std::uint32_t>(children.size()),
            .first = arena_.copy(children).data()};
  std::size_t weight = 1;
  for (std::size_t i = 0; i < children.size(); ++i) {
    const Node& child = nodes_[index_of(children[i])];
    weight += child.weight;
    node.has_unlock |= child.has_unlock;
    if (child.loose > 0) node.loose = std::max(node.loose, child.loose - node.binds(i));
  }
  node.weight = static_cast<std::uint16_t>(std::min<std::size_t>(weight, UINT16_MAX));
  nodes_.push_back(node);
  return Term{static_cast<std::uint32_t>(nodes_.size() - 1)};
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
