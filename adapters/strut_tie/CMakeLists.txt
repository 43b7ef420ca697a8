file(GLOB parts CONFIGURE_DEPENDS *.c)
list(FILTER parts EXCLUDE REGEX "/plugin\\.c$")
add_library(strut_tie_parts STATIC ${parts})
target_link_libraries(strut_tie_parts PUBLIC adapter_common limen_dep::lapacke limen_dep::clp)

limen_add_plugin(strut_tie ${LIMEN_PLUGIN_DIR} plugin.c)
target_link_libraries(strut_tie PRIVATE strut_tie_parts)

