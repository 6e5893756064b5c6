#include "server/server.h"

#include <set>

#include <fmt/format.h>
#include <unistd.h>

#include "server/assistance.h"
#include "server/code_actions.h"
#include "server/completion.h"
#include "server/folding.h"
#include "server/hover.h"
#include "server/lenses.h"
#include "server/navigation.h"
#include "server/rename.h"
#include "server/stop_signals.h"
#include "server/tokens.h"
#include "server/workspace.h"

namespace lfdb::server {
namespace {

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
          {"completionProvider", {{"triggerCharacters", Json::array({"%"})}}},
          {"foldingRangeProvider", true},
          {"inlayHintProvider", true},
          {"renameProvider", true},
          {"codeActionProvider", true},
          {"executeCommandProvider", {{"commands", Json::array({kApplyFix, kRunQuery})}}},
          {"codeLensProvider", {{"resolveProvider", false}}},
          {"semanticTokensProvider", {{"legend", token_legend()}, {"full", true}}}};
}

std::string watched_files() {
  std::vector<std::string_view> extensions = {"cfg", "ini", "thm"};
  for (const Language* language : languages()) {
    for (const std::string_view extension : language->extensions())
      extensions.push_back(extension.substr(1));
  }
  return fmt::format("**/*.{{{}}}", fmt::join(extensions, ","));
}

