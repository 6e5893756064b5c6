cmake_minimum_required(VERSION 3.25)
project(lfdb VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A persistent proof database for LF with locks")

include(GNUInstallDirs)

option(LFDB_BUILD_TESTS "Build the tests" ON)
option(LFDB_WERROR "Treat compiler warnings as errors" OFF)
set(LFDB_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
# The same optimisation level as Debian's own packages.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees an overlap in `"text" + std::string(…)` that is not there.
  add_compile_options(-Wno-restrict)
endif()
if(LFDB_WERROR)
  add_compile_options(-Werror)
endif()
if(LFDB_SANITIZE)
  add_compile_options(-fsanitize=${LFDB_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${LFDB_SANITIZE})
endif()

find_package(absl REQUIRED)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(cereal REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(SQLite3 3.37 REQUIRED)
find_package(SQLiteCpp REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

include(src/components.cmake)
add_subdirectory(src)

if(LFDB_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
