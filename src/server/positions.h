// The protocol's positions and URIs.
#pragma once

#include "server/transport.h"
#include "source/problem.h"
#include "source/source.h"

namespace lfdb::server {

// What the `character` of a position counts.
enum class Encoding : std::uint8_t { Utf8, Utf16, Utf32 };

std::uint32_t length_in(Encoding encoding, std::string_view text);

// A position beyond its line or its text means the end of that. Throws if it is no position.
std::uint32_t offset_of(const Source& source, const Json& position, Encoding encoding);
Json position_of(const Source& source, std::uint32_t offset, Encoding encoding);
Json range_of(const Source& source, Span span, Encoding encoding);

// Absolute, as the client spells it. Empty unless the URI is of a local file.
std::string spelled_path_of_uri(std::string_view uri);
// The same without links.
std::string path_of_uri(std::string_view uri);
std::string uri_of_path(std::string_view path);

}  // namespace lfdb::server
