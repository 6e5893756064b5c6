#include "report/report.h"

#include <fstream>

#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "audit/statement.h"
#include "audit/written_verdicts.h"
#include "generated/site.h"
#include "import/language.h"
#include "query/labels.h"
#include "source/paths.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

// In the order of `generated::kSite`.
constexpr std::array<const char*, 8> kSiteFiles = {"dom.js",     "index.html", "lemmas.js",
                                                   "pages.js",   "paths.js",   "proofs.js",
                                                   "report.css", "theorems.js"};
static_assert(kSiteFiles.size() == generated::kSite.size());

constexpr const char* kIndexFile = "lfdb-index.js";
// The text of declarations loads as it is needed, this many at a time.
constexpr std::uint32_t kChunkSize = 200;
// No name has this character, so it can mark the constants in printed text.
constexpr char kMark = '\1';

void write_file(const fs::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file)
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", path.string(), std::strerror(errno)));
}

// A page from disk may load scripts, but not data.
void write_script(const fs::path& path, std::string_view function, const json& value) {
  write_file(path, fmt::format("{}({});\n", function,
                               value.dump(-1, ' ', true, json::error_handler_t::replace)));
}

json numbers(std::span<const ConstantId> ids) {
  json list = json::array();
  for (const ConstantId id : ids) list.push_back(index_of(id));
  return list;
}

bool is_native(const DeclarationRow& row) {
  const Language* language = language_with_extension(row.file->path);
  return language == nullptr || language == &native_language();
}

json declarations_of(Graph& graph) {
  Library& library = graph.library();
  const Environment& environment = library.environment();
  json list = json::array();
  for (const DeclarationRow& row : library.declarations()) {
    const ConstantId id = Library::constant_of(row);
    json& item = list.emplace_back(json{{"name", environment.signature[id].name},
                                        {"label", label_of(library, id)},
                                        {"kind", role_name(environment.signature[id].role)},
                                        {"file", row.file - library.files().data()},
                                        {"line", row.line},
                                        {"uses", numbers(graph.uses(id))}});
    if (row.file->inherited) item["inherited"] = true;
    if (!row.file->inherited && is_native(row) && is_derivation(environment.signature, id))
      item["derivation"] = true;
    if (!environment.scope.clauses(id).empty())
      item["clauses"] = numbers(environment.scope.clauses(id));
    if (const auto found = graph.reliances().find(id); found != graph.reliances().end()) {
      for (const ReliesRow& relies : found->second) item["verdicts"].push_back(relies.verdict);
    }
  }
  return list;
}

// Of the files with absolute paths.
fs::path common_folder(const Library& library) {
  fs::path folder;
  for (const LibraryFile& file : library.files()) {
    const fs::path path(file.path);
    if (!path.is_absolute()) continue;
    if (folder.empty()) folder = path.parent_path();
    while (!is_within(path, folder)) folder = folder.parent_path();
  }
  return folder;
}

json audited_json(const AuditedVerdict& audited, WrittenVerdicts& written) {
  const VerdictRow& verdict = audited.verdict;
  const WrittenVerdict shown = written.of(audited, audited.judgement);
  return {{"id", verdict.id},
          {"predicate", verdict.predicate},
          {"oracle", verdict.oracle},
          {"standing", standing_name(audited.standing())},
          {"subject", shown.judgement.subject},
          {"type", shown.judgement.type},
          {"context", shown.judgement.context},
          {"line", shown.line},
          {"evidence", verdict.evidence},
          {"certified", audited.is_certified},
          {"remark", audited.remark},
          {"date", verdict.created},
          {"origin", verdict.origin},
          {"asker", index_of(audited.path.back())}};
}

// It has the verdicts that are in doubt, and only counts the others, which may be thousands.
json proof_json(Library& library, ConstantId id, const Audit& audit) {
  const ProvedStatement& proved = audit.proved.front();
  json row = {{"library", library.row().name},
              {"outdated", !library.row().failed.empty() || !library.row().unfinished.empty()},
              {"id", index_of(id)},
              {"name", proved.name},
              {"conclusion", proved.conclusion},
              {"hypotheses", proved.hypotheses},
              {"core", json::array()},
              {"verdicts", audit.verdicts.size()},
              {"doubts", json::array()},
              {"postulates", json::array()}};
  if (proved.core) {
    for (const auto& [name, statement] : *proved.core)
      row["core"].push_back(json::array({name, statement}));
  }
  WrittenVerdicts written(library, kForAudits.most_nodes);
  for (const AuditedVerdict& audited : audit.verdicts) {
    if (audited.standing() > Standing::Confirmed)
      row["doubts"].push_back(audited_json(audited, written));
  }
  for (const Postulate& postulate : audit.postulates) {
    row["postulates"].push_back({{"kind", kind_name(postulate.kind)},
                                 {"name", label_of(library, postulate.constant)},
                                 {"text", postulate.text}});
  }
  return row;
}

