// The metatheory's blobs: a table of addresses, then LEB128 numbers, in which a constant is its
// place in that table. docs/storage.md gives their fields.
#pragma once

#include "import/claim.h"
#include "term/signature.h"

namespace lfdb::metatheory {

class RecordWriter {
 public:
  explicit RecordWriter(const Signature& signature) : signature_(signature) {
    table_.reserve(16 * Address::kSize);
    body_.reserve(512);
    places_.reserve(14);
  }

  void number(std::uint64_t value) { append_varint(body_, value); }
  void text(std::string_view value);
  void constant(ConstantId id);
  // Without a block's kind. The names of arguments are for messages, and are left out of keys.
  void assertion(const Assertion& assertion, bool with_names);
  std::string finish() const;

 private:
  void order(const Order& order);

  const Signature& signature_;
  std::string table_;
  absl::flat_hash_map<ConstantId, std::uint32_t> places_;
  std::string body_;
};

// Throws `StoreError` if the bytes are damaged.
class RecordReader {
 public:
  // Without a signature, a constant is read as its place in the table.
  explicit RecordReader(std::string_view bytes) : rest_(bytes), table_(text()) {}
  RecordReader(std::string_view bytes, const Signature& signature);

  // The bytes of each constant's address, one after another.
  std::string_view table() const { return table_; }

  // Whether the signature has all its constants. If not, reading one throws.
  bool is_declared() const { return is_declared_; }
  std::string_view rest() const { return rest_; }
  bool at_end() const { return rest_.empty(); }
  std::uint32_t number(std::uint32_t most = UINT32_MAX);
  // Of a list, which cannot be longer than the bytes that are left.
  std::uint32_t length() { return number(static_cast<std::uint32_t>(rest_.size())); }
  std::string_view text();
  ConstantId constant();
  // Without a signature.
  std::string_view address_of(ConstantId place) const {
    return table_.substr(index_of(place) * Address::kSize, Address::kSize);
  }
  Assertion assertion();

 private:
  Order order();

  std::string_view rest_;
  std::string_view table_;
  std::vector<ConstantId> constants_;
  bool has_signature_ = false;
  bool is_declared_ = true;
};

std::string encode_splits(std::span<const std::uint32_t> splits);
// Throws `StoreError`.
std::vector<std::uint32_t> decode_splits(std::string_view bytes, const Signature& signature);

}  // namespace lfdb::metatheory