class Server {
 public:
  Server(Transport& transport, Saver& saver, const ServerOptions& options)
      : transport_(transport), saver_(saver), options_(options) {}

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
      workspace_.reset();
      worker_.reset();
      is_shut_down = true;
      return transport_.answer(id, [] { return Json(); });
    }
    if (method == "workspace/symbol")
      return transport_.answer(id, [&] { return workspace_symbols(parameters.at("query")); });
    if (method == "workspace/executeCommand") return execute(id, parameters);
    const Lexical at_once = lexical(method);
    const Semantic later = semantic(method);
    if (!at_once && !later)
      throw ProtocolError(ErrorCode::MethodNotFound, "there is no method " + method);
    respond(id, parameters.at("textDocument").at("uri"), parameters, at_once, later);
  }

  void respond(const Json& id, const std::string& uri, const Json& parameters,
               const Lexical& at_once, const Semantic& later) {
    const std::string path = path_of_uri(uri);
    if (path.empty()) return transport_.answer(id, [] { return Json(); });
    const std::shared_ptr<const Project> project = workspace_->project_of(uri);
    View view = workspace_->view(*project, path);
    if (at_once) return transport_.answer(id, [&] { return at_once(view, parameters); });
    worker_->ask({id, project->key(),
                  [later, parameters, seen = std::move(view)](
                      Draft& draft, const std::atomic<bool>& is_superseded) {
                    return later(seen, draft, parameters, is_superseded);
                  }});
  }

  Lexical lexical(const std::string& method) {
    if (method == "textDocument/definition") return definition;
    if (method == "textDocument/references")
      return [this](const View&, const Json& request) { return all_references(request); };
    if (method == "textDocument/foldingRange")
      return [](const View& view, const Json&) { return folding_ranges(view); };
    if (method == "textDocument/completion") return completion;
    if (method == "textDocument/prepareRename") return prepare_rename;
    if (method == "textDocument/rename") {
      return [this](const View& view, const Json& request) {
        return rename(view, request, [&](const std::string& path) {
          const auto file = std::ranges::find(view.index.files, path,
                                              [](const auto& one) { return one->source().path(); });
          return workspace_->views_of(file == view.index.files.end()
                                          ? uri_of_path(path)
                                          : view.uris[file - view.index.files.begin()]);
        });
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
        return code_lenses(view, draft, is_superseded);
      };
    }
    if (method == "textDocument/inlayHint") {
      return [](const View& view, Draft& draft, const Json& request, Flag is_superseded) {
        return draft.findings() == nullptr
                   ? Json()
                   : inlay_hints(view, *draft.findings(), request, is_superseded);
      };
    }
    if (method != "textDocument/codeAction") return nullptr;
    return [as_commands =
                member(client_, "/textDocument/codeAction/codeActionLiteralSupport").is_null()](
               const View& view, Draft& draft, const Json& request, Flag is_superseded) {
      return code_actions(view, draft, request, as_commands, is_superseded);
    };
  }

  Json initialize(const Json& parameters) {
    if (worker_) throw ProtocolError(ErrorCode::InvalidRequest, "`initialize` may come only once");
    if (!parameters.is_object())
      throw ProtocolError(ErrorCode::InvalidParams, "the parameters must be an object");
    client_ = member(parameters, "/capabilities");
    SearchPlaces places{.database = options_.database};
    if (const Json root = member(parameters, "/rootUri"); root.is_string())
      places.roots.push_back(spelled_path_of_uri(root.get<std::string>()));
    for (const Json& folder : member(parameters, "/workspaceFolders"))
      places.roots.push_back(spelled_path_of_uri(folder.at("uri").get<std::string>()));
    std::erase(places.roots, "");
    const Json encodings = member(client_, "/general/positionEncodings");
    const Encoding encoding = lists(encodings, "utf-8")    ? Encoding::Utf8
                              : lists(encodings, "utf-32") ? Encoding::Utf32
                                                           : Encoding::Utf16;
    worker_.emplace(transport_, saver_, encoding,
                    member(client_, "/workspace/codeLens/refreshSupport") == true);
    // Not from `workspace/configuration`, which a file in the folder itself may set.
    workspace_.emplace(*worker_, saver_, std::move(places), encoding,
                       member(parameters, "/initializationOptions/allowPrograms"));
    Json offered = capabilities(encoding);
    if (!member(client_, "/textDocument/codeAction/codeActionLiteralSupport").is_null())
      offered["codeActionProvider"] = {
          {"codeActionKinds", Json::array({"quickfix", "refactor.rewrite"})}};
    if (member(client_, "/textDocument/rename/prepareSupport") == true)
      offered["renameProvider"] = {{"prepareProvider", true}};
    return {{"capabilities", offered},
            {"serverInfo", {{"name", "lfdb"}, {"version", options_.version}}}};
  }

  // In each open project that has the file.
  Json all_references(const Json& request) {
    Json all;
    std::set<std::pair<std::string, Json>> seen;
    for (const View& view : workspace_->views_of(request.at("textDocument").at("uri"))) {
      Json found = references(view, request);
      if (all.is_null() && found.is_array()) all = Json::array();
      for (Json& location : found) {
        if (seen.emplace(path_of_uri(location.at("uri").get<std::string>()), location.at("range"))
                .second)
          all.push_back(std::move(location));
      }
    }
    return all;
  }

  void watch_files() {
    if (member(client_, "/workspace/didChangeWatchedFiles/dynamicRegistration") != true) return;
    const Json watchers = Json::array({{{"globPattern", watched_files()}}});
    transport_.request(
        "client/registerCapability",
        {{"registrations", Json::array({{{"id", "files"},
                                         {"method", "workspace/didChangeWatchedFiles"},
                                         {"registerOptions", {{"watchers", watchers}}}}})}});
  }

  void execute(const Json& id, const Json& request) {
    if (request.at("command") == kApplyFix) {
      transport_.request("workspace/applyEdit", {{"edit", request.at("arguments").at(0)}});
      return transport_.answer(id, [] { return Json(); });
    }
    if (request.at("command") != kRunQuery)
      throw ProtocolError(ErrorCode::InvalidParams, "there is no such command");
    const Json& arguments = request.at("arguments");
    respond(id, arguments.at(0), arguments.at(1), nullptr,
            [&transport = transport_](const View& view, Draft& draft, const Json& position,
                                      const std::atomic<bool>& is_superseded) {
              const std::string answers = run_query(view, draft, position, is_superseded);
              transport.notify("window/showMessage", {{"type", 3}, {"message", answers}});
              return Json(answers);
            });
  }

  Json workspace_symbols(const std::string& query) {
    Json symbols = Json::array();
    for (const auto& [key, project] : workspace_->open_projects())
      add_workspace_symbols(workspace_->view(*project, ""), query, symbols);
    return symbols;
  }

  void handle_notification(const std::string& method, const Json& parameters) {
    if (!worker_) return;
    if (method == "initialized") return watch_files();
    if (method == "$/cancelRequest") return worker_->cancel(parameters.at("id"));
    if (method == "workspace/didChangeWatchedFiles") return workspace_->find_projects_again();
    if (method == "textDocument/didOpen") return workspace_->open(parameters);
    if (method == "textDocument/didChange") return workspace_->change(parameters);
    if (method == "textDocument/didSave") return workspace_->save(parameters);
    if (method == "textDocument/didClose") return workspace_->close(parameters);
  }

  Transport& transport_;
  Saver& saver_;
  const ServerOptions& options_;
  Json client_;  // its capabilities
  std::optional<Worker> worker_;
  std::optional<Workspace> workspace_;
};

}  // namespace

bool serve(std::FILE* input, std::FILE* output, const ServerOptions& options) {
  const bool owns_process = fileno(input) == STDIN_FILENO;
  remove_abandoned_drafts();
  Saver saver(owns_process);
  std::optional<StopSignals> signals;
  if (owns_process) signals.emplace();
  Transport transport(input, output);
  Server server(transport, saver, options);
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
