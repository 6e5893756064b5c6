#include "verify/verify.h"

#include <set>

#include <fmt/core.h>

#include "store/checked_record.h"
#include "store/inspection.h"
#include "term/limits.h"
#include "verify/pack_hasher.h"
#include "verify/recorded_verdicts.h"

namespace lfdb {
namespace {

void require(bool condition, const char* fault) {
  if (!condition) throw StoreError(fault);
}

bool same(const Pack& rebuilt, const StoredPack& stored) {
  return rebuilt.hash == stored.hash && rebuilt.bytes == stored.bytes;
}

class LibraryVerifier {
 public:
  LibraryVerifier(Database& database, const LibraryRow& library, Verification& result,
                  Rechecked* rechecked)
      : database_(database),
        library_(library),
        result_(result),
        rechecked_(rechecked),
        earlier_(database),
        packer_(signature_) {
    signature_.set_loader([this](ConstantId id) {
      return unpack_meaning(earlier_.meaning_pack(signature_[id].address), signature_,
                            signature_[id].role);
    });
  }

  void verify() {
    const std::vector<PlacedUnit> units = units_of(database_, library_.id, *library_.snapshot);
    std::size_t declarations = 0;
    for (const PlacedUnit& file : units) {
      const InspectedUnit unit = inspect_unit(database_, file.unit);
      for (const InspectedDeclaration& stored : unit.declarations) verify_declaration(stored, file);
      declarations += unit.declarations.size();
      attempt({library_.name, "", file.path}, [&] {
        verify_summary(unit);
        if (is_heard()) rechecked_->unit(unit, file);
      });
      assumed_.clear();
    }
    result_.declarations += declarations;
    const std::vector<SnapshotRow> snapshots = snapshots_of(database_, library_.id);
    const auto own = std::ranges::find(snapshots, *library_.snapshot, &SnapshotRow::id);
    // A library's own row must name its newest.
    if (own == snapshots.end() ||
        (own != snapshots.begin() &&
         existing_library(database_, library_.name).snapshot == library_.snapshot) ||
        own->files != std::ranges::count_if(units, &PlacedUnit::starts_file) ||
        own->declarations != declarations) {
      result_.faults.push_back(
          {library_.name, "", "", 0,
           "its snapshot does not have the files and declarations that it counts"});
    }
  }

 private:
  bool is_heard() const { return rechecked_ != nullptr && result_.faults.empty(); }

  bool attempt(Fault place, absl::FunctionRef<void()> work) {
    try {
      work();
      return true;
    } catch (const Refusal& refusal) {
      place.message = refusal.answer ? "it has an unlock that no stored verdict justifies"
                                     : fmt::format("the kernel refuses it by rule ({}): {}",
                                                   rule_name(refusal.rule), refusal.what());
    } catch (const StoreError& error) {
      place.message = error.what();
    } catch (const BadCertificate& error) {
      place.message =
          fmt::format("a verdict of `provable` that it relies on is wrong: {}", error.what());
    } catch (const LimitExceeded& error) {
      place.message = error.what();
    }
    result_.faults.push_back(std::move(place));
    return false;
  }

  void verify_declaration(const InspectedDeclaration& stored, const PlacedUnit& file) {
    if (terms_.size() > kMostIdleTermsOfReader) signature_.unload();
    // The kernel may assume only what it has checked, and one fault is reported once.
    const bool depends = std::ranges::any_of(
        stored.uses, [&](const Address& used) { return unsound_.contains(used); });
    if (!depends)
      attempt({library_.name, stored.name, file.path, file.lines_before + stored.line},
              [&] { recheck(stored); });
    if (signature_.find(stored.address) != ConstantId::None) return;
    unsound_.insert(stored.address);
    if (!depends && rebuilt_) unsound_.insert(*rebuilt_);
  }

