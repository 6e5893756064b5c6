#include "audit/judge.h"

#include <set>

#include <fmt/core.h>

#include "analysis/families.h"
#include "audit/additions.h"
#include "audit/allowed.h"
#include "check/check.h"
#include "memo/currency.h"
#include "parallel/workers.h"
#include "print/declaration_printer.h"
#include "source/paths.h"
#include "store/content_lock.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

struct FileOutsideSolution {
  std::string path;
};

std::set<std::string> files_of_challenge(const CheckOptions& options) {
  std::set<std::string> files;
  list_files(options.inputs.files, options.inputs.format,
             {[&](const std::string& path) { files.insert(real_path(path)); }});
  return files;
}

// Without those of the challenge, which a solution may list so that it can be checked alone.
std::vector<InputFile> files_of_solution(const std::string& solution, const CheckOptions& options) {
  const std::set<std::string> given = files_of_challenge(options);
  const fs::path folder = real_path(fs::absolute(solution).parent_path());
  const auto confine = [&](const std::string& path) {
    if (path != solution && !given.contains(real_path(path)) && !is_within(real_path(path), folder))
      throw FileOutsideSolution{path};
  };
  std::vector<InputFile> files = list_files({&solution, 1}, options.inputs.format,
                                            {.opening = confine, .follows_includes = false});
  std::erase_if(files, [&](const InputFile& file) { return given.contains(real_path(file.path)); });
  for (const InputFile& file : files) {
    if (!file.is_regular && file.path != solution)
      throw InputError(fmt::format("{} is not a plain file", file.path));
  }
  return files;
}

class Court {
 public:
  Court(const CheckOptions& options, const Report& report, Ruling& ruling)
      : database_(options.database, Database::Access::Read),
        library_(database_, LibraryRow{}, report.units),
        currency_(options, library_),
        ruling_(ruling),
        has_errors_(report.gravity() != Gravity::Warning) {
    library_.environment().challenge = report.challenge;
  }

  // Each goal has a unit of its own, and rests on no later one.
  void rule_on(GoalOutcome goal, std::span<const PlacedUnit> later) {
    if (goal.gravity == Gravity::Warning) {
      for (const ConstantId subject : goal.subjects)
        weigh(auditor_.of(subject, !goal.is_certified), later, goal);
      if (std::optional<std::string> reason = fault_in_additions(graph_, goal))
        std::tie(goal.gravity, goal.reason) = std::pair(Gravity::Rejected, std::move(*reason));
    }
    ruling_.gravity = std::max(ruling_.gravity, goal.gravity);
    ruling_.goals.push_back({goal.name, goal.gravity == Gravity::Warning, goal.reason});
  }

  void list_opened() {
    const Environment& environment = library_.environment();
    for (std::uint32_t i = environment.challenge->constants; i < library_.size(); ++i) {
      const ConstantId id{i};
      if (environment.signature[id].role != Role::Object) continue;
      const ConstantId family =
          target_family(environment.signature, environment.signature.classifier(id));
      if (!is_open_to(environment.scope, family, kOpenToConstants)) continue;
      const DeclarationRow row = library_.declaration(id);
      ruling_.opened.push_back(
          {std::string(environment.signature[id].name),
           std::string(environment.signature[family].name),
           print_classifier(environment, id, library_.terms_of(id).binder_names), row.file->path,
           row.line});
    }
  }

 private:
  // A goal may rest only on verdicts that hold or are confirmed, and on claims that are checked.
  void weigh(const Audit& audit, std::span<const PlacedUnit> later, GoalOutcome& goal) {
    const auto object = [&](Gravity gravity, std::string reason) {
      if (gravity > goal.gravity)
        std::tie(goal.gravity, goal.reason) = std::pair(gravity, std::move(reason));
    };
    for (const AuditedVerdict& audited : audit.verdicts) {
      std::ranges::copy(currency_.arguments_for(audited.verdict), std::back_inserter(goal.data));
      if (audited.standing() != Standing::Holds && audited.standing() != Standing::Confirmed)
        object(Gravity::Rejected,
               fmt::format("it rests on a verdict that is {}: {} of {}",
                           standing_name(audited.standing()), audited.verdict.predicate,
                           audited.judgement.subject));
      if (!listed_.insert(audited.verdict.id).second) continue;
      AuditedVerdict& kept = ruling_.verdicts.emplace_back(audited);
      kept.claim = nullptr;
      kept.path.clear();
    }
    for (const auto& [claim, path] : audit.claims) {
      if (goal.kind == ChallengeGoal::Kind::Query || !is_theorem_directive(claim.directive) ||
          std::ranges::count(later, claim.unit, &PlacedUnit::unit) > 0)
        continue;
      // If its proof has failed, that error says how grave this is.
      object(claim.status == "unchecked" && has_errors_ ? Gravity::Undecided : Gravity::Rejected,
             fmt::format("it rests on a claim that is {}: {}", claim.status, claim.text));
    }
  }