json index_of_library(Graph& graph, Currency& currency) {
  Library& library = graph.library();
  json index = {{"library", library.row().name},
                {"snapshot", *library.row().snapshot},
                {"failed", library.row().failed},
                {"unfinished", library.row().unfinished},
                {"chunkSize", kChunkSize},
                {"files", json::array()},
                {"declarations", declarations_of(graph)},
                {"verdicts", json::object()},
                {"claims", json::array()}};
  const fs::path folder = common_folder(library);
  const auto relative = [&](const fs::path& path) {
    return path.is_absolute() ? path.lexically_relative(folder) : path;
  };
  for (const LibraryFile& file : library.files()) index["files"].push_back(relative(file.path));
  WrittenVerdicts written(library, kForAudits.most_nodes);
  const Audit audit = Auditor(graph, currency).of_library();
  index["postulates"] = json::array();
  for (const Postulate& postulate : audit.postulates) {
    index["postulates"].push_back({{"kind", kind_name(postulate.kind)},
                                   {"id", index_of(postulate.constant)},
                                   {"text", postulate.text},
                                   {"file", relative(postulate.file)}});
  }
  for (const AuditedVerdict& audited : audit.verdicts) {
    index["verdicts"][std::to_string(audited.verdict.id)] = audited_json(audited, written);
  }
  for (const ClaimRow& claim : graph.claims()) {
    index["claims"].push_back({{"directive", claim.directive},
                               {"status", claim.status},
                               {"text", claim.text},
                               {"families", numbers(claim.families)}});
  }
  return index;
}

// Text and the numbers of constants, in turn.
json linked_parts(const std::string& text) {
  json parts = json::array();
  for (const auto part : absl::StrSplit(text, kMark)) {
    parts.push_back(parts.size() % 2 == 0 ? json(std::string(part))
                                          : json(std::stoul(std::string(part))));
  }
  return parts;
}

// The whole declaration and, if it may be a theorem, its type alone.
json linked_text(Library& library, ConstantId id, PrintOptions options) {
  options.backward = is_written_backward(library, id);
  const StoredTerms stored = library.terms_of(id);
  const Environment& environment = library.environment();
  const auto printed = print_declaration(environment, id, environment.scope.display(id).style,
                                         stored.body, stored.binder_names, options);
  json item = {{"text", linked_parts(printed.statement)}};
  if (environment.signature[id].role != Role::Object)
    item["type"] = linked_parts(printed.classifier);
  return item;
}

void write_chunks(Graph& graph, const fs::path& folder) {
  Library& library = graph.library();
  Metatheorems metatheorems(library);
  absl::flat_hash_map<ConstantId, std::vector<ClaimRow>> claims;
  for (const ClaimRow& claim : graph.claims()) {
    for (const ConstantId family : claim.families) claims[family].push_back(claim);
  }
  absl::flat_hash_map<ConstantId, std::string> marked;
  for (std::uint32_t i = 0; i < library.size(); ++i)
    marked[ConstantId{i}] = fmt::format("{0}{1}{0}", kMark, i);
  const PrintOptions options{.most_nodes = 3000, .renamed = &marked};
  for (std::uint32_t first = 0; first < library.size(); first += kChunkSize) {
    json chunk = {{"first", first}};
    for (std::uint32_t i = first; i < std::min(first + kChunkSize, library.size()); ++i) {
      const ConstantId id{i};
      json& item = chunk["items"].emplace_back(linked_text(library, id, options));
      item["theorem"] = metatheorems.statement_of(id, claims[id]);
      item["address"] = library.environment().signature[id].address.hex();
    }
    write_script(folder / fmt::format("lfdb-text-{}.js", first / kChunkSize), "receiveText", chunk);
    library.environment().signature.unload();
  }
}

// Removes the text of an earlier report.
void prepare_folder(const fs::path& folder) {
  if (fs::exists(folder) &&
      !(fs::is_directory(folder) && (fs::is_empty(folder) || fs::exists(folder / kIndexFile)))) {
    throw std::invalid_argument(fmt::format(
        "{} is in use: name a new folder, an empty one, or an earlier report", folder.string()));
  }
  fs::create_directories(folder);
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().filename().string().starts_with("lfdb-text-")) fs::remove(entry);
  }
}

// The index is first, since it marks the folder as a report.
void write_site(const fs::path& folder, const json& index) {
  write_script(folder / kIndexFile, "receiveIndex", index);
  for (std::size_t i = 0; i < kSiteFiles.size(); ++i)
    write_file(folder / kSiteFiles.at(i), generated::kSite.at(i));
}

}  // namespace

void ProofTable::add(Library& library, Currency& currency) {
  Graph graph(library);
  Auditor auditor(graph, currency);
  for (const DeclarationRow& row : library.declarations()) {
    const ConstantId id = Library::constant_of(row);
    if (!row.file->inherited && is_solvers_proof(library.environment().signature[id]))
      rows_.push_back(proof_json(library, id, auditor.of(id)));
  }
}

void ProofTable::add_refused(const LibraryRow& library) {
  rows_.push_back({{"library", library.name}, {"refused", true}});
}

void write_report(Library& library, Currency& currency, ProofTable proofs, const fs::path& folder) {
  prepare_folder(folder);
  proofs.add(library, currency);
  Graph graph(library);
  json index = index_of_library(graph, currency);
  index["proofs"] = proofs.rows();
  write_site(folder, index);
  write_chunks(graph, folder);
}

void write_report(const ProofTable& proofs, const fs::path& folder) {
  prepare_folder(folder);
  write_site(folder, {{"proofs", proofs.rows()}});
}

}  // namespace lfdb
