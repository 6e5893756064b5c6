#include "server/worker.h"

#include <fmt/core.h>

#include "server/diagnostics.h"
#include "term/limits.h"

namespace lfdb::server {
namespace {

bool has_open_file(const Draft::Task& task) {
  return std::ranges::any_of(task.documents, [&](const auto& entry) {
    return entry.second.project->key() == task.project->key();
  });
}

}  // namespace

Worker::Worker(Transport& transport, Saver& saver, Encoding encoding, bool refreshes_lenses)
    : transport_(transport),
      saver_(saver),
      encoding_(encoding),
      refreshes_lenses_(refreshes_lenses),
      thread_([this] { run_on_deep_stack([this] { work(); }); }) {}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = is_superseded_ = true;
    tasks_.clear();
  }
  changed_.notify_one();
  thread_.join();
}

void Worker::check(Draft::Task task) {
  const std::string key = task.project->key();
  const std::lock_guard lock(mutex_);
  std::erase_if(tasks_, [&](const Draft::Task& older) { return older.project->key() == key; });
  std::erase_if(requests_, [&](const Request& request) {
    if (request.project == key)
      transport_.refuse(request.id, ErrorCode::ContentModified, Superseded().what());
    return request.project == key;
  });
  if (running_ == key) is_superseded_ = true;
  tasks_.push_back(std::move(task));
  changed_.notify_one();
}

void Worker::ask(Request request) {
  const std::lock_guard lock(mutex_);
  requests_.push_back(std::move(request));
  changed_.notify_one();
}

void Worker::cancel(const Json& id) {
  const std::lock_guard lock(mutex_);
  if (std::erase_if(requests_, [&](const Request& request) { return request.id == id; }) > 0)
    transport_.refuse(id, ErrorCode::RequestCancelled, "it was cancelled");
}

void Worker::work() {
  for (std::unique_lock lock(mutex_);; lock.lock()) {
    running_.clear();
    changed_.wait(lock, [this] { return is_stopping_ || !tasks_.empty() || !requests_.empty(); });
    is_superseded_ = is_stopping_;
    for (; is_stopping_ && !requests_.empty(); requests_.pop_front())
      transport_.refuse(requests_.front().id, ErrorCode::RequestCancelled,
                        "the server is shutting down");
    if (!tasks_.empty()) {
      const Draft::Task task = std::move(tasks_.front());
      tasks_.pop_front();
      running_ = task.project->key();
      lock.unlock();
      run(task);
    } else if (!requests_.empty()) {
      const Request request = std::move(requests_.front());
      requests_.pop_front();
      running_ = request.project;
      lock.unlock();
      transport_.answer(request.id, [&] { return answer(request); });
    } else {
      lock.unlock();
      projects_.clear();  // first, since the editor may not wait
      return finish_saves();
    }
  }
}

Json Worker::answer(const Request& request) {
  const auto found = projects_.find(request.project);
  if (found == projects_.end() || found->second.draft == nullptr) return {};
  Open& open = found->second;
  if (open.draft->is_outdated(*open.task.project)) check_draft(open.task, open);
  if (is_superseded_) throw Superseded();
  return request.answer(*open.draft, is_superseded_);
}

void Worker::finish_saves() {
  for (const std::string& failure : saver_.finish())
    transport_.notify(
        "window/showMessage",
        {{"type", 2}, {"message", fmt::format("lfdb made no snapshot: {}", failure)}});
}

void Worker::run(const Draft::Task& task) {
  finish_saves();
  Open& open = projects_[task.project->key()];
  open.task = task;
  if (has_open_file(task)) return check_draft(task, open);
  publish_all(task, open, {});
  projects_.erase(task.project->key());
}

void Worker::check_draft(const Draft::Task& task, Open& open) {
  try {
    if (is_superseded_) return;
    if (open.draft == nullptr) open.draft = std::make_unique<Draft>();
    // The files after the edited one may take much longer.
    open.draft->check(task, is_superseded_,
                      [&](const std::string& path, std::span<const Diagnostic> so_far) {
                        publish(task, open, path, so_far);
                      });
    publish_all(task, open, open.draft->diagnostics());
    if (refreshes_lenses_) transport_.request("workspace/codeLens/refresh");
  } catch (const Superseded&) {
    return;
  } catch (const std::exception& error) {
    std::vector<Diagnostic> failures;
    for (const auto& [path, document] : task.documents) {
      if (document.project->key() == task.project->key())
        failures.push_back({Gravity::Limit, path, 1, 1, 1, 1,
                            fmt::format("nothing is checked: {}", error.what())});
    }
    publish_all(task, open, failures);
  }
}

// An open file hears of each of its versions, and any file of a change in its diagnostics.
void Worker::publish(const Draft::Task& task, Open& open, const std::string& path,
                     std::span<const Diagnostic> all) {
  const auto document = task.documents.find(path);
  const bool is_open = document != task.documents.end();
  // A file that two projects have is the business of its own.
  if (is_open && document->second.project->key() != task.project->key())
    return void(open.published.erase(path));
  // Most files have nothing to say, now or before.
  if (!is_open && !open.published.contains(path) &&
      std::ranges::count(all, path, &Diagnostic::file) == 0)
    return;
  Published now{is_open ? document->second.uri : task.project->uri_of(path), Json::array(),
                is_open ? std::optional(document->second.version) : std::nullopt};
  std::shared_ptr<const Source> source = is_open ? document->second.source : nullptr;
  for (const Diagnostic& diagnostic : all) {
    if (diagnostic.file != path) continue;
    if (source == nullptr) source = source_on_disk(path);
    now.diagnostics.push_back(diagnostic_json(diagnostic, *source, encoding_));
  }
  Published& before =
      open.published.try_emplace(path, Published{now.uri, Json::array()}).first->second;
  if (before.uri != now.uri && !before.diagnostics.empty())
    transport_.notify("textDocument/publishDiagnostics",
                      {{"uri", before.uri}, {"diagnostics", Json::array()}});
  if (before.uri != now.uri || before.diagnostics != now.diagnostics ||
      (is_open && before.version != now.version)) {
    Json parameters = {{"uri", now.uri}, {"diagnostics", now.diagnostics}};
    if (now.version) parameters["version"] = *now.version;
    transport_.notify("textDocument/publishDiagnostics", std::move(parameters));
  }
  before = std::move(now);
}

void Worker::publish_all(const Draft::Task& task, Open& open, std::span<const Diagnostic> all) {
  std::set<std::string> paths;
  for (const auto& [path, published] : open.published) paths.insert(path);
  for (const Diagnostic& diagnostic : all) paths.insert(diagnostic.file);
  for (const std::string& path : paths) publish(task, open, path, all);
}

}  // namespace lfdb::server
