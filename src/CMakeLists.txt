lfdb_embed(migrations kMigrations migrations/*.sql)
lfdb_embed(relations kRelations schema/relations.sql)
lfdb_embed(prelude kPrelude schema/prelude.dl)
lfdb_embed(site kSite src/query/site/*)

lfdb_component(src/term USES absl::flat_hash_map absl::flat_hash_set absl::inlined_vector
               absl::strings OpenSSL::Crypto ${GMP_LIBRARY} Threads::Threads)
lfdb_component(src/kernel USES lfdb_term)
lfdb_component(src/elab USES lfdb_kernel fmt::fmt)
lfdb_component(src/print USES lfdb_term fmt::fmt nlohmann_json::nlohmann_json)
lfdb_component(src/store USES lfdb_term SQLiteCpp SQLite::SQLite3 cereal::cereal fmt::fmt)
lfdb_component(importers/twelf USES lfdb_elab)
lfdb_component(src/oracle USES lfdb_elab lfdb_print)
lfdb_component(importers/lfsc USES lfdb_oracle)
lfdb_component(src/check USES lfdb_lfsc lfdb_store lfdb_twelf Boost::program_options ZLIB::ZLIB)
lfdb_component(src/datalog USES lfdb_term fmt::fmt)
lfdb_component(src/query USES lfdb_datalog lfdb_store lfdb_print)
lfdb_component(src/cli USES lfdb_check lfdb_query)
target_compile_definitions(lfdb_cli PRIVATE LFDB_VERSION="${PROJECT_VERSION}")

file(GLOB checker_sources CONFIGURE_DEPENDS term/* kernel/* elab/* oracle/* check/*
     ${PROJECT_SOURCE_DIR}/importers/*/*)
set(digest_header ${PROJECT_BINARY_DIR}/embedded/generated/checker_digest.h)
add_custom_command(OUTPUT ${digest_header} DEPENDS ${checker_sources} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DSOURCES=${checker_sources}" -DOUTPUT=${digest_header}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/checker_version.cmake
  COMMENT "Hashing the checker's source")
target_sources(lfdb_check PRIVATE ${digest_header})

add_executable(lfdb cli/main.cpp)
target_link_libraries(lfdb PRIVATE lfdb_cli)
set_target_properties(lfdb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The public interface: one header, over a shared library that exports nothing else.
add_library(lfdb_api SHARED api/project.cpp)
add_library(lfdb::lfdb ALIAS lfdb_api)
target_sources(lfdb_api PUBLIC FILE_SET HEADERS BASE_DIRS api FILES api/lfdb/lfdb.h)
target_compile_features(lfdb_api PUBLIC cxx_std_17)
target_link_libraries(lfdb_api PRIVATE lfdb_check lfdb_query)
target_link_options(lfdb_api PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(lfdb_api PROPERTIES OUTPUT_NAME lfdb EXPORT_NAME lfdb
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

include(install.cmake)
