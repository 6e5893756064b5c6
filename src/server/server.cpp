#include "server/server.h"

#include <fmt/core.h>

#include "server/diagnostics.h"
#include "server/hover.h"
#include "server/navigation.h"
#include "server/rename.h"
#include "server/tokens.h"
#include "server/worker.h"
#include "source/paths.h"

namespace lfdb::server {
namespace {

// A quick fix, for a client that takes only commands.
constexpr const char* kApplyFix = "lfdb.applyFix";

// A client may leave out, or set to null, whatever it does not support.
Json member(const Json& object, const char* pointer) {
  const Json::json_pointer path(pointer);
  return object.contains(path) ? object.at(path) : Json();
}

bool lists(const Json& list, const char* item) {
  return list.is_array() && std::find(list.begin(), list.end(), item) != list.end();
}

Json capabilities(Encoding encoding) {
  constexpr std::array<const char*, 3> kEncodings = {"utf-8", "utf-16", "utf-32"};
  constexpr int kIncremental = 2;
  return {{"positionEncoding", kEncodings.at(static_cast<std::size_t>(encoding))},
          {"textDocumentSync",
           {{"openClose", true}, {"change", kIncremental}, {"save", {{"includeText", false}}}}},
          {"hoverProvider", true},
          {"definitionProvider", true},
          {"referencesProvider", true},
          {"documentSymbolProvider", true},
          {"workspaceSymbolProvider", true},
          {"completionProvider", Json::object()},
          {"renameProvider", true},
          {"codeActionProvider", true},
          {"executeCommandProvider", {{"commands", Json::array({kApplyFix})}}},
          {"codeLensProvider", {{"resolveProvider", false}}},
          {"semanticTokensProvider", {{"legend", token_legend()}, {"full", true}}}};
}

class Server {
 public:
  Server(Transport& transport, const ServerOptions& options)
      : transport_(transport), options_(options) {}

  bool is_shut_down = false;

  // Returns false at `exit`.
  bool handle(const Json& message) {
    const Json id = message.is_object() ? message.value("id", Json()) : Json();
    const bool has_id = id.is_string() || id.is_number_integer();
    const Json method = member(message, "/method");
    if (message.is_object() && !message.contains("method") &&
        (message.contains("result") || message.contains("error")))
      return true;
    if (!method.is_string() || member(message, "/jsonrpc") != "2.0" ||
        has_id != message.contains("id")) {
      transport_.refuse(has_id ? id : Json(), ErrorCode::InvalidRequest,
                        "this is no JSON-RPC 2.0 request or notification");
      return true;
    }
    const Json parameters = message.value("params", Json::object());
    if (method == "exit" && !has_id) return false;
    try {
      has_id ? handle_request(id, method, parameters) : handle_notification(method, parameters);
    } catch (const std::exception& error) {
      if (has_id)
        transport_.answer(id, [failure = std::current_exception()]() -> Json {
          std::rethrow_exception(failure);
        });
      if (!has_id)
        transport_.notify(
            "window/logMessage",
            {{"type", 1},
             {"message", fmt::format("{}: {}", method.get<std::string>(), error.what())}});
    }
    return true;
  }

 private:
  using Lexical = std::function<Json(const View&, const Json&)>;
  using Semantic = std::function<Json(const View&, Draft&, const Json&, const std::atomic<bool>&)>;

  void handle_request(const Json& id, const std::string& method, const Json& parameters) {
    if (is_shut_down)
      throw ProtocolError(ErrorCode::InvalidRequest, "the server has been shut down");
    if (method == "initialize")
      return transport_.answer(id, [&] { return initialize(parameters); });
    if (!worker_)
      throw ProtocolError(ErrorCode::ServerNotInitialized, "`initialize` must come first");
    if (method == "shutdown") {
      worker_.reset();
      is_shut_down = true;
      return transport_.answer(id, [] { return Json(); });
    }
    if (method == "workspace/symbol")
      return transport_.answer(id, [&] { return workspace_symbols(parameters.at("query")); });
    if (method == "workspace/executeCommand")
      return transport_.answer(id, [&] { return execute(parameters); });
    const Lexical at_once = lexical(method);
    const Semantic later = semantic(method);
    if (!at_once && !later)
      throw ProtocolError(ErrorCode::MethodNotFound, "there is no method " + method);
    const std::string path =
        path_of_uri(parameters.at("textDocument").at("uri").get<std::string>());
    if (path.empty()) return transport_.answer(id, [] { return Json(); });
    const auto document = documents_.open.find(path);
    const std::shared_ptr<const Project> project =
        document != documents_.open.end() ? document->second.project : project_of(path);
    View view = documents_.view(*project, path);
    if (at_once) return transport_.answer(id, [&] { return at_once(view, parameters); });
    worker_->ask({id, project->key(),
                  [later, parameters, seen = std::move(view)](
                      Draft& draft, const std::atomic<bool>& is_superseded) {
                    return later(seen, draft, parameters, is_superseded);
                  }});
  }

