// Reads the files of a check. Twelf's are read and hashed some way ahead, on another thread.
#pragma once

#include <deque>
#include <future>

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
  static constexpr std::size_t kMostFilesAhead = 16;

  HashedSource read_twelf(const InputFile& file) const;

  const CheckOptions& options_;
  std::span<const InputFile> unread_;
  std::deque<std::future<HashedSource>> ahead_;
  Backlog backlog_{kMostFilesAhead + 1};
};

}  // namespace lfdb
