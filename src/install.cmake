# What `cmake --install` and `cpack` ship.
include(CMakePackageConfigHelpers)

set(manual_page ${PROJECT_BINARY_DIR}/lfdb.1)
set(completion ${PROJECT_BINARY_DIR}/lfdb.bash)
add_custom_command(TARGET lfdb POST_BUILD BYPRODUCTS ${manual_page} ${completion}
  COMMAND lfdb --manual-page > ${manual_page}
  COMMAND lfdb --bash-completion > ${completion})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lfdb)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/lfdbConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(TARGETS lfdb)
install(TARGETS lfdb_api EXPORT lfdb FILE_SET HEADERS)
install(EXPORT lfdb NAMESPACE lfdb:: FILE lfdbConfig.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/lfdbConfigVersion.cmake DESTINATION ${package_folder})
install(FILES ${manual_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} RENAME lfdb
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC
        USE_SOURCE_PERMISSIONS REGEX "\\.db(-wal|-shm)?$|__pycache__" EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/editors/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/editors)

# Each editor loads the packages in these folders when it starts.
foreach(editor vim/vimfiles nvim/site)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/editors/vim/
          DESTINATION ${CMAKE_INSTALL_DATADIR}/${editor}/pack/lfdb/start/lfdb)
endforeach()
install(DIRECTORY ${PROJECT_SOURCE_DIR}/editors/emacs/
        DESTINATION ${CMAKE_INSTALL_DATADIR}/emacs/site-lisp/elpa/lfdb-mode-0.1.0
        FILES_MATCHING PATTERN *.el)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lfdb project")
set(CPACK_PACKAGE_DESCRIPTION "lfdb checks Twelf and LFSC sources, and keeps declarations,
derivations and oracle verdicts in SQLite.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "z3, cvc5, python3")
set(CPACK_DEBIAN_PACKAGE_ENHANCES "vim, neovim, emacs")
set(triggers ${PROJECT_BINARY_DIR}/debian/triggers)
file(WRITE ${triggers} "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${triggers})
include(CPack)
