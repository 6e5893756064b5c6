// Blobs in cereal's portable binary format. Reading checks every length against the bytes that are
// left, so a damaged blob is an error and never a large allocation.
#pragma once

#include <istream>
#include <sstream>

#include <cereal/archives/portable_binary.hpp>

#include "store/database.h"

namespace lfdb {

class Encoder {
 public:
  void byte(auto value) { archive_(static_cast<std::uint8_t>(value)); }
  void number(std::size_t value) { archive_(static_cast<std::uint32_t>(value)); }
  void word(std::uint64_t value) { archive_(value); }
  void address(const Address& value) { raw(value.view()); }
  void text(std::string_view value) {
    number(value.size());
    raw(value);
  }
  std::string finish() { return std::move(stream_).str(); }

 private:
  void raw(std::string_view bytes) { archive_(cereal::binary_data(bytes.data(), bytes.size())); }

  std::ostringstream stream_;
  cereal::PortableBinaryOutputArchive archive_{
      stream_, cereal::PortableBinaryOutputArchive::Options::LittleEndian()};
};

class Decoder {
 public:
  // `what` names the blob in errors. The results of `text` point into `bytes`.
  Decoder(std::string_view bytes, const char* what) : what_(what), buffer_(checked(bytes)) {}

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
    if (value > buffer_.left() / item_size) fail();
    return value;
  }
  Address address() {
    if (buffer_.left() < Address::kSize) fail();
    return *Address::from_bytes(buffer_.take(Address::kSize));
  }
  std::string_view text() { return buffer_.take(length(1)); }
  void finish() const {
    if (buffer_.left() != 0) fail();
  }
  [[noreturn]] void fail() const {
    throw StoreError(std::string("a stored ") + what_ + " is damaged");
  }

 private:
  class Buffer : public std::streambuf {
   public:
    explicit Buffer(std::string_view bytes) {
      char* begin = const_cast<char*>(bytes.data());
      setg(begin, begin, begin + bytes.size());
    }
    std::size_t left() const { return static_cast<std::size_t>(egptr() - gptr()); }
    std::string_view take(std::size_t size) {
      const std::string_view taken(gptr(), size);
      setg(eback(), gptr() + size, egptr());
      return taken;
    }
  };

  // The archive starts with its byte order, which is always little-endian here.
  std::string_view checked(std::string_view bytes) const {
    if (!bytes.starts_with('\1')) fail();
    return bytes;
  }
  template <typename T>
  T read() {
    if (buffer_.left() < sizeof(T)) fail();
    T value{};
    archive_(value);
    return value;
  }

  const char* what_;
  Buffer buffer_;
  std::istream stream_{&buffer_};
  cereal::PortableBinaryInputArchive archive_{stream_};
};

}  // namespace lfdb
