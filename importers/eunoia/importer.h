// Reads a signature, a proof or an SMT-LIB problem.
#pragma once

#include "eunoia/calculus/facts.h"
#include "import/session.h"

namespace lfdb::eunoia {

// `facts` gives those of the terms now in store.
std::unique_ptr<Importer> make_importer(Session& session, std::function<Facts&()> facts);

// Whether its macros are kept, its symbols belong to a theory, and its literals stand as written.
bool is_signature_file(const std::string& path);

}  // namespace lfdb::eunoia
