#include "metatheory/record.h"

#include <absl/strings/str_cat.h>

#include "store/codec.h"
#include "store/database.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

[[noreturn]] void fail_on_damage() {
  throw StoreError("a stored claim is damaged; run `lfdb verify`");
}

}  // namespace

void RecordWriter::text(std::string_view value) {
  number(value.size());
  body_ += value;
}

void RecordWriter::constant(ConstantId id) {
  const auto [place, is_new] = places_.try_emplace(id, places_.size());
  if (is_new) table_ += signature_[id].address.view();
  number(place->second);
}

void RecordWriter::order(const Order& order) {
  number(static_cast<int>(order.kind));
  number(order.kind == Order::Kind::Argument ? order.argument : order.parts.size());
  for (const Order& part : order.parts) this->order(part);
}

void RecordWriter::assertion(const Assertion& assertion, bool with_names) {
  number(static_cast<int>(assertion.directive));
  number(assertion.subjects.size());
  for (const Assertion::Subject& subject : assertion.subjects) {
    constant(subject.family);
    text(subject.modes);
    order(subject.order);
    order(subject.smaller);
    text(with_names ? subject.names : "");
  }
  number(static_cast<int>(assertion.relation));
  number(assertion.blocks.size());
  for (const std::string& block : assertion.blocks) text(block);
  text(assertion.name);
  number(assertion.some);
}

std::string RecordWriter::finish() const {
  std::string size;
  append_varint(size, table_.size());
  return absl::StrCat(size, table_, body_);
}

RecordReader::RecordReader(std::string_view bytes, const Signature& signature)
    : RecordReader(bytes) {
  has_signature_ = true;
  for (std::string_view table = table_; table.size() >= Address::kSize;
       table.remove_prefix(Address::kSize)) {
    constants_.push_back(signature.find(*Address::from_bytes(table.substr(0, Address::kSize))));
    is_declared_ = is_declared_ && constants_.back() != ConstantId::None;
  }
}

std::uint32_t RecordReader::number(std::uint32_t most) {
  if (const std::optional<std::uint32_t> value = take_varint(rest_, std::uint64_t{most} + 1))
    return *value;
  fail_on_damage();
}

std::string_view RecordReader::text() {
  const std::uint32_t size = number();
  if (size > rest_.size()) fail_on_damage();
  return std::exchange(rest_, rest_.substr(size)).substr(0, size);
}

ConstantId RecordReader::constant() {
  const std::uint32_t place = number();
  if (place >= table_.size() / Address::kSize) fail_on_damage();
  if (!has_signature_) return ConstantId{place};
  if (constants_[place] == ConstantId::None) fail_on_damage();
  return constants_[place];
}

Order RecordReader::order() {
  guard_stack();
  Order result{static_cast<Order::Kind>(number(static_cast<int>(Order::Kind::Argument)))};
  if (result.kind == Order::Kind::Argument) {
    result.argument = number();
    return result;
  }
  for (std::uint32_t left = length(); left > 0; --left) result.parts.push_back(order());
  return result;
}

Assertion RecordReader::assertion() {
  Assertion result{static_cast<Directive>(number(static_cast<int>(Directive::Thaw)))};
  for (std::uint32_t left = length(); left > 0; --left)
    result.subjects.push_back({constant(), Modes(text()), order(), order(), std::string(text())});
  result.relation = static_cast<Relation>(number(static_cast<int>(Relation::Equal)));
  for (std::uint32_t left = length(); left > 0; --left) result.blocks.emplace_back(text());
  result.name = text();
  result.some = number();
  return result;
}

std::string encode_splits(std::span<const std::uint32_t> splits) {
  std::string bytes(1, '\0');  // an empty table
  for (const std::uint32_t split : splits) append_varint(bytes, split);
  return bytes;
}

std::vector<std::uint32_t> decode_splits(std::string_view bytes, const Signature& signature) {
  std::vector<std::uint32_t> splits;
  for (RecordReader reader(bytes, signature); !reader.at_end();) splits.push_back(reader.number());
  return splits;
}

}  // namespace lfdb::metatheory
