# liblimen.a is one object, linked in part, in which only the API is global. Hidden visibility alone
# would leave the inner names to clash with a host's.
set(whole_object ${PROJECT_BINARY_DIR}/limen.o)
add_custom_command(OUTPUT ${whole_object}
                   COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:limen_internals> -o ${whole_object}
                   COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${whole_object}
                   DEPENDS limen_internals VERBATIM)
add_library(limen_static STATIC ${whole_object})
set_target_properties(limen_static PROPERTIES OUTPUT_NAME limen LINKER_LANGUAGE C
                      ARCHIVE_OUTPUT_DIRECTORY ${LIMEN_LIBRARY_DIR})

# Libraries and targets as -L and -l flags, which mean the same in a package file on another machine.
function(limen_link_flags result)
  set(flags "")
  foreach(item IN LISTS ARGN)
    if(TARGET ${item})
      get_property(items TARGET ${item} PROPERTY INTERFACE_LINK_LIBRARIES)
      limen_link_flags(more ${items})
      list(APPEND flags ${more})
    elseif(item MATCHES "^(/.*)/lib([^/]+)\\.(so|a)$")
      if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
        list(APPEND flags -L${CMAKE_MATCH_1})
      endif()
      list(APPEND flags -l${CMAKE_MATCH_2})
    elseif(item MATCHES "^[-/]")
      list(APPEND flags ${item})
    else()
      list(APPEND flags -l${item})
    endif()
  endforeach()
  list(REMOVE_DUPLICATES flags)
  set(${result} ${flags} PARENT_SCOPE)
endfunction()

get_target_property(engine_libraries limen LINK_LIBRARIES)
limen_link_flags(LIMEN_STATIC_LINK_FLAGS ${engine_libraries})
target_link_libraries(limen_static INTERFACE ${LIMEN_STATIC_LINK_FLAGS})

# The run path is how a statically linked host finds limen/.
target_link_options(limen_static INTERFACE "LINKER:-rpath,$<TARGET_FILE_DIR:$<TARGET_NAME:limen_static>>")
