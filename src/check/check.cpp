#include "check/check.h"

#include <fmt/core.h>

#include "check/file_session.h"
#include "check/input_reader.h"
#include "check/unit_reuse.h"
#include "lfsc/importer.h"
#include "print/problem_printer.h"
#include "source/spelling.h"
#include "store/content_lock.h"
#include "twelf/importer.h"
#include "twelf/parts.h"

namespace lfdb {
namespace {

class LibraryCheck {
 public:
  LibraryCheck(const CheckOptions& options, Database& database, std::span<const InputFile> files,
               bool may_excerpt)
      : options_(options),
        files_(files),
        inputs_(options, files),
        state_(options, database),
        session_(state_),
        reuse_(state_, session_.claims(), may_excerpt) {}

  Report check() {
    if (!options_.inputs.base.empty()) inherit(options_.inputs.base);
    state_.report.files = files_.size();
    try {
      for (const InputFile& file : files_) {
        session_.for_importer().settings.origin = origin_of(file, &file == &files_.back());
        tell_progress_ = progress_in(file);
        file.format == Format::Twelf ? check_twelf(file) : check_lfsc(file);
        if (options_.checked) options_.checked(file.path, state_.report);
      }
    } catch (const InputError&) {
      store_drafts();
      state_.library.writer.commit();  // what was proved is kept
      throw;
    }
    store_drafts();
    state_.report.oracle_calls += state_.memo.oracle_calls();
    require_trusted_rules();
    if (!files_.empty()) warn_of_idle_bindings(files_.back());
    conclude();
    state_.report.loaded = state_.library.environment.signature.size();
    if (options_.keeps_failed_units) state_.report.units.assign(units_.begin(), units_.end());
    return std::move(state_.report);
  }

 private:
  void inherit(const std::string& base) {
    if (base == options_.library)
      throw InputError("a library cannot be its own base; name another with --library");
    state_.library.environment.reserve(size_of_library(state_.library.database, base));
    for (PlacedUnit& placed :
         state_.library.load_base(base, [this](RowId unit, const Summary&summary) {
           state_.count_reused(summary);
           session_.claims().settled().inherit(unit, summary);
           reuse_.follow(unit);
         })) {
      if (state_.library.earlier.unit_is_tainted(placed.unit)) {
        state_.report.diagnostics.push_back(
            {Gravity::Undecided, placed.path, placed.lines_before + 1, 1, placed.lines_before + 1,
             1,
             fmt::format(
                 "the base library `{}` relies here on a verdict that is revoked or not trusted",
                 base)});
      }
      session_.claims().settled().place(placed);
      units_.push_back(std::move(placed));
    }
  }

  Origin origin_of(const InputFile& file, bool is_last) const {
    if (!options_.inputs.expect_proofs()) return Origin::Signature;
    if (!is_last) return Origin::Extension;
    return file.path == "-" ? Origin::Pipe : Origin::Last;
  }

  // A rule gets its lock when it is declared, so it is too late for one of the base.
  void require_trusted_rules() {
    const Environment& environment = state_.library.environment;
    for (const std::string& rule : options_.inputs.trusted_rules) {
      reuse_.catch_up();
      const Binding binding = environment.scope.lookup(rule);
      if (files_.empty() || binding.state == Binding::State::Failed) continue;
      const bool is_declared = binding.state == Binding::State::Constant;
      if (is_declared && lfsc::is_trusted_rule(environment.signature, binding.id)) continue;
      state_.report.diagnostics.push_back(
          {is_declared ? Gravity::Rejected : Gravity::Warning, files_.back().path, 1, 1, 1, 1,
           is_declared ? fmt::format("the steps of `{0}` are not recorded as assumptions; check "
                                     "the LFSC signature that declares it with --trust-rule {0}",
                                     rule)
                       : fmt::format("--trust-rule names `{}`, which is not declared", rule)});
    }
  }

  void warn_of_idle_bindings(const InputFile& last) {
    const Scope& scope = state_.library.environment.scope;
    for (const auto& [name, settings] : options_.bindings) {
      reuse_.catch_up();
      if (scope.lookup(name, Namespace::Predicates).state != Binding::State::Undeclared) continue;
      Diagnostic& warning = state_.report.diagnostics.emplace_back(Diagnostic{
          Gravity::Warning, inputs_.name_of(last), 1, 1, 1, 1,
          fmt::format("an oracle is bound to `{}`, which is not a declared predicate", name)});
      if (const std::string hint = spelling_hint(name, scope.names(Namespace::Predicates));
          !hint.empty())
        warning.details.push_back("hint: " + hint);
    }
  }

