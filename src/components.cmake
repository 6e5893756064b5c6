# lfdb_component(FOLDER USES library...) builds a folder as the static library lfdb_<name>.
# Its include path holds only itself and what it uses, so a wrong-way #include does not compile.
function(lfdb_component folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" USES)
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/${name} SYMBOLIC)
  add_library(lfdb_${name} STATIC ${sources})
  target_include_directories(lfdb_${name} PUBLIC ${include_root}
                             PRIVATE ${PROJECT_BINARY_DIR}/embedded)
  target_link_libraries(lfdb_${name} PUBLIC ${arg_USES})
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
