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

HashedSource InputReader::next_twelf() {
  for (; !unread_.empty() && ahead_.size() < kMostFilesAhead; unread_ = unread_.subspan(1)) {
    const InputFile& file = unread_.front();
    if (file.format != Format::Twelf) continue;
    const auto read = [this, &file] { return read_twelf(file); };
    // A pipe may keep its reader waiting, and an editor's texts are not for other threads.
    if (ahead_.empty() || !options_.has_helpers() || options_.unsaved || !file.is_regular) {
      ahead_.push_back(std::async(std::launch::deferred, read));
    } else {
      const auto task = std::make_shared<std::packaged_task<HashedSource()>>(read);
      ahead_.push_back(task->get_future());
      backlog_.add([task] { (*task)(); });
    }
  }
  std::future<HashedSource> next = std::move(ahead_.front());
  ahead_.pop_front();
  return next.get();
}

}  // namespace lfdb
