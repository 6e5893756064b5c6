#include "store/archive.h"

#include "support/calculus.h"

namespace lfdb::test {
namespace {

using namespace std::string_literals;

struct Sample {
  void serialize(auto& archive) { archive(number, text, up_to(Role::Theorem, role), lists); }
  friend bool operator==(const Sample&, const Sample&) = default;

  std::uint32_t number = 300;
  std::string text = "ab";
  Role role = Role::Object;
  std::vector<std::vector<std::uint32_t>> lists = {{7}};
};

struct Mentions {
  void serialize(auto& archive) { archive(sample, ToTheEnd<ConstantId>{constants}); }

  Sample sample;
  std::vector<ConstantId> constants;
};

const std::string kFixed = "\1\x2c\1\0\0\2\0\0\0ab\1\1\0\0\0\1\0\0\0\7\0\0\0"s;

TEST(Archives, HaveTheDocumentedBytes) {
  EXPECT_EQ(encode(Sample()), kFixed);
  EXPECT_EQ(decode<Sample>(kFixed, "sample"), Sample());

  const Calculus c;
  const std::vector<ConstantId> constants = {ConstantId{1}, ConstantId{0}, ConstantId{1}};
  const std::string bytes = encode_compact(Mentions{{}, constants}, c.signature);
  EXPECT_EQ(bytes, "\x40"s.append(c.signature[ConstantId{1}].address.view())
                           .append(c.signature[ConstantId{0}].address.view()) +
                       "\xac\2\2ab\1\1\1\7\0\1\0"s);
  const auto find = [&](const Address& address) { return c.signature.find(address); };
  EXPECT_EQ(decode_compact<Mentions>(bytes, "sample", find).constants, constants);
  EXPECT_THROW(decode_compact<Mentions>(bytes + "\2", "sample", find), StoreError);
}

TEST(Archives, RefuseWhatIsCutOffOrTooLong) {
  for (std::size_t size = 0; size < kFixed.size(); ++size)
    EXPECT_THROW(decode<Sample>(kFixed.substr(0, size), "sample"), StoreError) << size;
  EXPECT_THROW(decode<Sample>(kFixed + '\0', "sample"), StoreError);
}

TEST(Archives, RefuseALengthOrAnEnumeratorThatIsTooLarge) {
  for (const std::size_t place : {0, 8, 11, 15, 19}) {
    std::string bytes = kFixed;
    bytes[place] = '\x7f';
    EXPECT_THROW(decode<Sample>(bytes, "sample"), StoreError) << place;
  }
}

}  // namespace
}  // namespace lfdb::test
