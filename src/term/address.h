// SHA-256 digests, and an encoding of their input that is the same on every machine.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace lfdb {

struct Address {
  static constexpr std::size_t kSize = 32;
  std::array<char, kSize> bytes{};

  static Address of(std::string_view content);
  static std::optional<Address> from_bytes(std::string_view raw);
  static std::optional<Address> from_hex(std::string_view text);

  std::string_view view() const { return {bytes.data(), bytes.size()}; }
  std::string hex() const;
  std::uint64_t prefix() const {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    return word;
  }

  friend bool operator==(const Address&, const Address&) = default;
  friend bool operator<(const Address& a, const Address& b) { return a.view() < b.view(); }
  template <typename State>
  friend State AbslHashValue(State state, const Address& address) {
    return State::combine(std::move(state), address.prefix());
  }
};

constexpr std::size_t kLongestVarint = 10;
// Writes `value` as unsigned LEB128, and returns its end.
inline char* put_varint(char* out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) *out++ = static_cast<char>(value | 0x80);
  *out++ = static_cast<char>(value);
  return out;
}
inline void append_varint(std::string& out, std::uint64_t value) {
  if (value < 0x80) return out.push_back(static_cast<char>(value));
  std::array<char, kLongestVarint> bytes{};
  out.append(bytes.data(), put_varint(bytes.data(), value));
}

// Each field delimits itself, so distinct sequences of fields have distinct encodings.
class Hasher {
 public:
  Hasher() {}  // NOLINT(modernize-use-equals-default): that would zero the buffer.
  Hasher(const Hasher&) = delete;
  Hasher& operator=(const Hasher&) = delete;

  Hasher& number(std::uint64_t value) {
    next_ = put_varint(room_for(kLongestVarint), value);
    return *this;
  }
  Hasher& text(std::string_view value) { return number(value.size()).raw(value); }
  Hasher& address(const Address& value) {
    std::memcpy(room_for(Address::kSize), value.bytes.data(), Address::kSize);
    next_ += Address::kSize;
    return *this;
  }

  void clear() { next_ = begin_; }
  // The digest of the fields since the last call.
  Address finish() { return Address::of({begin_, std::exchange(next_, begin_)}); }

 private:
  Hasher& raw(std::string_view bytes) {
    next_ = std::copy(bytes.begin(), bytes.end(), room_for(bytes.size()));
    return *this;
  }
  char* room_for(std::size_t size) {
    if (static_cast<std::size_t>(end_ - next_) < size) grow(size);
    return next_;
  }
  void grow(std::size_t size);

  std::array<char, 1024> small_;  // holds most inputs, and spares them an allocation
  std::string large_;
  char* begin_ = small_.data();
  char* next_ = begin_;
  char* end_ = begin_ + small_.size();
};

}  // namespace lfdb
