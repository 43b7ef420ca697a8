/* Ctrl-C, and the signals by which a terminal or a scheduler ends a job. */
#ifndef LIMEN_CLI_SIGNALS_H
#define LIMEN_CLI_SIGNALS_H

#include "limen/limen.h"

/* From now on they cancel this problem, or with NULL nothing. */
void cli_cancel_on_signals(limen_problem *problem);

/* As they were before the last such call. */
void cli_restore_signals(void);

#endif
