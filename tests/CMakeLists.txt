find_program(LIMEN_PYTHON python3 REQUIRED)
# The system's own Python is the one that sees the system's jsonschema.
find_program(LIMEN_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

add_library(test_support STATIC support/check.c)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC limen_dep::cmocka Threads::Threads m)

# Each FOLDER/test_NAME.c is a cmocka program. Those of api/ and plugins/ link the shared library, as a
# host does; those of an adapter link its parts; the others reach inside the core.
file(GLOB unit_tests RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */test_*.c)
foreach(source IN LISTS unit_tests)
  string(REGEX REPLACE "/test_(.*)\\.c$" "_\\1" name ${source})
  get_filename_component(folder ${source} DIRECTORY)
  add_executable(test_${name} ${source})
  if(source MATCHES "^(api|plugins)/")
    target_link_libraries(test_${name} PRIVATE test_support limen ${CMAKE_DL_LIBS})
  elseif(TARGET ${folder}_parts)
    target_link_libraries(test_${name} PRIVATE test_support ${folder}_parts)
  else()
    target_link_libraries(test_${name} PRIVATE test_support limen_internals)
  endif()
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
target_sources(test_model_fortran_io PRIVATE support/fortran_io.f90)
set_target_properties(test_model_fortran_io PROPERTIES LINKER_LANGUAGE C)
add_dependencies(test_api_threads limen-worker beam_deflection ceb70_footing strut_tie truss23 truss77_solve)

limen_add_program(test_api_fortran ${CMAKE_CURRENT_BINARY_DIR} api/test_fortran.f90)
target_link_libraries(test_api_fortran PRIVATE limen::limen limen::fortran)
add_test(NAME api_fortran COMMAND test_api_fortran ${PROJECT_SOURCE_DIR}/samples)
set_tests_properties(api_fortran PROPERTIES TIMEOUT 300)

# Plug-ins and solvers that misbehave on request.
set(fixtures ${CMAKE_CURRENT_BINARY_DIR}/fixtures)
file(GLOB fixture_sources CONFIGURE_DEPENDS fixtures/*.c fixtures/*.f90)
foreach(source IN LISTS fixture_sources)
  get_filename_component(name ${source} NAME_WE)
  if(name MATCHES "_solver$")
    limen_add_program(${name} ${fixtures} ${source})
    target_link_libraries(${name} PRIVATE m)
  elseif(source MATCHES "\\.f90$")
    limen_add_fortran_plugin(${name} ${fixtures} ${source})
  else()
    limen_add_plugin(${name} ${fixtures} ${source})
  endif()
endforeach()
target_link_libraries(black_box PRIVATE limen_internals)
target_link_options(black_box PRIVATE LINKER:--as-needed)

# Built from the first header alone, which never changes: it stands for plug-ins already compiled.
limen_add_plugin(abi1 ${fixtures} frozen/abi1/abi1.c)
set_target_properties(abi1 PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/frozen/abi1)

file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
# These build hosts or load the library into Python, and neither would have the sanitizer's run time.
if(LIMEN_SANITIZE)
  list(FILTER scripts EXCLUDE REGEX "/test_(install|deb|from_git|python_host|schema)\\.py$")
elseif(NOT LIMEN_INSTALL)
  list(FILTER scripts EXCLUDE REGEX "/test_(install|deb)\\.py$")
endif()
if(NOT TARGET limen-mpi)
  list(FILTER scripts EXCLUDE REGEX "/test_mpi\\.py$")
endif()
foreach(script IN LISTS scripts)
  get_filename_component(module ${script} NAME_WE)
  string(REPLACE "test_" "e2e_" name ${module})
  set(python ${LIMEN_PYTHON})
  if(name STREQUAL "e2e_schema")
    set(python ${LIMEN_SYSTEM_PYTHON})
  endif()
  add_test(NAME ${name} COMMAND ${python} -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT LIMEN_BUILD=${PROJECT_BINARY_DIR})
endforeach()

# These spend their time on statistics or in other programs, mostly on paths that other suites take too.
set_tests_properties(e2e_samplers e2e_references e2e_coupled_samples e2e_soil_samples e2e_browser
                     e2e_external e2e_strut_tie_samples e2e_checks e2e_sampling e2e_design
                     model_fortran_io PROPERTIES LABELS long)
# The longest start first, so that no core is left idle at the end.
set_tests_properties(e2e_coupled_samples e2e_external e2e_samplers e2e_journal PROPERTIES COST 10)
if(NOT LIMEN_SANITIZE)
  set_tests_properties(e2e_from_git PROPERTIES COST 20)
endif()

# A locale with a decimal comma, made here so that the system need not have one.
add_test(NAME make_locale COMMAND localedef -i de_DE -f UTF-8 ${CMAKE_CURRENT_BINARY_DIR}/de_DE.UTF-8)
set_tests_properties(make_locale PROPERTIES FIXTURES_SETUP locale)
set_tests_properties(api_locale e2e_study PROPERTIES FIXTURES_REQUIRED locale)

# It stands in for a user's program, and is started thousands of times; a sanitizer's start-up would dominate.
if(LIMEN_SANITIZE)
  target_compile_options(faulty_solver PRIVATE -fno-sanitize=all)
  target_link_options(faulty_solver PRIVATE -fno-sanitize=all)
endif()
# ThreadSanitizer objects to the order of libgfortran's own locks, even in a program of one thread.
if(LIMEN_SANITIZE MATCHES "thread")
  target_compile_options(truss23 PRIVATE -fno-sanitize=all)
  target_link_options(truss23 PRIVATE -fno-sanitize=all)
endif()

# The tests build it outside; here it meets the warnings and the linters.
add_library(consumer_host OBJECT consumer/host.c)
target_link_libraries(consumer_host PRIVATE limen::plugin)
