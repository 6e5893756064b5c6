# lfdb_link_archives(PROGRAM library...) links the C++ runtime statically, and each imported library
# that has an archive beside it. Loading them would double the time that it takes to start.
#
# The components name the shared libraries, which the C++ API needs. So the archives go between the
# two on the command line, and the linker drops the shared ones that have become needless.
function(lfdb_link_archives program)
  get_property(components GLOBAL PROPERTY lfdb_components)
  list(REVERSE components)
  target_link_libraries(${program} PRIVATE ${components})
  foreach(library IN LISTS ARGN)
    if(NOT TARGET ${library})
      continue()
    endif()
    get_target_property(shared ${library} LOCATION)
    string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive ${shared})
    if(EXISTS ${archive})
      target_link_libraries(${program} PRIVATE ${archive})
    endif()
  endforeach()
  target_link_options(${program} PRIVATE LINKER:--as-needed)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # fmt has no archive, and its shared library would bring the runtime's. Its header has the same
    # functions, which are compiled here once and not in every component.
    set(functions ${PROJECT_BINARY_DIR}/fmt_functions.cpp)
    file(CONFIGURE OUTPUT ${functions} CONTENT "#define FMT_HEADER_ONLY\n#include <fmt/format.h>\n")
    set_source_files_properties(${functions} PROPERTIES COMPILE_OPTIONS -fkeep-inline-functions)
    target_sources(${program} PRIVATE ${functions})
    target_link_options(${program} PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endfunction()
