#include "metatheory/conditions.h"

#include <fmt/core.h>

#include "metatheory/record.h"

namespace lfdb::metatheory {
namespace {

template <typename Set>
std::vector<typename Set::value_type> in_order(const Set& set) {
  std::vector<typename Set::value_type> items(set.begin(), set.end());
  std::sort(items.begin(), items.end());
  return items;
}

Reads::Kind read_kind(RecordReader& reader) {
  return static_cast<Reads::Kind>(reader.number(static_cast<int>(Reads::Kind::Frozen)));
}

// Each answer has a digest of its own, so that a change can be named.
std::string_view shortened(const Address& digest) {
  return digest.view().substr(0, Address::kSize / 2);
}

void hash_subordinations(Theory& theory, std::span<const ConstantId> lowers,
                         std::span<const ConstantId> uppers, Theory::Moment moment,
                         Hasher& hasher) {
  std::string row(uppers.size(), '\0');
  for (const ConstantId lower : lowers) {
    for (std::size_t i = 0; i < uppers.size(); ++i)
      row[i] = theory.was_below(lower, uppers[i], moment) ? 1 : 0;
    hasher.text(row);
  }
}

}  // namespace

std::string encode_conditions(Theory& theory, const Reads& reads) {
  RecordWriter writer(theory.signature());
  Hasher hasher;
  writer.number(reads.families.size());
  for (const auto& [family, kind] : in_order(reads.families)) {
    writer.constant(family);
    writer.number(static_cast<int>(kind));
    theory.describe(family, kind, theory.now(), hasher);
    writer.text(shortened(hasher.finish()));
  }
  for (const auto& [lower, upper] : in_order(reads.subordinations)) {
    writer.constant(lower);
    writer.constant(upper);
    writer.number(theory.was_below(lower, upper, theory.now()) ? 1 : 0);
  }
  return writer.finish();
}

std::optional<std::string> changed_condition(Theory& theory, const Wording& wording,
                                             std::string_view conditions) {
  RecordReader reader(conditions, theory.signature());
  if (!reader.is_declared()) return "a family that its proof used has changed";
  Hasher hasher;
  Reads reads;
  for (std::uint32_t left = reader.length(); left > 0; --left) {
    const ConstantId family = reader.constant();
    const Reads::Kind kind = read_kind(reader);
    theory.describe(family, kind, theory.now(), hasher);
    if (reader.text() != shortened(hasher.finish()))
      return fmt::format("the {} `{}` changed",
                         kind == Reads::Kind::Clauses ? "clauses of" : "claims on",
                         wording.name(family));
    reads.families.emplace(family, kind);
  }
  while (!reader.at_end()) {
    const ConstantId lower = reader.constant();
    const ConstantId upper = reader.constant();
    const bool was = reader.number() != 0;
    if (theory.was_below(lower, upper, theory.now()) != was)
      return fmt::format("`{}` is {} subordinate to `{}`", wording.name(lower),
                         was ? "no longer" : "now", wording.name(upper));
    reads.subordinations.emplace(lower, upper);
  }
  theory.reads.add(reads);
  return std::nullopt;
}

std::string encode_file_conditions(Theory& theory, FileReads file, Theory::Moment start) {
  const auto is_own = [&](ConstantId id) { return index_of(id) >= start.constants; };
  for (const auto& [lower, upper] : file.reads.subordinations) {
    file.lowers.insert(lower);
    file.uppers.insert(upper);
  }
  auto families = in_order(file.reads.families);
  std::erase_if(families, [&](const auto& read) { return is_own(read.first); });
  RecordWriter writer(theory.signature());
  Hasher hasher;
  writer.number(families.size());
  for (const auto& [family, kind] : families) {
    writer.constant(family);
    writer.number(static_cast<int>(kind));
    theory.describe(family, kind, start, hasher);
    // The file may freeze it itself, through a family above it.
    if (kind == Reads::Kind::Frozen) file.lowers.insert(family);
  }
  writer.number(file.reads.blocks.size());
  for (const std::string& name : file.reads.blocks) {
    writer.text(name);
    theory.describe_block(name, start, hasher);
  }
  std::array<std::vector<ConstantId>, 2> sides = {in_order(file.lowers), in_order(file.uppers)};
  for (std::vector<ConstantId>& side : sides) {
    std::erase_if(side, is_own);
    if (sides[0].empty()) side.clear();
    writer.number(side.size());
    for (const ConstantId id : side) writer.constant(id);
  }
  hash_subordinations(theory, sides[0], sides[1], start, hasher);
  writer.text(hasher.finish().view());
  return writer.finish();
}

bool file_conditions_hold(Theory& theory, std::string_view conditions) {
  if (conditions.empty()) return false;
  RecordReader reader(conditions, theory.signature());
  if (!reader.is_declared()) return false;
  Hasher hasher;
  for (std::uint32_t left = reader.length(); left > 0; --left) {
    const ConstantId family = reader.constant();
    theory.describe(family, read_kind(reader), theory.now(), hasher);
  }
  for (std::uint32_t left = reader.length(); left > 0; --left)
    theory.describe_block(std::string(reader.text()), theory.now(), hasher);
  std::array<std::vector<ConstantId>, 2> sides;
  for (std::vector<ConstantId>& side : sides) {
    for (std::uint32_t left = reader.length(); left > 0; --left) side.push_back(reader.constant());
  }
  hash_subordinations(theory, sides[0], sides[1], theory.now(), hasher);
  return reader.text() == hasher.finish().view();
}

void for_each_mention(std::string_view conditions,
                      absl::FunctionRef<void(std::string_view address, bool for_clauses)> visit) {
  RecordReader reader(conditions);
  for (std::size_t start = 0; start < reader.table().size(); start += Address::kSize)
    visit(reader.table().substr(start, Address::kSize), false);
  for (std::uint32_t left = reader.length(); left > 0; --left) {
    const std::string_view family = reader.address_of(reader.constant());
    if (read_kind(reader) == Reads::Kind::Clauses) visit(family, true);
  }
}

}  // namespace lfdb::metatheory
