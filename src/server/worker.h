// The thread that checks drafts, publishes their diagnostics, and answers the requests that need a
// finished check. A request waits for the checks before it, and fails if an edit follows it.
#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "server/draft.h"
#include "server/saver.h"

namespace lfdb::server {

class Worker {
 public:
  struct Request {
    Json id;
    std::string project;  // its key
    std::function<Json(Draft&, const std::atomic<bool>& is_superseded)> answer;
  };

  // `refreshes_lenses` says whether the client wants to be told that they have changed.
  Worker(Transport& transport, Saver& saver, Encoding encoding, bool refreshes_lenses);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  // Waits for the saves, and finishes nothing else.
  ~Worker();

  // Takes the place of an older check of the project. If none of its files is open, the project is
  // forgotten.
  void check(Draft::Task task);
  void ask(Request request);
  void cancel(const Json& id);

 private:
  struct Published {
    std::string uri;
    Json diagnostics;
    std::optional<std::int64_t> version;
  };
  struct Open {
    std::unique_ptr<Draft> draft;
    Draft::Task task;                            // the last
    std::map<std::string, Published> published;  // by path
  };

  void work();
  void finish_saves();
  void run(const Draft::Task& task);
  Json answer(const Request& request);
  void check_draft(const Draft::Task& task, Open& open);
  void publish(const Draft::Task& task, Open& open, const std::string& path,
               std::span<const Diagnostic> all);
  void publish_all(const Draft::Task& task, Open& open, std::span<const Diagnostic> all);

  Transport& transport_;
  Saver& saver_;
  Encoding encoding_;
  bool refreshes_lenses_;
  std::map<std::string, Open> projects_;  // only the thread has these

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Draft::Task> tasks_;
  std::deque<Request> requests_;
  std::string running_;  // the project in hand
  std::atomic<bool> is_superseded_ = false;
  bool is_stopping_ = false;
  std::thread thread_;
};

}  // namespace lfdb::server
