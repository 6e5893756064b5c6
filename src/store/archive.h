// cereal's archives for the blobs that docs/storage.md describes. A record says what its fields are
// once, in a `serialize` function, and `encode` and `decode` do the rest.
//
// They work on a buffer, since streams are slow. A blob may be anyone's, so reading checks each
// length against the bytes that are left: damage is a `StoreError`, and never a large allocation.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>
#include <boost/endian/conversion.hpp>
#include <cereal/cereal.hpp>
#include <cereal/types/vector.hpp>

#include "store/database.h"
#include "term/signature.h"

namespace lfdb {

enum class Layout : std::uint8_t {
  Fixed,    // the byte 1, then numbers that are little-endian and as wide as their types
  Compact,  // a table of addresses, then LEB128 numbers; a constant is its place in the table
};

// `ConstantId::None` is stored as the address of zeros.
inline Address address_of(const Signature& signature, ConstantId id) {
  return id == ConstantId::None ? Address() : signature[id].address;
}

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

[[noreturn]] inline void fail_on_damaged(const char* what) {
  throw StoreError(std::string("a stored ") + what + " is damaged");
}

template <Layout kLayout>
struct BlobWriter : cereal::OutputArchive<BlobWriter<kLayout>> {
  BlobWriter() : cereal::OutputArchive<BlobWriter>(this) {}

  std::string bytes;
  absl::flat_hash_map<ConstantId, std::uint32_t> places;
};

template <Layout kLayout>
struct BlobReader : cereal::InputArchive<BlobReader<kLayout>> {
  BlobReader(std::string_view bytes, const char* name)
      : cereal::InputArchive<BlobReader>(this), rest(bytes), items_left(bytes.size()), what(name) {}

  void require(bool condition) const {
    if (!condition) fail_on_damaged(what);
  }
  std::string_view take(std::size_t size) {
    require(size <= rest.size());
    return std::exchange(rest, rest.substr(size)).substr(0, size);
  }

  std::string_view rest;
  std::size_t items_left;  // in all lists together, since each item has a byte of its own
  const char* what;        // names the blob in errors
  std::vector<ConstantId> constants;
};

template <Layout kLayout, std::unsigned_integral T>
void save(BlobWriter<kLayout>& out, const T& number) {
  if constexpr (kLayout == Layout::Compact || sizeof number == 1) {
    append_varint(out.bytes, number);
  } else {
    const T little = boost::endian::native_to_little(number);
    out.bytes.append(reinterpret_cast<const char*>(&little), sizeof little);
  }
}
template <Layout kLayout, std::unsigned_integral T>
void load(BlobReader<kLayout>& in, T& number) {
  if constexpr (kLayout == Layout::Compact || sizeof number == 1) {
    static_assert(sizeof number <= sizeof(std::uint32_t));
    const auto value = take_varint(in.rest, std::uint64_t{std::numeric_limits<T>::max()} + 1);
    in.require(value.has_value());
    number = static_cast<T>(*value);
  } else {
    std::memcpy(&number, in.take(sizeof number).data(), sizeof number);
    boost::endian::little_to_native_inplace(number);
  }
}

template <Layout kLayout, typename T>
void save(BlobWriter<kLayout>& out, const cereal::SizeTag<T>& tag) {
  out(static_cast<std::uint32_t>(tag.size));
}
template <Layout kLayout, typename T>
void load(BlobReader<kLayout>& in, cereal::SizeTag<T>& tag) {
  std::uint32_t size = 0;
  in(size);
  in.require(size <= std::min(in.rest.size(), in.items_left));
  in.items_left -= tag.size = size;
}

template <typename T>
concept Text = std::same_as<T, std::string> || std::same_as<T, std::string_view>;

// A view that is read points into the blob.
template <Layout kLayout, Text T>
void save(BlobWriter<kLayout>& out, const T& text) {
  out(static_cast<std::uint32_t>(text.size())).bytes += text;
}
template <Layout kLayout, Text T>
void load(BlobReader<kLayout>& in, T& text) {
  std::uint32_t size = 0;
  text = in(size).take(size);
}

template <Layout kLayout, std::size_t kSize>
void save(BlobWriter<kLayout>& out, const std::array<char, kSize>& digest) {
  out.bytes.append(digest.data(), kSize);
}
template <Layout kLayout, std::size_t kSize>
void load(BlobReader<kLayout>& in, std::array<char, kSize>& digest) {
  std::memcpy(digest.data(), in.take(kSize).data(), kSize);
}
template <typename Archive>
void serialize(Archive& archive, Address& address) {
  archive(address.bytes);
}

// An enumerator, with the last that it may be.
template <typename Enum>
struct UpTo {
  template <typename Archive>
  void serialize(Archive& archive) {
    auto number = static_cast<std::uint8_t>(value);
    archive(number);
    if constexpr (Archive::is_loading::value) {
      archive.require(number <= static_cast<std::uint8_t>(last));
      value = static_cast<Enum>(number);
    }
  }

