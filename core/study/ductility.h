/* Whether a structure is likelier to fail with warning or without. */
#ifndef LIMEN_STUDY_DUCTILITY_H
#define LIMEN_STUDY_DUCTILITY_H

#include "study/outcome.h"

typedef struct limen_ductility {
    size_t ductile, brittle; /* the likeliest limit state of each kind */
    double ratio;            /* of their pfs, ductile over brittle */
    double cov;              /* of the ratio, as if they were sampled apart; NaN if they were not */
} limen_ductility;

/* False unless the outcome has a pf for a limit state of each kind. */
bool limen_ductility_of(const limen_outcome *outcome, limen_ductility *ductility);

#endif
