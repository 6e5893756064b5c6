#include "check/check.h"

#include <fmt/core.h>

#include "check/file_session.h"
#include "check/goal_check.h"
#include "check/input_reader.h"
#include "print/problem_printer.h"
#include "source/spelling.h"
#include "store/content_lock.h"

namespace lfdb {
namespace {

class LibraryCheck {
 public:
  LibraryCheck(const CheckOptions& options, Database& database, std::span<const InputFile> files)
      : options_(options),
        files_(files),
        inputs_(options, files),
        state_(options, database),
        session_(state_),
        reuse_(session_.stored_work()) {}

  Report check() {
    if (!options_.inputs.base.empty()) inherit(options_.inputs.base);
    state_.report.files = files_.size();
    try {
      const std::size_t given =
          files_.size() - (options_.trial ? options_.trial->solution.size() : 0);
      for (const InputFile& file : files_) {
        if (&file == files_.data() + given && !end_challenge()) break;
        tell_progress_ = progress_in(file);
        const HashedSource source = inputs_.next();
        if (!is_needed(file, source)) continue;
        ImportSettings& settings = session_.for_importer().settings;
        settings.origin = origin_of(file, *source.language);
        settings.path = file.path;
        check_file(source);
        if (options_.checked) options_.checked(file.path, state_.report);
      }
    } catch (const InputError&) {
      store_drafts();
      state_.library.writer.commit();  // what was proved is kept
      throw;
    }
    if (options_.trial && options_.trial->solution.empty()) end_challenge();
    session_.is_reading_solution = false;
    store_drafts();
    if (options_.trial ? state_.report.challenge.has_value()
                       : state_.report.gravity() == Gravity::Warning)
      try_goals();
    state_.report.oracle_calls += state_.memo.oracle_calls();
    require_trusted_rules();
    if (!files_.empty()) warn_of_idle_bindings(files_.back());
    conclude();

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
           state_.report.reused += summary.declarations.size();
           state_.count(summary.claims, summary.assumed);
           session_.claims().settled().inherit(unit, summary);
           reuse_.inherit(unit);
           session_.included.inherit(unit);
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

  // False if it has an error.
  bool end_challenge() {
    store_drafts();
    reuse_.catch_up();
    if (state_.report.gravity() != Gravity::Warning) return false;
    Environment& environment = state_.library.environment;
    state_.report.challenge =
        environment.challenge = {environment.signature.size(), environment.scope.note_count()};
    return session_.is_reading_solution = true;
  }

  void try_goals() {
    if (session_.goals().empty()) return;
    reuse_.catch_up();
    GoalCheck goals(state_, session_);
    for (std::size_t i = 0; i < session_.goals().size(); ++i) {
      UnitRecord record;
      state_.report.goals.push_back(goals.attempt(i, record));
      if (!options_.trial) continue;
      units_.push_back({session_.goals()[i].source->path()});
      store(std::move(record), units_.back());
    }
  }

  // A statement or the base may have included it.
  bool is_needed(const InputFile& file, const HashedSource& source) {
    if (!source.language->is_for_solvers() || file.path == "-") return true;
    IncludedFiles& included = session_.included;
    return included.add(file.path) &&
           !(file.is_included && included.is_in_base(source.source->text()));
  }

  Origin origin_of(const InputFile& file, const Language& language) const {
    if (!language.is_for_solvers() || !options_.inputs.expect_proofs() || file.is_included)
      return Origin::Signature;
    if (&file != &files_.back()) return Origin::Extension;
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
      const auto trusts = [&](const Language* language) {
        return language->is_trusted_rule(environment.signature, binding.id);
      };
      if (is_declared && std::ranges::any_of(languages(), trusts)) continue;
      state_.report.diagnostics.push_back(
          {is_declared ? Gravity::Rejected : Gravity::Warning, files_.back().path, 1, 1, 1, 1,
           is_declared ? fmt::format("the steps of `{0}` are not recorded as assumptions; check "
                                     "the signature that declares it with --trust-rule {0}",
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

  void check_file(const HashedSource& file) {
    const std::size_t declarations = state_.report.declarations();
    const Environment& environment = state_.library.environment;
    if (file.language->is_for_solvers()) reuse_.catch_up();
    const std::uint32_t first = environment.signature.size();
    Cut last;
    do {
      units_.push_back({file.source->path(), 0, false, last.lines_so_far,
                        static_cast<std::uint32_t>(state_.report.declarations() - declarations)});
      last = check_part(file, last);
    } while (last.end < file.source->text().size());
    if (!file.language->is_for_solvers()) return;
    reuse_.catch_up();
    for (std::uint32_t i = first; i < environment.signature.size(); ++i) {
      if (file.language->is_proof(environment.signature[ConstantId{i}]))
        state_.report.proved.push_back(proved_statement(environment, ConstantId{i}));
    }
  }

  // Where a part of a file ends.
  struct Cut {
    std::uint32_t end = 0;
    std::uint32_t lines_so_far = 0;
  };

  // A stored part ended between statements, so only a new one needs testing. If it fails the test
  // it is made twice as long, which bounds the cost of a long comment.
  Cut check_part(const HashedSource& file, Cut last) {
    const Source& source = *file.source;
    for (std::size_t skipped = 0;;) {
      const auto [part, digest] = file.part_at(last.end, skipped);
      const std::string_view text =
          std::string_view(source.text()).substr(part.begin, part.end - part.begin);
      const bool is_last = part.end == source.text().size();
      const Address key = unit_key(*file.language, digest, is_last);
      if (const std::optional<Reuse::StoredUnit> found =
              session_.is_reading_solution ? std::nullopt : reuse_.find_unit(key)) {
        place(*found, source, part);
        return {part.end, last.lines_so_far + found->lines};
      }
      if (is_last || file.language->is_whole_part(text)) {
        const auto draft = std::make_shared<UnitDraft>(*file.language, file.source, part);
        draft->record.key = key;
        draft->is_reusable = !session_.is_reading_solution;
        if (file.language->keeps_text_of(source.path())) draft->record.source = text;
        read_unit(draft);
        return {part.end, is_last ? 0 : source.line_of(part.end) - 1};
      }
      skipped = 2 * text.size();
    }
  }

  void place(const Reuse::StoredUnit& found, const Source& source, Span part) {
    units_.back().unit = found.id;
    session_.claims().post(
        [placed = units_.back()](ClaimChecker& checker) { checker.place(placed); });
    store_drafts();
    state_.report.reused += found.declarations;
    state_.count(found.claims, found.assumed);
    for (const auto& [begin, end, message] : found.warnings)
      state_.report.diagnostics.push_back(
          locate({{part.begin + begin, part.begin + end}, message, Gravity::Warning}, source));
    drop_repeated_warning();
  }

  void read_unit(const std::shared_ptr<UnitDraft>& draft) {
    if (!has_found_edit_ && !reuse_.is_always_read(draft->record.key)) mark_unfinished();
    reuse_.catch_up();
    state_.library.earlier.pause();
    std::function<void(std::uint32_t)> progress;
    if (tell_progress_) {
      progress = [&](std::uint32_t offset) {
        tell_progress_(offset / static_cast<double>(draft->source().text().size() + 1));
      };
    }
    session_.import(draft, progress);
    drafts_.emplace_back(draft, &units_.back());
    store_complete_drafts();
  }

  // Each unit has its own warning that claims are off, so that none depends on another's.
  void drop_repeated_warning() {
    if (session_.claims().obstacle().empty()) return;
    const std::string warning = session_.claims().settled().warning();
    std::size_t seen = 0;
    std::erase_if(state_.report.diagnostics, [&](const Diagnostic& diagnostic) {
      return diagnostic.headline == warning && seen++ > 0;
    });
  }

  // The snapshot is now known to be out of date, and readers are told so even if this is killed.
  void mark_unfinished() {
    has_found_edit_ = true;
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
      drop_repeated_warning();
      if (const std::optional<RowId> same = reuse_.seal(
              draft.record, draft.has_failed || !draft.is_reusable, draft.must_be_read)) {
        drafts_.front().second->unit = *same;
        continue;
      }
      if (draft.has_failed && !options_.keeps_failed_units) continue;
      if (draft.has_failed || !draft.is_reusable) draft.record.key = {};
      store(std::move(draft.record), *drafts_.front().second);
    }
  }

  void store(UnitRecord record, PlacedUnit& placed) {
    wrote_ = true;
    const std::size_t size = 1 + (record.places.size() + record.claims.size()) / 4;  // small rows
    state_.library.writer.enqueue(
        [&placed, own = std::move(record)](Inserter& inserter) { placed.unit = inserter.add(own); },
        size);
  }

  // It has every setting that an importer or the prover is given, but for the fuel. Only the last
  // part of a file may hold a mark of its end.
  Address unit_key(const Language& language, const Address& digest, bool is_last) {
    const ImportSettings& settings = session_.for_importer().settings;
    Hasher hasher;
    hasher.text(options_.checker).text(language.name()).address(digest).number(is_last ? 1 : 0);
    hasher.number(session_.claims().are_proved() ? 1 + static_cast<int>(options_.skipped_check) : 0)
        .text(options_.proves_claims ? session_.claims().obstacle() : "");
    hasher.number(settings.run_queries ? 1 : 0).number(static_cast<int>(settings.origin));
    if (language.is_for_solvers()) hasher.text(extension_of(settings.path));
    for (const std::string& rule : settings.trusted_rules) hasher.text(rule);
    return hasher.finish();
  }

  void conclude() {
    if (options_.trial) {
      state_.library.earlier.pause();
      return state_.library.writer.commit();
    }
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
  Reuse& reuse_;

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
  if (given.format != nullptr) inputs.format = given.format;
  inputs.run_queries |= given.run_queries;
  for (const std::string& rule : given.trusted_rules) {
    if (std::ranges::count(inputs.trusted_rules, rule) == 0) inputs.trusted_rules.push_back(rule);
  }
}

namespace {

Report check_files(const CheckOptions& options) {
  std::vector<std::string> names;
  for (const std::string& name : options.inputs.files) names.push_back(options.folder / name);
  const auto is_unsaved = [&](const std::string& path) {
    return options.unsaved && options.unsaved(path) != nullptr;
  };
  std::vector<InputFile> files =
      list_files(names, options.inputs.format, {options.opening, is_unsaved});
  if (options.trial) std::ranges::copy(options.trial->solution, std::back_inserter(files));
  const ContentLock lock(options.database, ContentLock::Mode::Use);
  Database database(options.database, options.inputs.base.empty() ? Database::Access::Create
                                                                  : Database::Access::Modify);
  database.skip_constraints();
  if (!options.writes_at_end) database.keep_few_pages();
  return LibraryCheck(options, database, files).check();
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
  if (options.trial) return;
  try {
    Database database(options.database, Database::Access::Modify);
    record_aborted_check(database, options.library);
  } catch (const std::runtime_error&) {
    return;  // what stopped the check is the error to report
  }
}

}  // namespace lfdb
