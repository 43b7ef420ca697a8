# A study finds these by name, but limen plugins does not list them.
set(models ${LIMEN_SAMPLE_MODEL_DIR})
limen_add_plugin(hinge_c ${models} plugin/hinge_c.c)

function(limen_add_host name source)
  limen_add_program(${name} ${CMAKE_CURRENT_BINARY_DIR} embedding/${source})
  target_link_libraries(${name} PRIVATE limen::limen ${ARGN})
endfunction()
limen_add_host(cantilever_host cantilever_host.c)
limen_add_host(truss_host truss_host.c m)

if(CMAKE_Fortran_COMPILER)
  limen_add_program(truss23 ${models} truss/truss23.f90)
  limen_add_program(truss77 ${models} truss/truss77.f truss/truss77_solve.f)
  limen_add_plugin(truss77_solve ${models} truss/truss77_solve.f)
  limen_add_fortran_plugin(hinge_fortran ${models} plugin/hinge_fortran.f90)
  limen_add_host(beam_host beam_host.f90 limen::fortran)
endif()
