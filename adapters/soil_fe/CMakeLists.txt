add_library(soil_fe_parts STATIC analysis.c band.c beam.c build.c cautions.c collapse.c contact.c draw.c
            equilibrium.c grid.c ground.c mohr_coulomb.c numbering.c pile.c pool.c problem.c
            quad.c ranges.c read_layers.c structure.c)
target_link_libraries(soil_fe_parts PUBLIC adapter_common limen_dep::lapacke)

limen_add_plugin(soil_fe ${LIMEN_PLUGIN_DIR} plugin.c)
target_link_libraries(soil_fe PRIVATE soil_fe_parts)

limen_add_program(soil_fel ${LIMEN_PLUGIN_DIR} fel.c plugin.c)
target_link_libraries(soil_fel PRIVATE soil_fe_parts)
