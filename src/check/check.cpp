#include "check/check.h"

#include <fmt/core.h>

#include "check/file_session.h"
#include "lfsc/importer.h"
#include "print/problem_printer.h"
#include "store/content_lock.h"
#include "twelf/importer.h"

namespace lfdb {
namespace {

class LibraryCheck {
 public:
  LibraryCheck(const CheckOptions& options, Database& database)
      : options_(options), state_(options, database), session_(state_) {}

  Report check(std::span<const InputFile> files) {
    state_.library.environment.reserve(size_of_library(state_.library.database, options_.library));
    if (!options_.inputs.base.empty()) inherit(options_.inputs.base);
    state_.report.files = files.size();
    try {
      for (const InputFile& file : files) {
        const std::uint32_t first = state_.library.environment.signature.size();
        session_.for_importer().settings.origin = origin_of(file, &file == &files.back());
        check_file(file, static_cast<double>(&file - files.data()),
                   static_cast<double>(files.size()));
        if (file.format == Format::Lfsc) note_checks_from(first);
      }
    } catch (const InputError&) {
      state_.library.writer.commit();  // what was proved is kept
      throw;
    }
    state_.report.oracle_calls += state_.memo.oracle_calls();
    require_trusted_rules(files);
    conclude();
    return std::move(state_.report);
  }

 private:
  void inherit(const std::string& base) {
    if (base == options_.library)
      throw InputError("a library cannot be its own base; name another with --library");
    for (PlacedUnit& placed :
         state_.library.load_base(base, [this](RowId unit, const Summary&summary) {
           state_.count_reused(summary);
           session_.claims().inherit(unit, summary);
         })) {
      if (state_.library.earlier.unit_is_tainted(placed.unit)) {
        state_.report.diagnostics.push_back(
            {Gravity::Undecided, placed.path, 1, 1, 1, 1,
             fmt::format(
                 "the base library `{}` relies here on a verdict that is revoked or not trusted",
                 base)});
      }
      units_.push_back(std::move(placed));
    }
  }

  Origin origin_of(const InputFile& file, bool is_last) const {
    if (!options_.inputs.expect_proofs()) return Origin::Signature;
    if (!is_last) return Origin::Extension;
    return file.path == "-" ? Origin::Pipe : Origin::Last;
  }

  void note_checks_from(std::uint32_t first) {
    const Environment& environment = state_.library.environment;
    for (std::uint32_t i = first; i < environment.signature.size(); ++i) {
      if (is_lfsc_check(environment.signature[ConstantId{i}]))
        state_.report.proved.push_back(proved_statement(environment, ConstantId{i}));
    }
  }

  // A rule gets its lock when it is declared, so it is too late for one of the base.
  void require_trusted_rules(std::span<const InputFile> files) {
    const Environment& environment = state_.library.environment;
    for (const std::string& rule : options_.inputs.trusted_rules) {
      const Binding binding = environment.scope.lookup(rule);
      if (files.empty() || binding.state == Binding::State::Failed) continue;
      const bool is_declared = binding.state == Binding::State::Constant;
      if (is_declared && lfsc::is_trusted_rule(environment.signature, binding.id)) continue;
      state_.report.diagnostics.push_back(
          {is_declared ? Gravity::Rejected : Gravity::Warning, files.back().path, 1, 1, 1, 1,
           is_declared ? fmt::format("the steps of `{0}` are not recorded as assumptions; check "
                                     "the LFSC signature that declares it with --trust-rule {0}",
                                     rule)
                       : fmt::format("--trust-rule names `{}`, which is not declared", rule)});
    }
  }

  void check_file(const InputFile& file, double number, double count) {
    if (options_.progress) options_.progress(number / count, file.path);
    std::string bytes = read_bytes(file.path);
    const Address key = unit_key(file, bytes);
    PlacedUnit& placed =
        units_.emplace_back(PlacedUnit{file.path == "-" ? "<stdin>" : repair_utf8(file.path)});
    if (reuse_unit(key, placed, bytes)) return;

    const Source source(placed.path, decode_text(std::move(bytes), placed.path));
    std::function<void(std::uint32_t)> progress;
    if (options_.progress) {
      progress = [&](std::uint32_t offset) {
        options_.progress((number + offset / static_cast<double>(source.text().size() + 1)) / count,
                          file.path);
      };
    }
    std::optional<UnitRecord> unit = session_.import(importer_for(file.format), source, progress);
    if (!unit) return;
    unit->key = key;
    // An LFSC proof's text is as large as its terms, and says no more.
    if (file.format == Format::Twelf) unit->source = source.text();
    wrote_ = true;
    state_.library.writer.enqueue([&placed, record = std::move(*unit)](Inserter& inserter) {
      placed.unit = inserter.add(record);
    });
  }

