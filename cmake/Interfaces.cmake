# The limen:: targets that other projects use, the same in a build tree and installed.
include(GNUInstallDirs)

add_library(limen_plugin INTERFACE)
foreach(target IN ITEMS limen limen_static limen_plugin)
  set_property(TARGET ${target} PROPERTY INTERFACE_INCLUDE_DIRECTORIES
               $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

# A .mod file suits one compiler only, so the Fortran modules come as sources.
function(limen_add_fortran_sources target)
  add_library(${target} INTERFACE)
  foreach(source IN LISTS ARGN)
    target_sources(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include/limen/${source}>
                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/limen/${source}>)
  endforeach()
endfunction()
limen_add_fortran_sources(limen_plugin_fortran limen_plugin.f90)
limen_add_fortran_sources(limen_fortran limen_plugin.f90 limen.f90)

set(LIMEN_PUBLIC_TARGETS limen)
foreach(name IN ITEMS static plugin fortran plugin_fortran cli)
  get_target_property(type limen_${name} TYPE)
  if(type STREQUAL "EXECUTABLE")
    add_executable(limen::${name} ALIAS limen_${name})
  else()
    add_library(limen::${name} ALIAS limen_${name})
  endif()
  set_target_properties(limen_${name} PROPERTIES EXPORT_NAME ${name})
  list(APPEND LIMEN_PUBLIC_TARGETS limen_${name})
endforeach()