  // Takes the share of the file that is done.
  std::function<void(double)> progress_in(const InputFile& file) const {
    if (!options_.progress) return nullptr;
    const auto tell = [this, &file](double share) {
      options_.progress(
          (static_cast<double>(&file - files_.data()) + share) / static_cast<double>(files_.size()),
          file.path);
    };
    tell(0);
    return tell;
  }

  void check_lfsc(const InputFile& file) {
    reuse_.catch_up();
    const Environment& environment = state_.library.environment;
    const std::uint32_t first = environment.signature.size();
    std::string bytes = inputs_.bytes_of(file);
    const Address key = unit_key(file, Address::of(bytes));
    PlacedUnit& placed = units_.emplace_back(PlacedUnit{inputs_.name_of(file)});
    const std::optional<UnitReuse::Found> found = reuse_.find(key, {});
    if (found) place(found->unit);
    if (!found || !found->warnings.empty()) {
      const auto source =
          std::make_shared<const Source>(placed.path, decode_text(std::move(bytes), placed.path));
      const Span whole{0, static_cast<std::uint32_t>(source->text().size())};
      found ? repeat_warnings(*found, *source, whole) : read_unit(file.format, source, whole, key);
    }
    reuse_.catch_up();
    for (std::uint32_t i = first; i < environment.signature.size(); ++i) {
      if (is_lfsc_check(environment.signature[ConstantId{i}]))
        state_.report.proved.push_back(proved_statement(environment, ConstantId{i}));
    }
  }

  // Where a part of a file ends.
  struct Cut {
    std::uint32_t end = 0;
    std::uint32_t lines_so_far = 0;
  };

  void check_twelf(const InputFile& file) {
    const HashedSource hashed = inputs_.next_twelf();
    const std::shared_ptr<const Source>& source = hashed.source;
    const std::size_t declarations = state_.report.declarations();
    Cut last;
    do {
      units_.push_back({source->path(), 0, false, last.lines_so_far,
                        static_cast<std::uint32_t>(state_.report.declarations() - declarations)});
      last = check_part(file, hashed, last);
    } while (last.end < source->text().size());
  }

  // A stored part ended between statements, so only a new one needs testing. If it fails the test
  // it is made twice as long, which bounds the cost of a long comment.
  Cut check_part(const InputFile& file, const HashedSource& hashed, Cut last) {
    const std::uint32_t begin = last.end;
    const std::shared_ptr<const Source>& source = hashed.source;
    const std::string_view rest = std::string_view(source->text()).substr(begin);
    for (std::size_t size = 0;; size = std::min(2 * size, rest.size())) {
      size += twelf::guess_first_part(rest.substr(size));
      const std::string_view text = rest.substr(0, size);
      const Span part{begin, static_cast<std::uint32_t>(begin + size)};
      const bool is_last = size == rest.size();
      const Address key = unit_key(file, hashed.digest_of(part), is_last);
      if (const std::optional<UnitReuse::Found> found = reuse_.find(key, {source, part})) {
        place(found->unit);
        repeat_warnings(*found, *source, part);
        return {part.end, last.lines_so_far + found->lines};
      }
      if (is_last || twelf::is_whole_part(text)) {
        read_unit(file.format, source, part, key);
        return {part.end, source->line_of(part.end) - 1};
      }
    }
  }

  void place(RowId reused) {
    units_.back().unit = reused;
    session_.claims().post(
        [placed = units_.back()](ClaimChecker& checker) { checker.place(placed); });
  }

  void read_unit(Format format, const std::shared_ptr<const Source>& source, Span part,
                 const Address& key) {
    if (!std::exchange(has_found_edit_, true)) mark_unfinished();
    reuse_.catch_up_for({source, part});
    state_.library.earlier.pause();
    std::function<void(std::uint32_t)> progress;
    if (tell_progress_) {
      progress = [&](std::uint32_t offset) {
        tell_progress_(offset / static_cast<double>(source->text().size() + 1));
      };
    }
    const auto draft = std::make_shared<UnitDraft>(source, part);
    session_.import(importer_for(format), draft, progress);
    draft->record.key = key;
    // An LFSC proof's text is as large as its terms, and says no more.
    if (format == Format::Twelf)
      draft->record.source = source->text().substr(part.begin, part.end - part.begin);
    drafts_.emplace_back(draft, &units_.back());
    store_complete_drafts();
  }

  // The snapshot is now known to be out of date, and readers are told so even if this is killed.
  void mark_unfinished() {
    if (options_.keeps_failed_units || !find_library(state_.library.database, options_.library))
      return;
    state_.library.earlier.pause();
    state_.library.writer.commit_ahead([&](Inserter& inserter) {
      record_unfinished_check(inserter.database(), options_.library);
    });
  }

  void store_drafts() {
    session_.claims().settled();
    store_complete_drafts();
  }