  void recheck(const InspectedDeclaration& stored) {
    rebuilt_.reset();
    const std::optional<Role> role = role_named(stored.kind);
    require(role && stored.meaning && stored.is_consistent,
            "its rows are missing or disagree with each other");
    const Meaning meaning = unpack_meaning(stored.meaning->bytes, signature_, *role);
    Elaborated elaborated{{stored.name, *role, meaning.classifier, meaning.body},
                          stored.declared.implicit,
                          stored.declared.style};
    unpack_proof(stored.proof ? stored.proof->bytes : "", signature_, elaborated.declaration);
    const std::vector<VerdictRow> verdicts = verdicts_of(stored);
    RecordedVerdicts predicates(signature_, verdicts, packer_.addresses());
    const std::size_t used =
        check_declaration(signature_, elaborated.declaration, predicates).size();

    CheckedRecord record =
        checked_record(elaborated, pack_proof(elaborated, packer_), signature_, packer_);
    rebuilt_ = record.declared.identity.address();
    require(same(record.meaning, *stored.meaning), "its term pack does not have its hash");
    require(record.declared.identity == stored.declared.identity && *rebuilt_ == stored.address,
            "its address is not that of its terms");
    signature_.add(stored.name, *role, record.declared.identity, meaning);

    require(record.proof.has_value() == stored.proof.has_value() &&
                (!record.proof || same(*record.proof, *stored.proof)),
            "its proof's pack does not have its hash");
    require(used == verdicts.size(), "it is recorded as relying on a verdict that it does not use");
    require(digest_of(stored, verdicts) == stored.verdicts_digest,
            "its verdicts are not those that it was checked with");
    for (const VerdictRow& verdict : verdicts) {
      if (!verdict.claims_certificate()) continue;
      const std::vector<Address> uses =
          certified_uses(signature_, unpack(pack_bytes(database_, verdict.pack), signature_),
                         verdict.root, verdict.key.oracle);
      require(std::ranges::find(uses, stored.address) == uses.end(),
              "the proof of its side condition uses it");
      add_uses(record, uses);
    }
    require(sorted(record.uses) == sorted(stored.uses),
            "its dependency rows are not those of its terms");
    require(record.declared.family == stored.declared.family,
            "it is recorded as a clause of the wrong family");
    Term classifier = meaning.classifier;
    for (std::uint32_t i = 0; i < stored.declared.implicit;
         ++i, classifier = terms_[classifier].body()) {
      require(terms_[classifier].form == Form::Pi,
              "it has fewer arguments than are recorded as implicit");
    }
    for (const VerdictRow& verdict : verdicts) {
      if (verdict.outcome == Outcome::Assumed) assumed_.insert(verdict.key.judgement.prefix());
    }
    if (is_heard()) rechecked_->declaration(stored, std::move(record));
  }

  std::vector<VerdictRow> verdicts_of(const InspectedDeclaration& stored) {
    std::vector<VerdictRow> verdicts;
    for (const ReliesRow& reliance : stored.relies) {
      verdicts.push_back(relied_verdict(database_, reliance.verdict));
    }
    return verdicts;
  }

  static std::string digest_of(const InspectedDeclaration& stored,
                               std::span<const VerdictRow> verdicts) {
    std::vector<Reliance> reliances;
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      reliances.push_back(
          {std::make_shared<VerdictRecord>(VerdictRecord{verdicts[i].key, verdicts[i].outcome}),
           stored.relies[i].remark});
    }
    return verdicts_digest(reliances);
  }

  static std::vector<Address> sorted(std::vector<Address> addresses) {
    std::sort(addresses.begin(), addresses.end());
    return addresses;
  }

