lfdb_embed(migrations kMigrations migrations/*.sql)
lfdb_embed(relations kRelations schema/relations.sql)
lfdb_embed(prelude kPrelude schema/prelude.dl)
lfdb_embed(site kSite src/report/site/*)

lfdb_component(src/term STANDALONE USES absl::flat_hash_map absl::flat_hash_set absl::inlined_vector
               absl::strings OpenSSL::Crypto ${GMP_LIBRARY} Threads::Threads)
lfdb_component(src/kernel STANDALONE USES lfdb_term)
lfdb_component(src/certifier STANDALONE USES lfdb_kernel)
lfdb_component(src/analysis USES lfdb_kernel)
lfdb_component(src/parallel USES lfdb_term)
lfdb_component(src/version STANDALONE)
lfdb_component(src/source USES lfdb_term fmt::fmt ZLIB::ZLIB)
lfdb_component(src/import USES lfdb_analysis lfdb_certifier lfdb_source)
# A precompiled header loses Abseil's pragmas, and GCC then warns falsely of this one's vectors.
lfdb_component(src/elab STANDALONE USES lfdb_import)
lfdb_component(src/print USES lfdb_import nlohmann_json::nlohmann_json)
lfdb_component(src/assist STANDALONE USES lfdb_elab lfdb_print)
lfdb_component(src/store USES lfdb_import lfdb_parallel SQLiteCpp SQLite::SQLite3 Boost::headers
               cereal::cereal nlohmann_json::nlohmann_json)
lfdb_component(src/oracle USES lfdb_elab lfdb_print)
lfdb_component(src/memo USES lfdb_oracle lfdb_store lfdb_version)
lfdb_component(src/metatheory STANDALONE USES lfdb_print lfdb_store)
add_subdirectory(${PROJECT_SOURCE_DIR}/importers importers)
lfdb_component(src/reuse USES lfdb_memo lfdb_metatheory)
lfdb_component(src/check USES lfdb_assist lfdb_reuse)
lfdb_component(src/verify USES lfdb_metatheory lfdb_version)
# The migration to format 3 has claims certified.
target_link_libraries(lfdb_store INTERFACE $<LINK_ONLY:lfdb_verify>)
lfdb_component(src/datalog USES lfdb_source)
lfdb_component(src/query USES lfdb_datalog lfdb_verify)
lfdb_component(src/audit USES lfdb_check lfdb_query)
lfdb_component(src/report USES lfdb_audit)
lfdb_component(src/server USES lfdb_audit)
lfdb_component(src/cli USES lfdb_report lfdb_server Boost::program_options)
# Smaller batches, so that an edit to one file is compiled in under half a minute.
set_target_properties(lfdb_cli PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
set_target_properties(lfdb_elab lfdb_metatheory lfdb_store PROPERTIES UNITY_BUILD_BATCH_SIZE 9)
# No time is spent in these, and optimizing them fully would take a tenth of the build.
foreach(target lfdb_audit lfdb_cli lfdb_datalog lfdb_report lfdb_server)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
target_compile_definitions(lfdb_cli PRIVATE LFDB_VERSION="${PROJECT_VERSION}")

file(GLOB_RECURSE checker_sources CONFIGURE_DEPENDS term/* kernel/* certifier/*
     analysis/* assist/* source/* import/*
     elab/* oracle/* memo/* metatheory/* reuse/* check/* print/* store/checked_record.*
     ${PROJECT_SOURCE_DIR}/importers/*)
set(digest_header ${PROJECT_BINARY_DIR}/embedded/generated/checker_digest.h)
add_custom_command(OUTPUT ${digest_header} DEPENDS ${checker_sources} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DSOURCES=${checker_sources}" -DOUTPUT=${digest_header}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/version/digest.cmake
  COMMENT "Hashing the checker's source")
target_sources(lfdb_version PRIVATE ${digest_header})

add_executable(lfdb cli/main.cpp)
if(LFDB_STATIC AND NOT LFDB_SANITIZE)
  include(archives.cmake)
  lfdb_link_archives(lfdb SQLite::SQLite3 ZLIB::ZLIB OpenSSL::Crypto Boost::program_options
    absl::raw_hash_set absl::hash absl::city absl::low_level_hash absl::strings
    absl::strings_internal absl::throw_delegate absl::raw_logging_internal)
endif()
# Records are made on one thread and freed on another, which costs glibc's allocator a tenth of a check.
find_library(MIMALLOC_LIBRARY mimalloc)
if(MIMALLOC_LIBRARY AND NOT LFDB_SANITIZE)
  target_link_libraries(lfdb PRIVATE ${MIMALLOC_LIBRARY})
  target_compile_definitions(lfdb PRIVATE LFDB_MIMALLOC)
endif()
target_link_libraries(lfdb PRIVATE lfdb_cli lfdb_languages)
set_target_properties(lfdb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The public interface: one header, over a shared library that exports nothing else.
add_library(lfdb_api SHARED api/project.cpp)
add_library(lfdb::lfdb ALIAS lfdb_api)
target_sources(lfdb_api PUBLIC FILE_SET HEADERS BASE_DIRS api FILES api/lfdb/lfdb.h)
target_compile_features(lfdb_api PUBLIC cxx_std_17)
target_link_libraries(lfdb_api PRIVATE lfdb_audit lfdb_languages)
target_precompile_headers(lfdb_api REUSE_FROM lfdb_precompiled)
target_link_options(lfdb_api PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(lfdb_api PROPERTIES OUTPUT_NAME lfdb EXPORT_NAME lfdb
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

include(install.cmake)