  Address unit_key(const InputFile& file, std::string_view bytes) {
    Hasher hasher;
    hasher.text(options_.checker).text(format_name(file.format)).address(Address::of(bytes));
    hasher.number(session_.claims().is_on() ? 1 + static_cast<int>(options_.skipped_check) : 0)
        .number(options_.proves_claims ? 1 : 0);
    if (file.format == Format::Twelf)
      return hasher.number(options_.inputs.run_queries ? 1 : 0).finish();
    for (const std::string& rule : options_.inputs.trusted_rules) hasher.text(rule);
    return hasher.number(static_cast<int>(session_.for_importer().settings.origin)).finish();
  }

  bool reuse_unit(const Address& key, PlacedUnit& placed, std::string& bytes) {
    state_.library.earlier.find_units(key, [&](RowId unit, std::string_view stored_conditions) {
      const Conditions conditions = Conditions::decode(stored_conditions);
      if ((options_.refresh && asks_oracles(conditions)) ||
          !state_.memo.dependencies().hold(conditions))
        return false;
      const std::string stored_summary = state_.library.earlier.summary_of(unit);
      const Summary summary = Summary::decode(stored_summary);
      if (!summary.fits(state_.library.environment.signature)) return false;
      if (summary.has_verdicts && state_.library.earlier.unit_is_tainted(unit)) return false;
      std::optional<TheoryRecord> theory;
      if (!session_.claims().allows_reuse(unit, theory)) return false;
      summary.add_to(state_.library.environment);
      if (theory) session_.claims().replay(*theory);
      state_.count_reused(summary);
      if (!summary.warnings.empty())
        repeat_warnings(summary, Source(placed.path, decode_text(bytes, placed.path)));
      placed.unit = unit;
      return true;
    });
    return placed.unit != 0;
  }

  static bool asks_oracles(const Conditions& conditions) {
    return std::ranges::any_of(conditions.observations, [](const Observation& observation) {
      return observation.kind == Observation::Kind::Binding ||
             observation.kind == Observation::Kind::Clauses;
    });
  }

  void repeat_warnings(const Summary& summary, const Source& source) {
    for (const auto& [begin, end, message] : summary.warnings) {
      state_.report.diagnostics.push_back(
          diagnose({{begin, end}, message, Gravity::Warning}, source, state_.library.environment));
    }
  }

  Importer& importer_for(Format format) {
    std::unique_ptr<Importer>& importer = importers_[format];
    if (importer == nullptr) {
      importer = format == Format::Twelf ? twelf::make_importer(session_.for_importer())
                                         : lfsc::make_importer(session_.for_importer(),
                                                               state_.memo.bindings().programs());
    }
    return *importer;
  }

  void conclude() {
    Report& report = state_.report;
    const std::string inputs = options_.inputs.encode(options_.bindings, options_.database);
    const bool accepted = report.gravity() == Gravity::Warning;
    if (!accepted) report.proved.clear();
    if (accepted && !wrote_) {
      const std::optional<LibraryRow> last =
          find_library(state_.library.database, options_.library);
      if (last && last->snapshot && last->failed.empty() && last->inputs == inputs &&
          std::ranges::equal(units_of(state_.library.database, last->id, *last->snapshot),
                             units_)) {
        report.snapshot = last->snapshot;
        return;
      }
    }
    state_.library.earlier.pause();
    state_.library.writer.enqueue([&](Inserter& inserter) {
      if (!accepted) return record_failed_check(inserter.database(), options_.library, inputs);
      report.snapshot = commit_snapshot(inserter.database(), options_.library, inputs,
                                        std::vector(units_.begin(), units_.end()), options_.checker,
                                        report.declarations());
    });
    state_.library.writer.commit();
  }

  const CheckOptions& options_;
  std::deque<PlacedUnit>
      units_;  // the writer fills in the new ones, so they outlive it and do not move
  CheckState state_;
  FileSession session_;
  std::map<Format, std::unique_ptr<Importer>> importers_;
  bool wrote_ = false;
};

}  // namespace

void recall_inputs(CheckOptions& options) {
  if (!options.inputs.files.empty()) return;
  std::optional<Database> database;
  if (std::filesystem::exists(options.database))
    database.emplace(options.database, Database::Access::Read);
  const std::optional<LibraryRow> library =
      database ? find_library(*database, options.library) : std::nullopt;
  if (!library) {
    throw InputError(fmt::format(
        "name the files to check: library `{}` has no earlier check to repeat", options.library));
  }
  const Inputs given = std::exchange(options.inputs, recorded_inputs(*database, *library));
  Inputs& inputs = options.inputs;
  if (!given.base.empty()) inputs.base = given.base;
  if (given.format) inputs.format = given.format;
  inputs.run_queries |= given.run_queries;
  for (const std::string& rule : given.trusted_rules) {
    if (std::ranges::count(inputs.trusted_rules, rule) == 0) inputs.trusted_rules.push_back(rule);
  }
}

Report check(const CheckOptions& options) {
  const std::vector<InputFile> files =
      list_files(options.inputs.files, options.inputs.format, options.opening);
  const ContentLock lock(options.database, ContentLock::Mode::Use);
  Database database(options.database, options.inputs.base.empty() ? Database::Access::Create
                                                                  : Database::Access::Modify);
  return LibraryCheck(options, database).check(files);
}

}  // namespace lfdb
