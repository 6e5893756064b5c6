// When a stored proof still stands: the questions that it put to the theory, and the answers.
#pragma once

#include "metatheory/theory.h"
#include "metatheory/wording.h"

namespace lfdb::metatheory {

// Of one claim, as the theory now stands.
std::string encode_conditions(Theory& theory, const Reads& reads);
// Nothing if they hold now, and then `theory.reads` has their questions. Otherwise what has
// changed.
std::optional<std::string> changed_condition(Theory& theory, const Wording& wording,
                                             std::string_view conditions);

// Of a whole file, as the theory stood at its `start`. Its own subordinations follow from its text
// and from those between `lowers` and `uppers`, so it depends on all of these.
struct FileReads {
  Reads reads;
  absl::flat_hash_set<ConstantId> lowers;
  absl::flat_hash_set<ConstantId> uppers;
};
std::string encode_file_conditions(Theory& theory, FileReads file, Theory::Moment start);
bool file_conditions_hold(Theory& theory, std::string_view conditions);

// Gives `visit` the address of each constant that they mention, and then again of each family whose
// clauses they read. They must not be empty.
void for_each_mention(std::string_view conditions,
                      absl::FunctionRef<void(std::string_view address, bool for_clauses)> visit);

}  // namespace lfdb::metatheory
