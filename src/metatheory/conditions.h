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

// Whether they mention a constant that `is_changed`, or read the clauses of a family that
// `has_changed_clauses`; or never hold. Both take the bytes of an address.
using AddressTest = absl::FunctionRef<bool(std::string_view)>;
bool file_conditions_touch(std::string_view conditions, AddressTest is_changed,
                           AddressTest has_changed_clauses);

}  // namespace lfdb::metatheory
