#include "model/search_path.h"

#include "base/file.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Beside liblimen, built or installed, so the tree can be moved whole. */
static const char SHIPPED[] = "limen/plugins", SAMPLES[] = "limen/samples",
                  WORKER[] = "limen/limen-worker";

static bool is_home(limen_arena *arena, const char *folder)
{
    return folder && limen_find_in(arena, (const char *[]){folder, NULL}, WORKER, F_OK);
}

/* The loader's name for a library may be relative to a working directory that has since changed. */
static const char *folder_of(limen_arena *arena, void *handle, const char *name)
{
    char path[PATH_MAX];
    const char *file = "/proc/self/exe";
    if (name)
        file = dlinfo(handle, RTLD_DI_ORIGIN, path) == 0
                   ? limen_path_join(arena, path, limen_path_name(name))
                   : NULL;
    return file && realpath(file, path) ? limen_path_folder(arena, path) : NULL;
}

/* LD_LIBRARY_PATH, the run path and the system's folders: where liblimen.so would have been. */
static const char *home_on_loader_path(limen_arena *arena, void *handle)
{
    Dl_serinfo sizes;
    if (dlinfo(handle, RTLD_DI_SERINFOSIZE, &sizes) != 0)
        return NULL;
    Dl_serinfo *list = LIMEN_NEW(arena, Dl_serinfo, sizes.dls_size / sizeof sizes + 1);
    if (!list || dlinfo(handle, RTLD_DI_SERINFOSIZE, list) != 0 ||
        dlinfo(handle, RTLD_DI_SERINFO, list) != 0)
        return NULL;
    const Dl_serpath *entries = list->dls_serpath;
    char absolute[PATH_MAX];
    for (size_t i = 0; i < list->dls_cnt; i++)
        if (is_home(arena, entries[i].dls_name) && realpath(entries[i].dls_name, absolute))
            return limen_arena_copy(arena, absolute);
    return NULL;
}

/* This code lies in liblimen.so, or in whatever program or library has linked liblimen.a. */
static const char *find_home(limen_arena *arena)
{
    Dl_info symbol;
    void *found = NULL;
    if (!dladdr1(SHIPPED, &symbol, &found, RTLD_DL_LINKMAP))
        return NULL;
    const struct link_map *binary = found;
    const char *name = *binary->l_name ? binary->l_name : NULL;
    void *handle = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    if (!handle)
        return NULL;
    const char *beside = folder_of(arena, handle, name);
    const char *elsewhere = is_home(arena, beside) ? NULL : home_on_loader_path(arena, handle);
    dlclose(handle);
    return elsewhere ? elsewhere : beside;
}

const char *limen_beside_library(limen_arena *arena, const char *name)
{
    const char *home = find_home(arena);
    return home ? limen_path_join(arena, home, name) : NULL;
}

const char **limen_split_folders(limen_arena *arena, const char *list, size_t spare)
{
    char *rest = limen_arena_copy(arena, list ? list : "");
    const char **folders =
        rest ? LIMEN_NEW(arena, const char *, strlen(rest) + 2 * spare + 1) : NULL;
    if (!folders)
        return NULL;
    size_t count = spare;
    for (const char *folder; (folder = strsep(&rest, ":")) != NULL;) {
        char absolute[PATH_MAX];
        if (*folder && realpath(folder, absolute))
            folders[count++] = limen_arena_copy(arena, absolute);
    }
    return arena->exhausted ? NULL : folders + spare;
}

const char **limen_plugin_folders(limen_arena *arena, const char *study_folder)
{
    const char **folders = limen_split_folders(arena, getenv("LIMEN_PLUGIN_PATH"), 2);
    if (!folders)
        return NULL;
    *--folders = study_folder;
    size_t count = 1;
    while (folders[count])
        count++;
    const char *home = find_home(arena);
    if (home)
        folders[count++] = limen_path_join(arena, home, SHIPPED);
    if (home && *study_folder)
        folders[count] = limen_path_join(arena, home, SAMPLES);
    return arena->exhausted ? NULL : folders;
}

const char *limen_find_in(limen_arena *arena, const char *const *folders, const char *name,
                          int mode)
{
    for (; folders && *folders; folders++) {
        const char *path = limen_path_join(arena, *folders, name);
        struct stat status;
        if (path && stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, mode) == 0)
            return path;
    }
    return NULL;
}
