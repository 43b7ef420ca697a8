# Every installed file names the others by relative paths, so the prefix can be moved whole.
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(generated ${PROJECT_BINARY_DIR}/install)

function(limen_installed_path result from to)
  foreach(end IN ITEMS from to)
    cmake_path(ABSOLUTE_PATH ${end} BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} NORMALIZE)
  endforeach()
  file(RELATIVE_PATH path ${from} ${to})
  string(REGEX REPLACE "/$" "" path "${path}")
  set(${result} ${path} PARENT_SCOPE)
endfunction()

# Plug-ins, programs and modules keep the place beside liblimen that they have in the build tree.
function(limen_install_loaded)
  foreach(target IN LISTS ARGN)
    limen_output_folder(${target} folder)
    install(TARGETS ${target} DESTINATION ${CMAKE_INSTALL_LIBDIR}/${folder})
  endforeach()
endfunction()

limen_installed_path(bin_to_lib ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
set_property(TARGET limen_cli APPEND PROPERTY INSTALL_RPATH $ORIGIN/${bin_to_lib})
install(TARGETS ${LIMEN_PUBLIC_TARGETS} EXPORT limen)
install(DIRECTORY include/limen TYPE INCLUDE FILES_MATCHING PATTERN *.h PATTERN *.f90)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/limen)
write_basic_package_version_file(${generated}/limenConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT limen NAMESPACE limen:: FILE limenTargets.cmake DESTINATION ${package_dir})
install(FILES cmake/limenConfig.cmake ${generated}/limenConfigVersion.cmake DESTINATION ${package_dir})

set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
limen_installed_path(pkgconfig_to_prefix ${pkgconfig_dir} .)
limen_installed_path(prefix_to_lib . ${CMAKE_INSTALL_LIBDIR})
limen_installed_path(prefix_to_include . ${CMAKE_INSTALL_INCLUDEDIR})
list(JOIN LIMEN_STATIC_LINK_FLAGS " " private_libraries)
configure_file(cmake/limen.pc.in ${generated}/limen.pc @ONLY)
install(FILES ${generated}/limen.pc DESTINATION ${pkgconfig_dir})

configure_file(man/limen.1.in ${generated}/limen.1 @ONLY)
install(FILES ${generated}/limen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# Less what running the samples in the checkout leaves there.
set(data_dir ${CMAKE_INSTALL_DATADIR}/limen)
install(DIRECTORY samples schema DESTINATION ${data_dir}
        PATTERN *.sh PERMISSIONS ${CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS}
        REGEX "/(CMakeLists\\.txt|__pycache__|\\.mypy_cache|[^/]*\\.(journal[^/]*|mod|o|so))$" EXCLUDE)

# The manual links to these folders as it does in the checkout. DOCDIR would bear an outer project's name.
set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/limen)
install(FILES README.md DESTINATION ${doc_dir})
install(DIRECTORY docs DESTINATION ${doc_dir})
function(limen_install_link link target)
  cmake_path(GET link PARENT_PATH folder)
  cmake_path(GET link FILENAME name)
  limen_installed_path(path ${folder} ${target})
  file(CREATE_LINK ${path} ${generated}/${name} SYMBOLIC)
  install(FILES ${generated}/${name} DESTINATION ${folder})
endfunction()
limen_install_link(${doc_dir}/samples ${data_dir}/samples)
limen_install_link(${doc_dir}/schema ${data_dir}/schema)
limen_install_link(${doc_dir}/include/limen ${CMAKE_INSTALL_INCLUDEDIR}/limen)
