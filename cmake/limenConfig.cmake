# Reached through a link, such as /lib for /usr/lib, the targets would take the wrong prefix.
get_filename_component(_limen_targets "${CMAKE_CURRENT_LIST_DIR}/limenTargets.cmake" REALPATH)
include("${_limen_targets}")
unset(_limen_targets)
