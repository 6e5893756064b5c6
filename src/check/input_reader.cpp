#include "check/input_reader.h"

namespace lfdb {

HashedSource::Part HashedSource::part_at(std::uint32_t begin, std::size_t skipped) const {
  if (const auto found = guessed.find(begin); skipped == 0 && found != guessed.end())
    return found->second;
  const std::string_view rest = std::string_view(source->text()).substr(begin);
  skipped = std::min(skipped, rest.size());
  const std::size_t size = skipped + language->guess_first_part(rest.substr(skipped));
  return {{begin, static_cast<std::uint32_t>(begin + size)}, Address::of(rest.substr(0, size))};
}

std::string InputReader::name_of(const InputFile& file) const {
  if (file.path == "-") return "<stdin>";
  return repair_utf8(
      options_.folder.empty()
          ? file.path
          : std::filesystem::path(file.path).lexically_proximate(options_.folder).string());
}

HashedSource InputReader::read(const InputFile& file) const {
  const std::string name = name_of(file);
  const std::string* unsaved = options_.unsaved ? options_.unsaved(file.path) : nullptr;
  HashedSource hashed{
      file.language,
      std::make_shared<const Source>(
          name, decode_text(unsaved != nullptr ? *unsaved : read_bytes(file.path), name))};
  if (const Language* language =
          file.is_guessed ? language_that_recognises(hashed.source->text()) : nullptr) {
    hashed.language = language;
  } else if (file.is_guessed && file.path == "-") {
    throw InputError("standard input needs --format " + language_names(" or --format "));
  }
  for (std::uint32_t begin = 0; begin < hashed.source->text().size();)
    begin = hashed.guessed.emplace(begin, hashed.part_at(begin, 0)).first->second.span.end;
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
  std::size_t count = 1;
  for (std::size_t bytes = unread_.front().size; count < unread_.size() && batch->is_early &&
                                                 is_early(unread_[count]) && bytes < kBytesInBatch;)
    bytes += unread_[count++].size;
  batch->files = unread_.first(count);
  unread_ = unread_.subspan(count);
  if (batch->is_early && !ahead_.empty())
    backlog_.add([this, batch] { read_unless_taken(*batch); });
  ahead_.push_back(batch);
}

void InputReader::read_unless_taken(Batch& batch) const {
  if (batch.is_taken.exchange(true)) return;
  for (const InputFile& file : batch.files) {
    try {
      batch.results.emplace_back(read(file));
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

HashedSource InputReader::next() {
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