  Database database_;
  Library library_;
  Graph graph_{library_};
  LibraryCurrency currency_;
  Auditor auditor_{graph_, currency_};
  Ruling& ruling_;
  bool has_errors_;
  absl::flat_hash_set<RowId> listed_;
};

void find_solutions(const fs::path& folder, bool is_top, std::set<std::string>& found) {
  const std::vector<fs::directory_entry> entries(fs::directory_iterator(folder), {});
  const auto is_list = [](const fs::directory_entry& entry) {
    return extension_of(entry.path()) == ".cfg";
  };
  const bool is_one_solution = !is_top && std::ranges::any_of(entries, is_list);
  for (const fs::directory_entry& entry : entries) {
    if (entry.is_directory() && !entry.is_symlink()) {
      if (!is_one_solution) find_solutions(entry.path(), false, found);
    } else if (is_list(entry) ||
               (!is_one_solution && language_with_extension(entry.path()) != nullptr)) {
      found.insert(entry.path());
    }
  }
}

}  // namespace

Ruling judge(CheckOptions options, const std::optional<std::string>& solution) {
  Ruling ruling;
  Trial& trial = options.trial.emplace();
  trial.objection = [](const Addition& addition, const Environment& environment,
                       std::span<const ConstantId> families_to_prove) {
    const auto is_given = [&](ConstantId id) {
      return index_of(id) < environment.challenge->constants;
    };
    const auto is_open = [&](ConstantId family) {
      return std::ranges::count(families_to_prove, family) > 0 ||
             is_open_to(environment.scope, family, kOpenToConstants);
    };
    return objection_to(addition, {environment, is_given, is_open});
  };
  std::optional<Diagnostic> trespass;
  try {
    if (solution) trial.solution = files_of_solution(*solution, options);
  } catch (const FileOutsideSolution& file) {
    trespass = {
        Gravity::Rejected,
        *solution,
        1,
        1,
        1,
        1,
        fmt::format("a solution may list only files under its own folder, and not {}", file.path)};
  }
  options.library.clear();
  options.keeps_failed_units = true;
  // Until the audit is over, `gc` must leave the units that no library has.
  const ContentLock lock(options.database, ContentLock::Mode::Use);
  Report report = check(options);
  if (trespass) report.diagnostics.push_back(*trespass);
  ruling.gravity = report.gravity();
  ruling.diagnostics = report.diagnostics;
  ruling.blames_challenge = !report.challenge;
  if (ruling.blames_challenge) {
    if (ruling.gravity != Gravity::Undecided) ruling.gravity = Gravity::Limit;
    return ruling;
  }
  if (report.goals.empty()) throw InputError("the challenge has no `%goal`");
  Court court(options, report, ruling);
  for (std::size_t i = 0; i < report.goals.size(); ++i)
    court.rule_on(report.goals[i], std::span(report.units).last(report.goals.size() - 1 - i));
  court.list_opened();
  return ruling;
}

std::vector<JudgedFile> judge_each(const CheckOptions& options,
                                   std::span<const std::string> places) {
  std::set<std::string> files;
  for (const std::string& place : places) {
    fs::is_directory(place) ? find_solutions(place, true, files) : void(files.insert(place));
  }
  const std::set<std::string> given = files_of_challenge(options);
  std::vector<JudgedFile> judged;
  for (const std::string& file : files) {
    if (!given.contains(real_path(file))) judged.push_back({file});
  }
  if (judged.empty())
    throw InputError(
        "--each found no solution: no .cfg, and no file in a language that lfdb reads");

  // While it is open, no check is the last to close the database, which would wait for the disk.
  const Database database(options.database, Database::Access::Create);
  for_each_in_parallel(judged.size(), options.jobs, [&](std::size_t turn) {
    JudgedFile& one = judged[turn];
    CheckOptions own = options;
    own.writes_at_end = true;
    own.progress = nullptr;
    try {
      // A link in a folder could lead to a model answer.
      if (!fs::is_regular_file(one.file) ||
          (fs::is_symlink(one.file) && std::ranges::count(places, one.file) == 0))
        throw InputError(fmt::format("{} is not a plain file", one.file));
      one.ruling = judge(std::move(own), one.file);
    } catch (const std::exception& error) {
      one.ruling.gravity = Gravity::Limit;
      one.error = error.what();
    }
  });
  return judged;
}

}  // namespace lfdb
