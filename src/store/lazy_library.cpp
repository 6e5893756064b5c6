#include "store/lazy_library.h"

#include <algorithm>

namespace lfdb {
namespace {

// Few enough for the table of terms to stay in the processor's cache.
constexpr std::size_t kMostIdleTerms = 16'000;

}  // namespace

LazyLibrary::LazyLibrary(Database& opened) : database(opened), earlier(opened) {
  environment.signature.set_loader([this](ConstantId id) { return load(id); });
}

Meaning LazyLibrary::load(ConstantId id) {
  const Constant& constant = environment.signature[id];
  const auto fresh = fresh_.find(id);
  const std::size_t before = environment.terms.size();
  const Meaning meaning =
      unpack_meaning(fresh != fresh_.end() ? fresh->second : earlier.meaning_pack(constant.address),
                     environment.signature, constant.role);
  if (was_loaded_.size() <= index_of(id)) was_loaded_.resize(environment.signature.size());
  if (was_loaded_[index_of(id)]) reloaded_terms_ += environment.terms.size() - before;
  was_loaded_[index_of(id)] = true;
  return meaning;
}

void LazyLibrary::forget_kept_terms() {
  earlier.pause();
  fresh_.clear();
  fresh_bytes_.clear();
}

void LazyLibrary::drop_idle_terms() {
  // Loading the same terms again must stay a small share of the work.
  if (environment.terms.size() < std::max(kMostIdleTerms, 4 * reloaded_terms_)) return;
  environment.signature.unload();
  reloaded_terms_ = 0;
}

}  // namespace lfdb
