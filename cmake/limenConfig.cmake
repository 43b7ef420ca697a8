include("${CMAKE_CURRENT_LIST_DIR}/limenTargets.cmake")
