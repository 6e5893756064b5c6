// Says why a declaration had to be checked, by comparing with the library's last snapshot.
#pragma once

#include "store/library.h"
#include "store/records.h"

namespace lfdb::reuse {

class Explainer {
 public:
  Explainer(Database& database, const std::string& library, const std::string& checker);

  // For a statement whose key is new. `observed` is what it has looked up.
  std::string reason(const CheckedRecord& record, std::span<const Observation> observed,
                     const Environment& now) const;
  // For one whose key is known, and whose conditions no longer hold.
  static const char* changed_conditions(const Conditions& conditions);

 private:
  std::string difference(const std::string& name, Binding binding, ConstantId user,
                         const Environment& now) const;

  std::unique_ptr<Library> before_;
  bool other_checker_ = false;
  absl::flat_hash_map<std::int64_t, ConstantId> by_wording_;
  absl::flat_hash_map<std::string_view, std::vector<ConstantId>> by_name_;
};

}  // namespace lfdb::reuse
