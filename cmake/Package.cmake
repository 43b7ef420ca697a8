# The Debian package. dpkg-shlibdeps finds its Depends from every binary in it, the plug-ins' too.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
set(CPACK_PACKAGE_CONTACT "limen developers" CACHE STRING "The package's Maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "limen finds the probability of failure and the reliability index of a
structure, from a formula, a plug-in, an external program or a callback.
This package holds the program, the libraries and their headers, the
design checks and adapters, the samples and the manual.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# CPack can write the like of these, but then warns that each plug-in has no soname.
set(control ${PROJECT_BINARY_DIR}/debian)
file(WRITE ${control}/shlibs "liblimen ${PROJECT_VERSION_MAJOR} limen (>= ${PROJECT_VERSION})\n")
file(WRITE ${control}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/shlibs ${control}/triggers)

# For the samples and starters, and for linking liblimen.a.
set(suggested calculix-ccx gcc gfortran python3)
get_target_property(libraries limen LINK_LIBRARIES)
get_target_property(common_libraries limen_settings INTERFACE_LINK_LIBRARIES)
foreach(library IN LISTS common_libraries libraries)
  if(TARGET ${library})
    get_property(packages TARGET ${library} PROPERTY LIMEN_PACKAGES)
    list(APPEND suggested ${packages})
  endif()
endforeach()
list(JOIN suggested ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)

# What only an optional module links is recommended, and kept out of Depends. To name such a package:
#   set_property(GLOBAL APPEND PROPERTY LIMEN_RECOMMENDED_PACKAGES NAME)
get_property(recommended GLOBAL PROPERTY LIMEN_RECOMMENDED_PACKAGES)
if(recommended)
  list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
  list(TRANSFORM recommended PREPEND -x OUTPUT_VARIABLE exclusions)
  set(CPACK_PROJECT_CONFIG_FILE ${control}/Shlibdeps.cmake)
  file(WRITE ${CPACK_PROJECT_CONFIG_FILE} "set(SHLIBDEPS_EXECUTABLE dpkg-shlibdeps ${exclusions})\n")
endif()

include(CPack)
