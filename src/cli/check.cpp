#include "check/check.h"

#include <algorithm>

#include "check/check_each.h"
#include "cli/check_options.h"
#include "cli/check_output.h"
#include "cli/progress_bar.h"

namespace lfdb::cli {
namespace {

Gravity gravity_of(const FileReport& file) {
  return file.error.empty() ? file.report.gravity() : Gravity::Limit;
}

const char* result_of(const FileReport& file) {
  constexpr std::array<const char*, 4> kResults = {"accepted", "undecided", "rejected", "error"};
  return kResults.at(static_cast<std::size_t>(gravity_of(file)));
}

void write_each(const std::vector<FileReport>& files) {
  std::vector<std::vector<std::string>> table = {
      {"result", "checked", "oracle calls", "assumed", "library", ""}};
  std::size_t accepted = 0;
  std::size_t assuming = 0;
  for (const FileReport& file : files) {
    const Report& report = file.report;
    if (!file.error.empty()) write_failure(file.error, false);
    write_findings(report);
    table.push_back({result_of(file), std::to_string(report.checked),
                     std::to_string(report.questions_to_oracles()), std::to_string(report.assumed),
                     file.library});
    std::string& proves = table.back().emplace_back();
    for (const ProvedStatement& proved : report.proved)
      proves += (proves.empty() ? "" : "; ") + proved.text();
    accepted += report.snapshot ? 1 : 0;
    assuming += report.snapshot && report.assumed > 0 ? 1 : 0;
  }
  write_table(table);
  line("accepted {} of {}{}", accepted, count_of(files.size(), "file"),
       assuming == 0 ? "" : fmt::format(", {} of them with steps ASSUMED, not proved", assuming));
}

Exit run_each(CheckOptions options, const Arguments& arguments) {
  ProgressBar bar;
  options.progress = bar.callback();
  const std::vector<FileReport> files =
      check_each(options, arguments.has("library") ? arguments.library() + "/" : "", write_warning);
  bar.clear();
  Json list = Json::array();
  Gravity worst = Gravity::Warning;
  for (const FileReport& file : files) {
    worst = std::max(worst, gravity_of(file));
    Json& item = list.emplace_back(report_json(file.report, options));
    item.update({{"library", file.library}, {"file", file.file}, {"result", result_of(file)}});
    if (!file.error.empty()) item["error"] = file.error;
  }
  arguments.json() ? write_json(list) : write_each(files);
  return exit_for(worst);
}

Exit run_check(const Arguments& arguments) {
  CheckOptions options = options_for_check(arguments);
  if (arguments.has("each")) return run_each(std::move(options), arguments);
  recall_inputs(options);
  return check_and_report(std::move(options), arguments.json());
}

}  // namespace

Command check_command() {
  std::vector<Option> options = check_options();
  options.push_back(
      {"each", "", "check each file, and each in a folder, into a library of its own"});
  return {"check",
          "[FILE]...",
          0,
          kAnyNumber,
          "checks files, or the last ones again, and stores them as the library's snapshot",
          "lfdb check sources.cfg --oracle Even=assume",
          options,
          run_check};
}

}  // namespace lfdb::cli
