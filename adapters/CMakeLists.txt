add_library(adapter_common STATIC common/config.c)
target_include_directories(adapter_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(adapter_common PUBLIC limen_dep::cjson m)

# An adapter's NAME_parts is a static library of all but its entry point, which its tests link too.
file(GLOB adapters CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(adapter IN LISTS adapters)
  get_filename_component(folder ${adapter} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