  Lexical lexical(const std::string& method) {
    if (method == "textDocument/definition") return definition;
    if (method == "textDocument/references") return references;
    if (method == "textDocument/completion") return completion;
    if (method == "textDocument/prepareRename") return prepare_rename;
    if (method == "textDocument/rename") {
      return [this](const View& view, const Json& request) {
        return rename(view, request, [this](const std::string& path) { return views_of(path); });
      };
    }
    if (method == "textDocument/semanticTokens/full")
      return [](const View& view, const Json&) { return semantic_tokens(view); };
    if (method != "textDocument/documentSymbol") return nullptr;
    return [as_tree =
                member(client_, "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") ==
                true](const View& view, const Json&) { return document_symbols(view, as_tree); };
  }

  Semantic semantic(const std::string& method) const {
    using Flag = const std::atomic<bool>&;
    if (method == "textDocument/hover") {
      return [as_markdown =
                  lists(member(client_, "/textDocument/hover/contentFormat"), "markdown")](
                 const View& view, Draft& draft, const Json& request, Flag) {
        return draft.findings() == nullptr ? Json()
                                           : hover(view, *draft.findings(), request, as_markdown);
      };
    }
    if (method == "textDocument/codeLens") {
      return [](const View& view, Draft& draft, const Json&, Flag is_superseded) {
        return draft.findings() == nullptr ? Json()
                                           : code_lenses(view, *draft.findings(), is_superseded);
      };
    }
    if (method != "textDocument/codeAction") return nullptr;
    return [as_commands =
                member(client_, "/textDocument/codeAction/codeActionLiteralSupport").is_null()](
               const View& view, Draft& draft, const Json& request, Flag) {
      std::vector<Diagnostic> own = draft.diagnostics();
      std::erase_if(own, [&](const Diagnostic& diagnostic) {
        return diagnostic.file != view.own().source().path();
      });
      Json fixes = quick_fixes(view, own, request);
      for (Json& fix : fixes) {
        if (as_commands)
          fix.update({{"command", kApplyFix}, {"arguments", Json::array({fix["edit"]})}});
      }
      return fixes;
    };
  }

  Json initialize(const Json& parameters) {
    if (worker_) throw ProtocolError(ErrorCode::InvalidRequest, "`initialize` may come only once");
    if (!parameters.is_object())
      throw ProtocolError(ErrorCode::InvalidParams, "the parameters must be an object");
    client_ = member(parameters, "/capabilities");
    // Not from `workspace/configuration`, which a file in the folder itself may set.
    allowed_ = member(parameters, "/initializationOptions/allowPrograms");
    if (const Json root = member(parameters, "/rootUri"); root.is_string())
      roots_.push_back(path_of_uri(root.get<std::string>()));
    for (const Json& folder : member(parameters, "/workspaceFolders"))
      roots_.push_back(path_of_uri(folder.at("uri").get<std::string>()));
    const Json encodings = member(client_, "/general/positionEncodings");
    documents_.encoding = lists(encodings, "utf-8")    ? Encoding::Utf8
                          : lists(encodings, "utf-32") ? Encoding::Utf32
                                                       : Encoding::Utf16;
    worker_.emplace(transport_, documents_.encoding,
                    member(client_, "/workspace/codeLens/refreshSupport") == true);
    Json offered = capabilities(documents_.encoding);
    if (member(client_, "/textDocument/rename/prepareSupport") == true)
      offered["renameProvider"] = {{"prepareProvider", true}};
    return {{"capabilities", offered},
            {"serverInfo", {{"name", "lfdb"}, {"version", options_.version}}}};
  }

  // In the file's own project, and in each open one that has it.
  std::vector<View> views_of(const std::string& path) {
    std::map<std::string, std::shared_ptr<const Project>> projects = open_projects();
    const std::shared_ptr<const Project> own = project_of(path);
    projects.emplace(own->key(), own);
    std::vector<View> views;
    for (const auto& [key, project] : projects) {
      if (project->has(path)) views.push_back(documents_.view(*project, path));
    }
    return views;
  }

