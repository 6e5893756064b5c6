find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(lfdb_tests ${unit_tests} fuzz/server_target.cpp fuzz/targets.cpp)
target_include_directories(lfdb_tests PRIVATE .)
target_compile_definitions(lfdb_tests PRIVATE LFDB_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(lfdb_tests PRIVATE lfdb_languages lfdb_server lfdb_api GTest::gtest rapidcheck)
lfdb_unity(lfdb_tests)
# The precompiled headers need the libraries' -fPIC, not a program's -fPIE.
set_target_properties(lfdb_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 10 POSITION_INDEPENDENT_CODE OFF)
target_compile_options(lfdb_tests PRIVATE -fPIC)
target_precompile_headers(lfdb_tests REUSE_FROM lfdb_precompiled)
add_test(NAME unit COMMAND lfdb_tests)

# These run the program itself.
file(GLOB suites CONFIGURE_DEPENDS cli/test_*.py)
foreach(suite IN LISTS suites)
  cmake_path(GET suite STEM name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest --verbose ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT LFDB=$<TARGET_FILE:lfdb>)
endforeach()

if(LFDB_FUZZ)
  foreach(target twelf claims lfsc eunoia datalog pack reply server)
    add_executable(fuzz_${target} fuzz/main.cpp fuzz/server_target.cpp fuzz/targets.cpp)
    target_include_directories(fuzz_${target} PRIVATE .)
    target_compile_definitions(fuzz_${target} PRIVATE LFDB_FUZZ_TARGET=${target})
    target_link_libraries(fuzz_${target} PRIVATE lfdb_languages lfdb_server -fsanitize=fuzzer)
  endforeach()
else()
  # So that it is compiled and linted in every build.
  add_library(fuzz_main OBJECT fuzz/main.cpp)
  target_include_directories(fuzz_main PRIVATE .)
  target_link_libraries(fuzz_main PRIVATE lfdb_term)
  target_compile_definitions(fuzz_main PRIVATE LFDB_FUZZ_TARGET=pack)
endif()
