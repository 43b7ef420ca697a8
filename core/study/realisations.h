/* The fields of Monte Carlo's samples, made one at a time. */
#ifndef LIMEN_STUDY_REALISATIONS_H
#define LIMEN_STUDY_REALISATIONS_H

#include "prob/random.h"
#include "study/study.h"

typedef struct limen_realisation {
    const limen_study *study;
    double *x;
    double *room;         /* the joint distribution's, which holds the random fields' values */
    const double **cells; /* by field of the study */
    limen_random *random;
} limen_realisation;

/* Lives in the arena; false if memory ran out. */
bool limen_realisation_init(limen_realisation *self, const limen_study *study, limen_arena *arena);

/* Sets x and the cells to those of a sample, numbered from 0. */
void limen_realisation_draw(const limen_realisation *self, uint64_t sample);

#endif
