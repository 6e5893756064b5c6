#include "store/library.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "source/spelling.h"
#include "store/checked_record.h"

namespace lfdb {
namespace {

constexpr std::size_t kShortestHash = 4;

DeclarationRow row_from(const Rows& rows, const LibraryUnit& unit,
                        std::span<const LibraryFile> files) {
  return {rows.integer(0), rows.integer(1), rows.integer(2),
          &unit,           rows.count(3),   unit.lines_before + rows.count(4),
          rows.integer(5), rows.count(6),   &files[unit.file]};
}

[[noreturn]] void fail_on_missing_rows() {
  throw StoreError("the rows of a file's declarations are missing; run `lfdb verify`");
}

// A run that was killed may have left a verdict without the constants that it mentions.
ConstantId adopt(const Address& address, Database& database, Environment& environment) {
  if (const ConstantId id = environment.signature.find(address); id != ConstantId::None) return id;
  Rows rows = database.query(
      "SELECT c.name, c.kind, e.implicit FROM constant c"
      " LEFT JOIN declaration d ON d.constant_id = c.id LEFT JOIN elaboration e ON e.id = "
      "d.elaboration_id"
      " WHERE c.address = ?",
      address);
  const bool known = rows.step();
  const std::string name = known ? rows.text(0) : "#" + address.hex().substr(0, 8);
  const Role role = role_named(known ? rows.bytes(1) : "").value_or(Role::Object);
  const ConstantId id = environment.signature.add(name, role, {address});
  environment.scope.declare_unnamed(id, {known ? rows.count(2) : 0});
  return id;
}

}  // namespace

std::vector<Term> unpack_foreign(std::string_view pack, Database& database,
                                 Environment& environment) {
  return unpack(pack, environment.terms,
                [&](const Address& address) { return adopt(address, database, environment); });
}

Library::Library(Database& database) : database_(database), earlier_(database) {
  environment_.signature.set_loader([this](ConstantId id) {
    const Constant constant = environment_.signature[id];
    const std::string pack = earlier_.meaning_pack(constant.address);
    if (index_of(id) >= size_)
      unpack_foreign(pack, database_, environment_);  // brings in what it mentions
    return unpack_meaning(pack, environment_.signature, constant.role);
  });
}

Library::Library(Database& database, const LibraryRow& row, std::optional<RowId> snapshot)
    : Library(database, row,
              units_of(database, row.id, snapshot ? *snapshot : row.snapshot.value_or(0))) {}

Library::Library(Database& database, LibraryRow row, std::vector<PlacedUnit> units)
    : Library(database) {
  row_ = std::move(row);
  environment_.reserve(size_of_library(database, row_.name));
  for (PlacedUnit& placed : units) {
    if (placed.starts_file() || files_.empty()) files_.push_back({placed.path, placed.inherited});
    const std::string bytes = earlier_.summary_of(placed.unit);
    units_.push_back({std::move(placed), static_cast<std::uint32_t>(files_.size() - 1),
                      environment_.signature.size()});
    Summary::decode(bytes).add_to(environment_);
  }
  size_ = environment_.signature.size();
}

ConstantId Library::find(const std::string& name) const {
  const Signature& signature = environment_.signature;
  for (const Namespace space : {Namespace::Constants, Namespace::Predicates}) {
    const Binding binding = environment_.scope.lookup(name, space);
    if (binding.state == Binding::State::Constant) return binding.id;
  }
  const std::string prefix = absl::AsciiStrToLower(name);
  const bool is_hash =
      name.size() >= kShortestHash && std::ranges::all_of(name, absl::ascii_isxdigit);
  std::vector<ConstantId> matches;
  for (std::uint32_t i = size_; i-- > 0;) {
    if (signature[ConstantId{i}].name == name) return ConstantId{i};  // a block has its name now
    if (is_hash && signature[ConstantId{i}].address.hex().starts_with(prefix))
      matches.push_back(ConstantId{i});
  }
  if (matches.size() == 1) return matches.front();
  if (!matches.empty()) {
    throw UnknownName(
        fmt::format("{} declarations have a hash that starts with {}", matches.size(), name));
  }
  const std::string hint = spelling_hint(name, environment_.scope.names(Namespace::Constants));
  throw UnknownName(fmt::format("library `{}` has no declaration `{}`{}{}", row_.name, name,
                                hint.empty() ? "" : "; ", hint));
}

const std::vector<DeclarationRow>& Library::declarations() {
  if (declarations_.size() == size_) return declarations_;
  for (const LibraryUnit& unit : units_) {
    for (Rows rows = database_.query("SELECT d.constant_id, d.derivation_id, e.id, d.position, "
                                     "d.line, e.wording, d.first_byte FROM declaration d"
                                     " JOIN elaboration e ON e.id = d.elaboration_id WHERE "
                                     "d.unit_id = ? ORDER BY d.position",
                                     unit.unit);
         rows.step();) {
      by_row_[rows.integer(0)] = ConstantId{static_cast<std::uint32_t>(declarations_.size())};
      declarations_.push_back(row_from(rows, unit, files_));
    }
  }
  if (declarations_.size() != size_) fail_on_missing_rows();
  return declarations_;
}

DeclarationRow Library::declaration(ConstantId id) {
  if (!declarations_.empty()) return declarations_[index_of(id)];
  const LibraryUnit& unit =
      std::ranges::upper_bound(units_, index_of(id), {}, &LibraryUnit::first_id)[-1];
  Rows rows = database_.query(
      "SELECT d.constant_id, d.derivation_id, e.id, d.position, d.line, e.wording, d.first_byte "
      "FROM declaration "
      "d"
      " JOIN elaboration e ON e.id = d.elaboration_id WHERE d.unit_id = ? AND d.position = ?",
      unit.unit, index_of(id) - unit.first_id);
  if (!rows.step()) fail_on_missing_rows();
  return row_from(rows, unit, files_);
}

ConstantId Library::constant_with_row(RowId constant) {
  declarations();
  const auto found = by_row_.find(constant);
  return found == by_row_.end() ? ConstantId::None : found->second;
}

ConstantId Library::any_constant_with_row(RowId constant) {
  std::optional<Address> address;
  if (Rows rows = database_.query("SELECT address FROM constant WHERE id = ?", constant);
      rows.step())
    address = rows.address(0);
  return address ? adopt(*address, database_, environment_) : ConstantId::None;
}

RowId Library::row_of(ConstantId id) {
  return database_
      .integer("SELECT id FROM constant WHERE address = ?", environment_.signature[id].address)
      .value_or(0);
}

StoredTerms Library::terms_of(ConstantId id) {
  const Signature& signature = environment_.signature;
  StoredTerms terms{{signature.classifier(id), signature.body(id)}, signature.body(id)};
  if (index_of(id) >= size_) return terms;
  Rows rows = database_.query(
      "SELECT e.binder_names, p.bytes FROM elaboration e JOIN derivation d ON d.id = "
      "e.derivation_id"
      " LEFT JOIN pack p ON p.id = d.pack_id WHERE e.id = ?",
      declaration(id).elaboration);
  if (!rows.step()) fail_on_missing_rows();
  terms.names = std::make_unique<std::string>(rows.text(0));
  terms.proof_pack = rows.text(1);
  if (signature[id].role == Role::Theorem) {
    const std::vector<Term> roots = unpack(terms.proof_pack, signature);
    if (roots.empty()) fail_on_missing_rows();
    terms.body = roots.front();
  }
  terms.binder_names =
      unpack_binder_names(environment_.terms, terms.meaning.classifier, terms.body, *terms.names);
  return terms;
}

std::string Library::source_of(ConstantId id) {
  const DeclarationRow row = declaration(id);
  Rows rows = database_.query(
      "SELECT substr(CAST(s.text AS BLOB), d.first_byte + 1, d.end_byte - d.first_byte) FROM "
      "declaration d"
      " JOIN unit u ON u.id = d.unit_id JOIN source s ON s.id = u.source_id WHERE d.unit_id = ? "
      "AND d.position = ?",
      row.unit->unit, row.position);
  return rows.step() ? rows.text(0) : "";
}

std::string Library::source_of(const LibraryUnit& unit) {
  Rows rows = database_.query(
      "SELECT s.text FROM unit u JOIN source s ON s.id = u.source_id WHERE u.id = ?", unit.unit);
  return rows.step() ? rows.text(0) : "";
}

std::vector<UnlockSite> Library::sites_of(ConstantId id) {
  Rows rows =
      database_.query("SELECT unlocks FROM elaboration WHERE id = ?", declaration(id).elaboration);
  return decode_sites(rows.step() ? rows.bytes(0) : "");
}

}  // namespace lfdb
