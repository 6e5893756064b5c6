// Reads the files of a check. Twelf's are read and hashed some way ahead, on another thread.
#pragma once

#include <deque>
#include <future>
#include <variant>

#include "check/options.h"
#include "parallel/backlog.h"
#include "source/source.h"

namespace lfdb {

// A Twelf file, with the digest of each part that it is first guessed to have.
struct HashedSource {
  std::shared_ptr<const Source> source;
  absl::flat_hash_map<std::pair<std::uint32_t, std::uint32_t>, Address> digests;

  Address digest_of(Span part) const;
};

// All of it throws `InputError`, and only when the file's turn has come.
class InputReader {
 public:
  InputReader(const CheckOptions& options, std::span<const InputFile> files)
      : options_(options), unread_(files) {}

  std::string name_of(const InputFile& file) const;
  std::string bytes_of(const InputFile& file) const;
  // Call for each Twelf file in turn.
  HashedSource next_twelf();

 private:
  static constexpr std::size_t kMostBatchesAhead = 8;

  // Consecutive files, which are read by whichever thread comes to them first.
  struct Batch {
    std::vector<const InputFile*> files;
    bool is_early = false;  // it may be read before its turn
    std::atomic<bool> is_taken = false;
    std::promise<void> done;
    std::future<void> waited = done.get_future();
    std::deque<std::variant<HashedSource, std::exception_ptr>> results;
  };

  HashedSource read_twelf(const InputFile& file) const;
  void plan_batch();
  void read_unless_taken(Batch& batch) const;
  void finish_first_batch();

  const CheckOptions& options_;
  std::span<const InputFile> unread_;
  std::deque<std::shared_ptr<Batch>> ahead_;
  Backlog backlog_{SIZE_MAX};
};

}  // namespace lfdb
