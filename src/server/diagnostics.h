// A check's diagnostics in the protocol's terms, and the quick fixes for them.
#pragma once

#include "server/documents.h"
#include "source/diagnostic.h"

namespace lfdb::server {

// `source` is the text that was checked.
Span span_of(const Diagnostic& diagnostic, const Source& source);
Json diagnostic_json(const Diagnostic& diagnostic, const Source& source, Encoding encoding);

// For those of the view's own file that touch the request's range.
Json quick_fixes(const View& view, std::span<const Diagnostic> diagnostics, const Json& request);

}  // namespace lfdb::server