  Enum& value;
  Enum last;
};
template <typename Enum>
UpTo<Enum> up_to(Enum last, Enum& value) {
  return {value, last};
}

// A list that has no length, and ends with the blob.
template <typename T>
struct ToTheEnd {
  void save(auto& out) const {
    for (const T& item : items) out(item);
  }
  void load(auto& in) {
    while (!in.rest.empty()) in(items.emplace_back());
  }

  std::vector<T>& items;
};

}  // namespace lfdb

CEREAL_SETUP_ARCHIVE_TRAITS(lfdb::BlobReader<lfdb::Layout::Fixed>,
                            lfdb::BlobWriter<lfdb::Layout::Fixed>)
CEREAL_SETUP_ARCHIVE_TRAITS(lfdb::BlobReader<lfdb::Layout::Compact>,
                            lfdb::BlobWriter<lfdb::Layout::Compact>)
CEREAL_SPECIALIZE_FOR_ALL_ARCHIVES(lfdb::ConstantId, cereal::specialization::non_member_load_save)

namespace lfdb {

inline void save(BlobWriter<Layout::Compact>& out, const ConstantId& id) {
  out(out.places.try_emplace(id, out.places.size()).first->second);
}
inline void load(BlobReader<Layout::Compact>& in, ConstantId& id) {
  std::uint32_t place = 0;
  in(place).require(place < in.constants.size());
  id = in.constants[place];
}

constexpr std::uint8_t kLittleEndian = 1;

template <typename Record>
std::string encode(const Record& record, std::size_t likely_size = 0) {
  BlobWriter<Layout::Fixed> out;
  out.bytes.reserve(likely_size);
  return std::move(out(kLittleEndian, record).bytes);
}

template <typename Record>
Record decode(std::string_view bytes, const char* what) {
  BlobReader<Layout::Fixed> in(bytes, what);
  Record record;
  in.require(in.take(1)[0] == kLittleEndian);
  in(record).require(in.rest.empty());
  return record;
}

// For a record that mentions constants.
template <typename Record>
std::string encode_compact(const Record& record, const Signature& signature) {
  BlobWriter<Layout::Compact> body;
  body.bytes.reserve(512);
  std::string table(body(record).places.size() * Address::kSize, '\0');
  for (const auto& [id, place] : body.places)
    address_of(signature, id).view().copy(&table[place * Address::kSize], Address::kSize);
  BlobWriter<Layout::Compact> whole;
  return std::move(whole(table).bytes += body.bytes);
}

// `resolve` gets each other address of the table, and may throw.
template <typename Record>
Record decode_compact(std::string_view bytes, const char* what,
                      absl::FunctionRef<ConstantId(const Address&)> resolve) {
  BlobReader<Layout::Compact> in(bytes, what);
  std::string_view table;
  for (in(table); table.size() >= Address::kSize; table.remove_prefix(Address::kSize)) {
    const Address address = *Address::from_bytes(table.substr(0, Address::kSize));
    in.constants.push_back(address == Address() ? ConstantId::None : resolve(address));
  }
  Record record;
  in(record).require(in.rest.empty());
  return record;
}

}  // namespace lfdb
