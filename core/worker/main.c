/* limen-worker: the helper process that the library starts, to hold an isolated model or to guard
 * the runs of an external one. It is not for users to run. */
#include "model/external/guard.h"
#include "model/isolate/isolate.h"
#include "model/process.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>

int main(int count, char **words)
{
    /* A program that the model runs must not keep limen waiting on the socket. */
    bool connected = fcntl(LIMEN_HELPER_SOCKET, F_SETFD, FD_CLOEXEC) == 0;
    /* What a model prints just before it crashes is the most useful of all. */
    setvbuf(stdout, NULL, _IONBF, 0);
    /* A statically linked host can outlive the installation that it was built against. */
    if (connected && count > 2 && strcmp(words[1], LIMEN_VERSION) != 0) {
        fprintf(stderr, "%s is of limen %s, but the host has %s; link it again\n", words[0],
                LIMEN_VERSION, words[1]);
        return LIMEN_INVALID;
    }
    if (connected && count == 3 && strcmp(words[2], "serve") == 0) {
        limen_isolate_serve(LIMEN_HELPER_SOCKET, LIMEN_HELPER_MEMORY);
    } else if (connected && count == 4 && strcmp(words[2], "guard") == 0) {
        limen_guard_serve(LIMEN_HELPER_SOCKET, words[3]);
    } else {
        fputs("limen-worker is started by limen itself\n", stderr);
        return LIMEN_INVALID;
    }
    return 0;
}
