/* Where plug-ins and the programs shipped beside them are looked for. */
#ifndef LIMEN_MODEL_SEARCH_PATH_H
#define LIMEN_MODEL_SEARCH_PATH_H

#include "base/arena.h"

/* A path under liblimen's own folder, or NULL. For a statically linked host that is the host's
 * folder if limen/ lies there, and otherwise the first such folder on the loader's search path. */
const char *limen_beside_library(limen_arena *arena, const char *name);

/* The study's folder, those of LIMEN_PLUGIN_PATH, the shipped one, then that of the samples'
 * models, which is left out if there is no study ("") to name them. Ends in NULL; NULL if memory
 * ran out. */
const char **limen_plugin_folders(limen_arena *arena, const char *study_folder);

/* The folders of a list like PATH, made absolute. Ends in NULL, with room for `spare` more before
 * and after. */
const char **limen_split_folders(limen_arena *arena, const char *list, size_t spare);

/* The first regular file of this name, with access `mode`, in the folders; or NULL. */
const char *limen_find_in(limen_arena *arena, const char *const *folders, const char *name,
                          int mode);

#endif