  void watch_files() {
    if (member(client_, "/workspace/didChangeWatchedFiles/dynamicRegistration") != true) return;
    const Json watchers = Json::array({{{"globPattern", "**/*.{elf,thm,lfp,plf,cfg,ini}"}}});
    transport_.request(
        "client/registerCapability",
        {{"registrations", Json::array({{{"id", "files"},
                                         {"method", "workspace/didChangeWatchedFiles"},
                                         {"registerOptions", {{"watchers", watchers}}}}})}});
  }

  Json execute(const Json& request) {
    if (request.at("command") != kApplyFix)
      throw ProtocolError(ErrorCode::InvalidParams, "there is no such command");
    transport_.request("workspace/applyEdit", {{"edit", request.at("arguments").at(0)}});
    return {};
  }

  Json workspace_symbols(const std::string& query) {
    Json symbols = Json::array();
    for (const auto& [key, project] : open_projects())
      add_workspace_symbols(documents_.view(*project, ""), query, symbols);
    return symbols;
  }

  void handle_notification(const std::string& method, const Json& parameters) {
    if (!worker_) return;
    if (method == "initialized") return watch_files();
    if (method == "$/cancelRequest") return worker_->cancel(parameters.at("id"));
    if (method == "workspace/didChangeWatchedFiles") return find_projects_again("");
    if (!method.starts_with("textDocument/did")) return;
    const Json& given = parameters.at("textDocument");
    const std::string path = path_of_uri(given.at("uri").get<std::string>());
    if (path.empty()) return;
    if (method == "textDocument/didSave") return find_projects_again(path);
    if (method == "textDocument/didOpen" && extension_of(path) != ".cfg") {
      Document document{given.at("uri"), given.at("version"),
                        Documents::source_of(path, given.at("text")), project_of(path)};
      documents_.open[path] = std::move(document);
      return check_projects_with(path);
    }
    const auto found = documents_.open.find(path);
    if (found == documents_.open.end()) return;
    if (method == "textDocument/didChange") {
      const std::int64_t version = given.at("version");
      documents_.change(found->second, parameters.at("contentChanges"));
      found->second.version = version;
      check_projects_with(path);
    } else if (method == "textDocument/didClose") {
      const std::shared_ptr<const Project> project = found->second.project;
      documents_.open.erase(found);
      check(project, false);
      check_projects_with(path);
    }
  }

  std::shared_ptr<const Project> project_of(const std::string& path) const {
    return std::make_shared<Project>(find_project(path, roots_, options_.database));
  }

  std::map<std::string, std::shared_ptr<const Project>> open_projects() const {
    std::map<std::string, std::shared_ptr<const Project>> projects;
    for (const auto& [path, document] : documents_.open)
      projects[document.project->key()] = document.project;
    return projects;
  }

  void check_projects_with(const std::string& path) {
    for (const auto& [key, project] : open_projects()) {
      if (project->has(path)) check(project, false);
    }
  }

  // A .cfg may have changed. The project of the file that was saved makes a snapshot.
  void find_projects_again(const std::string& saved) {
    std::map<std::string, std::shared_ptr<const Project>> projects = open_projects();
    for (auto& [path, document] : documents_.open) {
      document.project = project_of(path);
      projects[document.project->key()] = document.project;
    }
    const auto document = documents_.open.find(saved);
    // First, since it may be the base of another.
    if (document != documents_.open.end()) {
      check(document->second.project, true);
      projects.erase(document->second.project->key());
    }
    for (const auto& [key, project] : projects) check(project, false);
  }

  void check(const std::shared_ptr<const Project>& project, bool saves) {
    const auto has_project = [&](const Json& folder) {
      return folder.is_string() && folder.get<std::string>().starts_with('/') &&
             is_within(project->folder, real_path(folder));
    };
    const bool starts_programs =
        allowed_ == true ||
        (allowed_.is_array() && std::any_of(allowed_.begin(), allowed_.end(), has_project));
    if (worker_) worker_->check({project, documents_.open, starts_programs, saves});
  }

  Transport& transport_;
  const ServerOptions& options_;
  Json client_;   // its capabilities
  Json allowed_;  // true, or the folders whose programs may start
  std::vector<std::string> roots_;
  Documents documents_;
  std::optional<Worker> worker_;
};

}  // namespace

bool serve(std::FILE* input, std::FILE* output, const ServerOptions& options) {
  Transport transport(input, output);
  Server server(transport, options);
  for (;;) {
    try {
      const std::optional<Json> message = transport.receive();
      if (!message || !server.handle(*message)) return server.is_shut_down;
    } catch (const ProtocolError& error) {
      transport.refuse(Json(), error.code, error.what());
    }
  }
}

}  // namespace lfdb::server
