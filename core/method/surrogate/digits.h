/* What the digits of the runs' values tell. */
#ifndef LIMEN_METHOD_SURROGATE_DIGITS_H
#define LIMEN_METHOD_SURROGATE_DIGITS_H

#include "method/surrogate/runs.h"

/* For each run, the variance that the rounding of the models' outputs gives a limit state. */
bool limen_runs_rounding(const limen_runs *runs, size_t mode, double *variances,
                         limen_error *error);

/* A g that is cut off at zero fails there, yet a fit through those zeros would be half above them.
 * So if they are too many for chance, they become minus infinity: failures that have no value. */
bool limen_runs_void_plateau(limen_runs *runs, size_t mode, limen_error *error);

#endif
