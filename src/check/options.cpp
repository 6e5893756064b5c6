#include "check/options.h"

#include <nlohmann/json.hpp>

namespace lfdb {

namespace fs = std::filesystem;

std::string Inputs::encode(const BindingSettings& bindings) const {
  nlohmann::json record = {
      {"folder", fs::current_path().string()}, {"files", files}, {"base", base}};
  if (format) record["format"] = format_name(*format);
  for (const auto& [predicate, settings] : bindings) {
    record["bindings"][predicate] = {
        {"oracle", settings.spec},
        {"version", settings.version},
        {"folder", (fs::current_path() / settings.directory).string()}};
  }
  return record.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Inputs Inputs::decode(const std::string& text) {
  try {
    const nlohmann::json record = nlohmann::json::parse(text);
    Inputs inputs{record.at("files"), std::nullopt, record.at("base")};
    if (record.contains("format"))
      inputs.format = format_named(record["format"].get<std::string>());
    const fs::path folder = record.at("folder").get<std::string>();
    for (std::string& file : inputs.files) {
      if (file == "-")
        throw InputError("the last check read standard input; name the files to check");
      // A project that has moved takes its files along.
      if (folder != fs::current_path() && fs::exists(folder / file))
        file = (folder / file).lexically_normal();
    }
    return inputs;
  } catch (const nlohmann::json::exception&) {
    throw InputError("the library does not record its last files; name the files to check");
  }
}

BindingSettings recorded_bindings(const std::string& inputs) {
  BindingSettings bindings;
  try {
    const nlohmann::json recorded =
        nlohmann::json::parse(inputs).value("bindings", nlohmann::json::object());
    for (const auto& item : recorded.items()) {
      OracleSettings settings{.spec = item.value().at("oracle"),
                              .version = item.value().at("version"),
                              .directory = item.value().at("folder").get<std::string>()};
      if (settings.spec.empty()) continue;
      if (OracleRegistry::names_program(settings.spec)) OracleRegistry().validate(settings.spec);
      bindings.emplace(item.key(), std::move(settings));
    }
  } catch (const std::exception&) {
    return {};  // without them, nothing is called stale
  }
  return bindings;
}

Gravity Report::gravity() const {
  Gravity worst = Gravity::Warning;
  for (const Diagnostic& diagnostic : diagnostics) worst = std::max(worst, diagnostic.gravity);
  return worst;
}

}  // namespace lfdb