  void store_complete_drafts() {
    for (; !drafts_.empty() && drafts_.front().first->claims.is_complete; drafts_.pop_front()) {
      UnitDraft& draft = *drafts_.front().first;
      draft.finish(state_);
      reuse_.follow(draft);
      if (draft.has_failed && !options_.keeps_failed_units) continue;
      if (draft.has_failed) draft.record.key = {};
      draft.record.conditions = UnitBrief::encode(draft.record);
      wrote_ = true;
      const std::size_t size =
          1 + (draft.record.places.size() + draft.record.claims.size()) / 4;  // small rows
      state_.library.writer.enqueue(
          [placed = drafts_.front().second, record = std::move(draft.record)](Inserter& inserter) {
            placed->unit = inserter.add(record);
          },
          size);
    }
  }

  // Only the last part of a file may hold its end, `%.`.
  Address unit_key(const InputFile& file, const Address& digest, bool is_last = true) {
    Hasher hasher;
    hasher.text(options_.checker).text(format_name(file.format)).address(digest);
    hasher.number(session_.claims().is_on() ? 1 + static_cast<int>(options_.skipped_check) : 0)
        .text(options_.proves_claims ? session_.claims().obstacle() : "");
    if (file.format == Format::Twelf)
      return hasher.number(options_.inputs.run_queries ? 1 : 0).number(is_last ? 1 : 0).finish();
    for (const std::string& rule : options_.inputs.trusted_rules) hasher.text(rule);
    return hasher.number(static_cast<int>(session_.for_importer().settings.origin)).finish();
  }

  void repeat_warnings(const UnitReuse::Found& found, const Source& source, Span part) {
    store_drafts();
    for (const auto& [begin, end, message] : found.warnings)
      state_.report.diagnostics.push_back(
          locate({{part.begin + begin, part.begin + end}, message, Gravity::Warning}, source));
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
    const std::string inputs =
        options_.inputs.encode(options_.bindings, options_.database, options_.folder);
    const bool accepted = report.gravity() == Gravity::Warning;
    if (!accepted) report.proved.clear();
    if (accepted && !wrote_) {
      const std::optional<LibraryRow> last =
          find_library(state_.library.database, options_.library);
      if (last && last->snapshot && last->failed.empty() && last->unfinished.empty() &&
          last->inputs == inputs &&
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
  std::span<const InputFile> files_;
  InputReader inputs_;
  std::deque<PlacedUnit>
      units_;  // the writer fills in the new ones, so they outlive it and do not move
  CheckState state_;
  FileSession session_;
  UnitReuse reuse_;
  std::map<Format, std::unique_ptr<Importer>> importers_;
  std::deque<std::pair<std::shared_ptr<UnitDraft>, PlacedUnit*>> drafts_;  // not stored yet
  std::function<void(double)> tell_progress_;
  bool has_found_edit_ = false;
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

namespace {

// It must be possible to start again unseen, and nothing else may need all the names.
bool allows_excerpt(const CheckOptions& options, std::span<const InputFile> files) {
  const auto can_be_read_again = [](const InputFile& file) {
    return file.is_regular && file.format == Format::Twelf;
  };
  return std::ranges::all_of(files, can_be_read_again) && !options.checked && !options.explain &&
         options.bindings.empty() && options.inputs.base.empty() &&
         options.inputs.trusted_rules.empty();
}

Report check_files(const CheckOptions& options) {
  std::vector<std::string> names;
  for (const std::string& name : options.inputs.files) names.push_back(options.folder / name);
  const auto is_unsaved = [&](const std::string& path) {
    return options.unsaved && options.unsaved(path) != nullptr;
  };
  const std::vector<InputFile> files =
      list_files(names, options.inputs.format, {options.opening, is_unsaved});
  const ContentLock lock(options.database, ContentLock::Mode::Use);
  Database database(options.database, options.inputs.base.empty() ? Database::Access::Create
                                                                  : Database::Access::Modify);
  database.skip_constraints();
  if (!options.writes_at_end) database.keep_few_pages();
  try {
    return LibraryCheck(options, database, files, allows_excerpt(options, files)).check();
  } catch (const ExcerptFallsShort&) {
    return LibraryCheck(options, database, files, false).check();
  }
}

}  // namespace

Report check(const CheckOptions& options) {
  try {
    return check_files(options);
  } catch (const InputError&) {
    note_aborted_check(options);
    throw;
  } catch (const StoreError&) {
    note_aborted_check(options);
    throw;
  }
}

void note_aborted_check(const CheckOptions& options) {
  try {
    Database database(options.database, Database::Access::Modify);
    record_aborted_check(database, options.library);
  } catch (const std::runtime_error&) {
    return;  // what stopped the check is the error to report
  }
}

}  // namespace lfdb