  // A later check believes the summary, so it must say just what the rows do.
  void verify_summary(const InspectedUnit& unit) {
    const Summary summary = Summary::decode(unit.summary);
    for (std::size_t i = 0; i < summary.declarations.size(); ++i) {
      Declared rows;
      if (i < unit.declarations.size()) {
        rows = unit.declarations[i].declared;
        rows.name = unit.declarations[i].name;
        rows.role = role_named(unit.declarations[i].kind).value_or(Role::Object);
      }
      if (rows != summary.declarations[i]) {
        throw StoreError(fmt::format("the file's summary and its rows disagree on `{}`",
                                     summary.declarations[i].name));
      }
    }
    require(summary.declarations.size() == unit.declarations.size(),
            "the file has declarations that its summary lacks");
    require(std::ranges::equal(summary.notes, unit.notes,
                               [](const Summary::Note& note, const auto& row) {
                                 return std::tuple(note.subject, note_kind_name(note.kind),
                                                   note.value) == row;
                               }),
            "the file's summary and its rows disagree on its notes");
    for (const Claim::Status status :
         {Claim::Status::Unchecked, Claim::Status::Assumed, Claim::Status::Checked}) {
      require(std::ranges::count(unit.claims, status, &UnitRecord::PlacedClaim::status) ==
                  summary.claims.at(static_cast<std::size_t>(status)),
              "the file's summary and its rows disagree on its claims");
    }
    for (const UnitRecord::PlacedClaim& claim : unit.claims) {
      for (const std::shared_ptr<VerdictRecord>& verdict : claim.verdicts) {
        require(summary.has_verdicts, "the file's summary hides its verdicts");
        if (verdict->outcome == Outcome::Assumed) assumed_.insert(verdict->key.judgement.prefix());
      }
    }
    require(summary.has_verdicts ||
                std::ranges::all_of(unit.declarations,
                                    [](const auto& row) { return row.relies.empty(); }),
            "the file's summary hides its verdicts");
    if (result_.faults.empty()) {
      require(std::set(summary.assumed.begin(), summary.assumed.end()) == assumed_,
              "the file's summary and its rows disagree on what is assumed");
      const auto is_declared = [&](const Address& address) {
        return signature_.find(address) != ConstantId::None;
      };
      require(std::ranges::all_of(summary.notes, is_declared, &Summary::Note::subject),
              "the file has a note on a constant that is not declared");
    }
    require(unit.source_is_intact, "the file's text does not have its hash");
  }

  Database& database_;
  const LibraryRow& library_;
  Verification& result_;
  Rechecked* rechecked_;
  EarlierWork earlier_;
  Terms terms_;
  Signature signature_{terms_};
  Packer packer_;
  absl::flat_hash_set<Address> unsound_;
  std::set<std::uint64_t> assumed_;  // by the file in hand, as in `Summary::assumed`
  std::optional<Address> rebuilt_;   // the address that the last declaration's terms really have
};

void verify_verdicts(Database& database, Verification& result) {
  std::vector<VerdictRow> verdicts = all_verdicts(database);
  std::ranges::stable_sort(verdicts, {}, &VerdictRow::pack);
  result.verdicts = verdicts.size();
  PackHasher hasher;
  for (const VerdictRow& verdict : verdicts) {
    try {
      if (&verdict == verdicts.data() || (&verdict - 1)->pack != verdict.pack) {
        hasher.read(pack_bytes(database, verdict.pack));
      }
      hasher.require_judgement(verdict.root, verdict.key.judgement);
      require_honest(verdict);
    } catch (const StoreError& error) {
      result.faults.push_back({.message = fmt::format("verdict {}: {}", verdict.id, error.what())});
    }
  }
}

}  // namespace

void require_honest(const VerdictRow& verdict) {
  require(verdict.oracle != "assume" || verdict.outcome == Outcome::Assumed,
          "an assumption is recorded as something else");
  // Format 1 kept only the digest.
  require(
      verdict.setting.empty() || Conditions::decode(verdict.setting).findings == verdict.key.basis,
      "what its oracle read is not what its key says");
}

void verify_library(Database& database, const LibraryRow& library, Verification& result,
                    Rechecked* rechecked) {
  if (!library.snapshot) return;
  ++result.libraries;
  LibraryVerifier(database, library, result, rechecked).verify();
}

void verify_content(Database& database, Verification& result) {
  for (std::string& message : structural_faults(database))
    result.faults.push_back({.message = std::move(message)});
  PackHasher hasher;
  for_each_pack(database, [&](const StoredPack& pack, absl::FunctionRef<std::string()> owner) {
    ++result.packs;
    try {
      hasher.read(pack.bytes);
      require(same(hasher.repack(), pack), "it does not have its hash");
    } catch (const StoreError& error) {
      result.faults.push_back(
          {.message = fmt::format("the term pack of {}: {}", owner(), error.what())});
    }
  });
  verify_verdicts(database, result);
}

}  // namespace lfdb
