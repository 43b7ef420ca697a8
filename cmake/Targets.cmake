# What liblimen loads or starts lies in limen/ beside it; see core/model/search_path.c.
set(LIMEN_LIBRARY_DIR ${PROJECT_BINARY_DIR}/lib)
set(LIMEN_PLUGIN_DIR ${LIMEN_LIBRARY_DIR}/limen/plugins)
set(LIMEN_SAMPLE_MODEL_DIR ${LIMEN_LIBRARY_DIR}/limen/samples)

# A plug-in sees the public headers and links nothing of limen's.
function(limen_add_plugin name folder)
  add_library(${name} MODULE ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${name} PRIVATE m)
  set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${folder})
endfunction()

function(limen_add_fortran_plugin name folder)
  limen_add_plugin(${name} ${folder} ${PROJECT_SOURCE_DIR}/include/limen/limen_plugin.f90 ${ARGN})
  set_target_properties(${name} PROPERTIES
                        Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}_modules)
endfunction()

function(limen_add_program name folder)
  add_executable(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${folder}
                        Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}_modules)
endfunction()

function(limen_targets_under folder result)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  get_directory_property(children DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(child IN LISTS children)
    limen_targets_under(${child} more)
    list(APPEND targets ${more})
  endforeach()
  set(${result} ${targets} PARENT_SCOPE)
endfunction()

# The folder that a module or a program is built in, seen from liblimen's; else empty.
function(limen_output_folder target result)
  get_target_property(type ${target} TYPE)
  set(folder "")
  if(type MATCHES "^(MODULE|SHARED)_LIBRARY$")
    get_target_property(folder ${target} LIBRARY_OUTPUT_DIRECTORY)
  elseif(type STREQUAL "EXECUTABLE")
    get_target_property(folder ${target} RUNTIME_OUTPUT_DIRECTORY)
  endif()
  if(folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${LIMEN_LIBRARY_DIR})
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# Those of the targets that are built in limen/ beside liblimen, or below it.
function(limen_loaded_targets result)
  set(loaded "")
  foreach(target IN LISTS ARGN)
    limen_output_folder(${target} folder)
    if(folder MATCHES "^limen(/|$)")
      list(APPEND loaded ${target})
    endif()
  endforeach()
  set(${result} ${loaded} PARENT_SCOPE)
endfunction()
