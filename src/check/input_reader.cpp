#include "check/input_reader.h"

#include "twelf/parts.h"

namespace lfdb {

Address HashedSource::digest_of(Span part) const {
  const auto found = digests.find({part.begin, part.end});
  return found != digests.end()
             ? found->second
             : Address::of(
                   std::string_view(source->text()).substr(part.begin, part.end - part.begin));
}

std::string InputReader::name_of(const InputFile& file) const {
  if (file.path == "-") return "<stdin>";
  return repair_utf8(
      options_.folder.empty()
          ? file.path
          : std::filesystem::path(file.path).lexically_proximate(options_.folder).string());
}

std::string InputReader::bytes_of(const InputFile& file) const {
  const std::string* text = options_.unsaved ? options_.unsaved(file.path) : nullptr;
  return text != nullptr ? *text : read_bytes(file.path);
}

HashedSource InputReader::read_twelf(const InputFile& file) const {
  const std::string name = name_of(file);
  HashedSource hashed{std::make_shared<const Source>(name, decode_text(bytes_of(file), name))};
  const std::string_view text = hashed.source->text();
  for (Span part; part.end < text.size();) {
    part = {part.end,
            static_cast<std::uint32_t>(part.end + twelf::guess_first_part(text.substr(part.end)))};
    hashed.digests.emplace(std::pair(part.begin, part.end), hashed.digest_of(part));
  }
  return hashed;
}

void InputReader::plan_batch() {
  constexpr std::size_t kBytesInBatch = 256 << 10;
  // A pipe may keep its reader waiting, and an editor's texts are not for other threads.
  const auto is_early = [&](const InputFile& file) {
    return options_.has_helpers() && !options_.unsaved && file.is_regular;
  };
  const auto batch = std::make_shared<Batch>();
  batch->is_early = is_early(unread_.front());
  std::size_t bytes = 0;
  do {
    if (unread_.front().format == Format::Twelf) batch->files.push_back(&unread_.front());
    bytes += unread_.front().size;
    unread_ = unread_.subspan(1);
  } while (!unread_.empty() && batch->is_early && is_early(unread_.front()) &&
           bytes < kBytesInBatch);
  if (batch->files.empty()) return;
  if (batch->is_early && !ahead_.empty())
    backlog_.add([this, batch] { read_unless_taken(*batch); });
  ahead_.push_back(batch);
}

void InputReader::read_unless_taken(Batch& batch) const {
  if (batch.is_taken.exchange(true)) return;
  for (const InputFile* file : batch.files) {
    try {
      batch.results.emplace_back(read_twelf(*file));
    } catch (...) {
      batch.results.emplace_back(std::current_exception());
    }
  }
  batch.done.set_value();
}

// Rather than wait for the other thread, this one reads the last batches.
void InputReader::finish_first_batch() {
  Batch& first = *ahead_.front();
  read_unless_taken(first);
  for (std::size_t i = ahead_.size();
       --i > 0 && first.waited.wait_for(std::chrono::seconds(0)) != std::future_status::ready;) {
    if (ahead_[i]->is_early) read_unless_taken(*ahead_[i]);
  }
  first.waited.get();
}

HashedSource InputReader::next_twelf() {
  while (!unread_.empty() && ahead_.size() < kMostBatchesAhead) plan_batch();
  Batch& first = *ahead_.front();
  if (first.waited.valid()) finish_first_batch();
  std::variant<HashedSource, std::exception_ptr> result = std::move(first.results.front());
  first.results.pop_front();
  if (first.results.empty()) ahead_.pop_front();
  if (const auto* failure = std::get_if<std::exception_ptr>(&result))
    std::rethrow_exception(*failure);
  return std::get<HashedSource>(std::move(result));
}

}  // namespace lfdb
