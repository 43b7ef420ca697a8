add_library(limen_settings INTERFACE)
target_include_directories(limen_settings INTERFACE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(limen_settings INTERFACE limen_dep::cjson Threads::Threads m)

file(GLOB_RECURSE base_sources CONFIGURE_DEPENDS base/*.c)
add_library(limen_base OBJECT ${base_sources})
target_link_libraries(limen_base PUBLIC limen_settings)

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS
     prob/*.c expr/*.c model/*.c method/*.c study/*.c report/*.c api/*.c)
set(kernel_sources ${engine_sources})
list(FILTER kernel_sources INCLUDE REGEX "/kernels\\.c$")
set(engine_libraries limen_settings limen_dep::lapacke limen_dep::sleef limen_dep::random123
    limen_dep::nlopt limen_dep::kissfft limen_dep::ffi limen_dep::sqlite ${CMAKE_DL_LIBS})
add_library(limen_engine OBJECT ${engine_sources})
target_link_libraries(limen_engine PUBLIC ${engine_libraries})
set(objects $<TARGET_OBJECTS:limen_base> $<TARGET_OBJECTS:limen_engine>)

# The kernels again for each wider instruction set; base/cpu.c picks one at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(AVX2_flags -mavx2)
  set(AVX512_flags -mavx512f -mavx512dq)
  foreach(isa AVX2 AVX512)
    add_library(limen_kernels_${isa} OBJECT ${kernel_sources})
    target_compile_definitions(limen_kernels_${isa} PRIVATE LIMEN_SIMD_${isa})
    target_compile_options(limen_kernels_${isa} PRIVATE ${${isa}_flags})
    target_link_libraries(limen_kernels_${isa} PRIVATE ${engine_libraries})
    list(APPEND objects $<TARGET_OBJECTS:limen_kernels_${isa}>)
  endforeach()
endif()

add_library(limen SHARED ${objects})
add_library(limen::limen ALIAS limen)
target_include_directories(limen INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(limen PRIVATE ${engine_libraries})
set_target_properties(limen PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${LIMEN_LIBRARY_DIR})

# The same objects with their inner functions in reach, for the worker and the unit tests.
add_library(limen_internals STATIC ${objects})
target_link_libraries(limen_internals PUBLIC ${engine_libraries})

limen_add_program(limen-worker ${LIMEN_LIBRARY_DIR}/limen worker/main.c)
target_link_libraries(limen-worker PRIVATE limen_internals)
target_link_options(limen-worker PRIVATE LINKER:--as-needed)

if(LIMEN_MPI)
  find_package(MPI COMPONENTS C QUIET)
endif()
if(LIMEN_MPI AND MPI_C_FOUND)
  limen_add_plugin(limen-mpi ${LIMEN_LIBRARY_DIR}/limen mpi/transport.c)
  target_include_directories(limen-mpi PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(limen-mpi PRIVATE MPI::MPI_C)
  set_property(GLOBAL APPEND PROPERTY LIMEN_RECOMMENDED_PACKAGES libopenmpi3 openmpi-bin)
endif()

include(cli/starters/Embed.cmake)

# The program reaches the engine through the shared library alone; base/ lends it text helpers.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(limen_cli ${cli_sources} ${starters_source})
target_link_libraries(limen_cli PRIVATE limen limen_base)
set_target_properties(limen_cli PROPERTIES OUTPUT_NAME limen RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
