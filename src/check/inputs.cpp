#include "check/inputs.h"

#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "source/paths.h"
#include "source/source.h"
#include "store/graph.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

// Where the paths in a record lead today.
class Relocation {
 public:
  Relocation(const nlohmann::json& record, const fs::path& database,
             fs::path here = fs::current_path())
      : here_(std::move(here)),
        folder_(record.at("folder").get<std::string>()),
        home_now_(real_folder_of(database)) {
    // Format 1 does not say where the database was. Most often it was where lfdb ran.
    const fs::path likely = home_now_ == here_ ? folder_ : home_now_;
    home_then_ = record.value("home", likely.string());
  }

  bool has_moved() const { return home_then_ != home_now_ && folder_ != here_; }
  const fs::path& here() const { return here_; }
  fs::path then(const fs::path& path) const { return (folder_ / path).lexically_normal(); }
  // A path moves with the database, unless it is absolute and leads out of the project.
  fs::path now(const fs::path& path) const {
    if (!has_moved() || (path.is_absolute() && !is_within(then(path), home_then_) &&
                         !is_within(then(path), folder_)))
      return then(path);
    return (home_now_ / then(path).lexically_relative(home_then_)).lexically_normal();
  }

 private:
  fs::path here_;
  fs::path folder_;
  fs::path home_now_;
  fs::path home_then_;
};

std::string relocated(const std::string& file, const Relocation& relocation) {
  std::error_code ignored;
  const fs::path now = relocation.now(file);
  if (fs::absolute(file).lexically_normal() == now || fs::equivalent(file, now, ignored))
    return file;
  if (relocation.has_moved() || !fs::exists(file, ignored)) return now;
  if (!fs::exists(now, ignored)) return file;  // the project has moved, and its database has not
  throw InputError(
      fmt::format("the last check read {}, and there is another {} here; name the files to check",
                  now.string(), file));
}

// The file that was read wins over one of its name here.
std::string relocated_absolute(const std::string& file, const Relocation& relocation) {
  std::error_code ignored;
  const fs::path now = relocation.now(file);
  const fs::path here = (relocation.here() / file).lexically_normal();
  return relocation.has_moved() || fs::exists(now, ignored) || !fs::exists(here, ignored) ? now
                                                                                          : here;
}

// Format 1 did not record them, but each has a lock on the predicate `trust`.
std::vector<std::string> rules_locked_on_trust(Database& database, const LibraryRow& row) {
  if (!row.snapshot) return {};
  Library library(database, row);
  const Environment& environment = library.environment();
  const ConstantId trust = environment.scope.lookup("trust", Namespace::Predicates).id;
  std::vector<std::string> rules;
  if (trust == ConstantId::None) return rules;
  for (const ConstantId id : Graph(library).users(trust)) {
    const Constant& rule = environment.signature[id];
    if (rule.role == Role::Object && rule.name != "trust") rules.emplace_back(rule.name);
  }
  return rules;
}

Inputs read_record(Database& database, const LibraryRow& library, const fs::path& here,
                   std::string (*place)(const std::string&, const Relocation&)) {
  try {
    const nlohmann::json record = nlohmann::json::parse(library.inputs);
    Inputs inputs{record.at("files"), nullptr, record.at("base")};
    if (record.contains("format"))
      inputs.format = language_named(record["format"].get<std::string>());
    inputs.trusted_rules = record.contains("trusted_rules")
                               ? record["trusted_rules"].get<std::vector<std::string>>()
                               : rules_locked_on_trust(database, library);
    inputs.run_queries = record.value("queries", false);
    inputs.is_one_of_each = record.value("each", false);
    const Relocation relocation(record, database.path(), here);
    for (std::string& file : inputs.files) {
      if (file == "-")
        throw InputError("the last check read standard input; name the files to check");
      file = place(file, relocation);
    }
    return inputs;
  } catch (const nlohmann::json::exception&) {
    throw InputError("the library does not record its last files; name the files to check");
  }
}

}  // namespace

std::string Inputs::encode(const BindingSettings& bindings, const fs::path& database,
                           const fs::path& folder) const {
  nlohmann::json record = {{"folder", (folder.empty() ? fs::current_path() : folder).string()},
                           {"home", real_folder_of(database).string()},
                           {"files", files},
                           {"base", base},
                           {"trusted_rules", trusted_rules},
                           {"queries", run_queries}};
  if (is_one_of_each) record["each"] = true;
  if (format != nullptr) record["format"] = format->name();
  for (const auto& [predicate, settings] : bindings) {
    record["bindings"][predicate] = {
        {"oracle", settings.spec},
        {"version", settings.version},
        {"folder", (fs::current_path() / settings.directory).string()}};
  }
  return record.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Inputs recorded_inputs(Database& database, const LibraryRow& library) {
  return read_record(database, library, fs::current_path(), relocated);
}

Inputs recorded_inputs(Database& database, const LibraryRow& library, const fs::path& folder) {
  return read_record(database, library, folder, relocated_absolute);
}

BindingSettings todays_bindings(const std::string& inputs, const fs::path& database,
                                const BindingSettings& given) {
  BindingSettings bindings;
  try {
    const nlohmann::json record = nlohmann::json::parse(inputs);
    const nlohmann::json recorded = record.value("bindings", nlohmann::json::object());
    for (const auto& item : recorded.items()) {
      OracleSettings settings{
          .spec = item.value().at("oracle"),
          .version = item.value().at("version"),
          .directory =
              Relocation(record, database).now(item.value().at("folder").get<std::string>())};
      if (split_words(settings.spec).empty()) continue;
      if (OracleRegistry::names_program(settings.spec)) OracleRegistry().validate(settings.spec);
      bindings.emplace(item.key(), std::move(settings));
    }
  } catch (const std::exception&) {
    bindings.clear();  // a damaged record binds nothing
  }
  for (const auto& [predicate, settings] : given) {
    if (!settings.spec.empty()) bindings[predicate] = settings;
  }
  return bindings;
}

std::vector<LibraryRow> bases_of(Database& database, const LibraryRow& library) {
  std::vector<LibraryRow> bases;
  for (std::set<RowId> seen = {library.id};;) {
    const nlohmann::json record =
        nlohmann::json::parse(bases.empty() ? library.inputs : bases.back().inputs, nullptr, false);
    if (!record.contains("base") || !record["base"].is_string()) return bases;
    std::optional<LibraryRow> base = find_library(database, record["base"].get<std::string>());
    if (!base || !base->snapshot || !seen.insert(base->id).second) return bases;
    bases.push_back(std::move(*base));
  }
}

std::optional<std::string> changed_base(Database& database, const LibraryRow& library) {
  const auto units = [&](const LibraryRow& row, bool only_inherited) {
    std::vector<RowId> ids;
    for (const PlacedUnit& placed : units_of(database, row.id, *row.snapshot)) {
      if (placed.inherited || !only_inherited) ids.push_back(placed.unit);
    }
    return ids;
  };
  if (!library.snapshot) return std::nullopt;
  LibraryRow row = library;
  for (LibraryRow& base : bases_of(database, library)) {
    if (units(row, true) != units(base, false)) return base.name;
    row = std::move(base);
  }
  return std::nullopt;
}

}  // namespace lfdb
