/* The command line. */
#ifndef LIMEN_CLI_ARGUMENTS_H
#define LIMEN_CLI_ARGUMENTS_H

#include "limen/limen.h"

#include <stdbool.h>

typedef enum cli_command {
    CLI_RUN,
    CLI_CHECK,
    CLI_FIELD,
    CLI_PLUGINS,
    CLI_INIT,
    CLI_HELP,
    CLI_VERSION
} cli_command;

typedef struct cli_arguments {
    cli_command command;
    const char *kind; /* of starter */
    const char *path; /* the study, or the folder of a starter */
    const char *plugin;
    const char *config;
    const char *out; /* a folder */
    bool verify;
    bool json;
    bool quiet;
    char complaint[512]; /* empty unless the usage is wrong */
} cli_arguments;

extern const char CLI_USAGE[];

/* Options that override the study go straight to the problem. */
void cli_parse(int count, char **words, limen_problem *problem, cli_arguments *arguments);

#endif
