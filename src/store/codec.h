// The fields of blobs: little-endian numbers of a fixed width, addresses, and texts after their
// length. Reading checks every length against the bytes that are left, so a damaged blob is an
// error and never a large allocation.
#pragma once

#include <string>
#include <string_view>

#include <boost/endian/conversion.hpp>

#include "store/database.h"
#include "term/address.h"

namespace lfdb {

// Every blob starts with this byte, which says that it is little-endian.
constexpr char kBlobMark = 1;

class Encoder {
 public:
  explicit Encoder(std::size_t likely_size = 0) { bytes_.reserve(likely_size); }

  void byte(auto value) { bytes_.push_back(static_cast<char>(value)); }
  void number(std::size_t value) { write(static_cast<std::uint32_t>(value)); }
  void word(std::uint64_t value) { write(value); }
  void address(const Address& value) { bytes_ += value.view(); }
  void text(std::string_view value) {
    number(value.size());
    bytes_ += value;
  }
  std::string finish() { return std::move(bytes_); }

 private:
  void write(std::unsigned_integral auto value) {
    boost::endian::native_to_little_inplace(value);
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  std::string bytes_{kBlobMark};
};

class Decoder {
 public:
  // `what` names the blob in errors. The results of `text` point into `bytes`.
  Decoder(std::string_view bytes, const char* what) : what_(what), rest_(bytes) {
    if (take(1)[0] != kBlobMark) fail();
  }

  // An enumerator up to `last`.
  template <typename Enum>
  Enum byte(Enum last) {
    const auto value = read<std::uint8_t>();
    if (value > static_cast<std::uint8_t>(last)) fail();
    return static_cast<Enum>(value);
  }
  std::uint32_t number() { return read<std::uint32_t>(); }
  std::uint64_t word() { return read<std::uint64_t>(); }
  // The length of a list whose items take at least `item_size` bytes each.
  std::uint32_t length(std::size_t item_size) {
    const std::uint32_t value = number();
    if (value > rest_.size() / item_size) fail();
    return value;
  }
  Address address() {
    Address result;
    std::memcpy(result.bytes.data(), take(Address::kSize).data(), Address::kSize);
    return result;
  }
  std::string_view text() { return take(number()); }
  void finish() const {
    if (!rest_.empty()) fail();
  }
  [[noreturn]] void fail() const {
    throw StoreError(std::string("a stored ") + what_ + " is damaged");
  }

 private:
  std::string_view take(std::size_t size) {
    if (size > rest_.size()) fail();
    const std::string_view taken(rest_.data(), size);
    rest_.remove_prefix(size);
    return taken;
  }
  template <typename T>
  T read() {
    T value{};
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return boost::endian::little_to_native(value);
  }

  const char* what_;
  std::string_view rest_;
};

// Takes an unsigned LEB128 number off the front. Nothing if there is none below `bound`.
inline std::optional<std::uint32_t> take_varint(std::string_view& bytes, std::uint64_t bound) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 35 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<std::uint8_t>(bytes.front());
    bytes.remove_prefix(1);
    value |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte >= 0x80) continue;
    if (value >= bound) break;
    return static_cast<std::uint32_t>(value);
  }
  return std::nullopt;
}

}  // namespace lfdb
