# Other projects' headers, compiled once for all components. None is lfdb's own, so no edit here
# rebuilds them, and they hide no wrong-way #include.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
add_library(lfdb_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
target_link_libraries(lfdb_precompiled PRIVATE absl::flat_hash_map fmt::fmt)
target_precompile_headers(lfdb_precompiled PRIVATE
  <algorithm> <chrono> <condition_variable> <deque> <filesystem> <functional> <map> <memory>
  <optional> <set> <span> <thread> <absl/container/flat_hash_map.h>
  <absl/container/flat_hash_set.h> <absl/strings/str_split.h>
  <fmt/format.h> <nlohmann/json.hpp>)

# lfdb_unity(TARGET) compiles the target's files as one, so that their headers are read and their
# templates instantiated once. File-local names must therefore differ within a target.
function(lfdb_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LFDB_UNITY} UNITY_BUILD_BATCH_SIZE 0
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()

# lfdb_component(FOLDER [STANDALONE] USES library...) builds a folder as the static library lfdb_<name>.
# Its include path holds only itself and what it uses, so a wrong-way #include does not compile.
# A STANDALONE one does without the precompiled headers.
function(lfdb_component folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg STANDALONE "" USES)
  cmake_path(GET folder FILENAME name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/${name} SYMBOLIC)
  add_library(lfdb_${name} STATIC ${sources})
  target_include_directories(lfdb_${name} PUBLIC ${include_root}
                             PRIVATE ${PROJECT_BINARY_DIR}/embedded)
  target_link_libraries(lfdb_${name} PUBLIC ${arg_USES})
  lfdb_unity(lfdb_${name})
  set_property(GLOBAL APPEND PROPERTY lfdb_components lfdb_${name})
  if(NOT arg_STANDALONE)
    target_link_libraries(lfdb_${name} PRIVATE fmt::fmt)
    target_precompile_headers(lfdb_${name} REUSE_FROM lfdb_precompiled)
  endif()
endfunction()

# lfdb_language(NAME USES library...) builds the component importers/NAME.
macro(lfdb_language name)
  lfdb_component(importers/${name} ${ARGN})
  list(APPEND languages ${name})
endmacro()

# Builds lfdb_languages, which defines the list of import/language.h. Only programs link it, so no
# component can come to know a language in any other way.
function(lfdb_list_languages)
  list(GET languages 0 native)
  list(TRANSFORM languages REPLACE ".+" "#include \"\\0/language.h\"\n" OUTPUT_VARIABLE includes)
  list(TRANSFORM languages REPLACE ".+" "&\\0::language(), " OUTPUT_VARIABLE items)
  string(JOIN "" includes ${includes})
  string(JOIN "" items ${items})
  file(CONFIGURE OUTPUT languages.cpp @ONLY CONTENT [[
@includes@
namespace lfdb {
const NativeLanguage& native_language() { return @native@::language(); }
std::span<const Language* const> languages() {
  static const auto all = std::to_array<const Language*>({@items@});
  return all;
}
}  // namespace lfdb
]])
  add_library(lfdb_languages OBJECT ${CMAKE_CURRENT_BINARY_DIR}/languages.cpp)
  list(TRANSFORM languages PREPEND lfdb_)
  target_link_libraries(lfdb_languages PUBLIC ${languages})
  target_precompile_headers(lfdb_languages REUSE_FROM lfdb_precompiled)
endfunction()

# lfdb_embed(NAME SYMBOL pattern...) writes generated/NAME.h, in which SYMBOL is an array with the
# text of each file, in order of name.
function(lfdb_embed name symbol)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(items "")
  foreach(file IN LISTS files)
    file(READ ${file} text)
    string(APPEND items "R\"embedded(${text})embedded\",\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/generated/${name}.h @ONLY CONTENT [[
#pragma once
#include <array>
#include <string_view>
namespace lfdb::generated {
inline constexpr auto @symbol@ = std::to_array<std::string_view>({
@items@});
}
]])
endfunction()
