// Reads the files of a check. They are read and hashed some way ahead, on another thread.
#pragma once

#include <deque>
#include <future>
#include <variant>

#include "check/options.h"
#include "parallel/backlog.h"
#include "source/source.h"

namespace lfdb {

// A file, with the parts that it is first guessed to have.
struct HashedSource {
  struct Part {
    Span span;
    Address digest;
  };

  const Language* language;
  std::shared_ptr<const Source> source;
  absl::flat_hash_map<std::uint32_t, Part> guessed;  // by where they begin

  // The part from `begin` to the first cut that is guessed after `skipped` more bytes.
  Part part_at(std::uint32_t begin, std::size_t skipped) const;
};

// All of it throws `InputError`, and only when the file's turn has come.
class InputReader {
 public:
  InputReader(const CheckOptions& options, std::span<const InputFile> files)
      : options_(options), unread_(files) {}

  std::string name_of(const InputFile& file) const;
  // Call for each file in turn.
  HashedSource next();

 private:
  static constexpr std::size_t kMostBatchesAhead = 8;

  // Consecutive files, which are read by whichever thread comes to them first.
  struct Batch {
    std::span<const InputFile> files;
    bool is_early = false;  // it may be read before its turn
    std::atomic<bool> is_taken = false;
    std::promise<void> done;
    std::future<void> waited = done.get_future();
    std::deque<std::variant<HashedSource, std::exception_ptr>> results;
  };

  HashedSource read(const InputFile& file) const;
  void plan_batch();
  void read_unless_taken(Batch& batch) const;
  void finish_first_batch();

  const CheckOptions& options_;
  std::span<const InputFile> unread_;
  std::deque<std::shared_ptr<Batch>> ahead_;
  Backlog backlog_{SIZE_MAX};
};

}  // namespace lfdb
