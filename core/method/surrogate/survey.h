/* Importance sampling on the surrogates, from a density that follows them as they learn. It covers
 * all that may fail, not only what is predicted to. */
#ifndef LIMEN_METHOD_SURROGATE_SURVEY_H
#define LIMEN_METHOD_SURROGATE_SURVEY_H

#include "method/sampling/mixture.h"
#include "method/surrogate/stand_in.h"

enum {
    LIMEN_SURVEY_SIZE = 12 * LIMEN_PATCH
};

/* The bounds are pf with every surrogate moved by 1.96 of its stds (Dubourg, Sudret and Bourinet
 * 2011). That takes their errors to be all of one sign, and so errs on the wide side. */
typedef struct limen_reading {
    double pf, bounds[2];
    double lenient, lenient_bound; /* pf and its lower bound, by the lenient scores */
    double sampling_cov;
    uint64_t samples;
} limen_reading;

typedef struct limen_survey {
    limen_stand_in *stand_in;
    size_t subject;
    limen_context *context;
    limen_arena arena;
    limen_mixture mixture;
    limen_draws draws;
    double choice, luck;

    /* The latest points drawn. */
    double *u, *weights;
    limen_verdict *verdicts;

    /* Over all points since the density last changed. */
    struct limen_survey_sums {
        double all, failing, squares, bounds[2], lenient, lenient_bound;
        uint64_t samples;
    } sums;
    double *mode_sums; /* of the weights where a limit state fails with the system */
} limen_survey;

/* Free it whether or not this works. */
bool limen_survey_init(limen_survey *survey, const limen_task *task, limen_stand_in *stand_in,
                       size_t subject, limen_error *error);
void limen_survey_free(limen_survey *survey);

/* After the surrogates have changed: adapts the density, and leaves a fresh set of points. */
bool limen_survey_refresh(limen_survey *survey, limen_error *error);

/* Another set from the same density. */
void limen_survey_draw(limen_survey *survey);

/* Draws on until the sampling's own cov is so small, or there are `most` samples. */
bool limen_survey_refine(limen_survey *survey, double cov, uint64_t most, limen_error *error);

limen_reading limen_survey_read(const limen_survey *survey);

/* Of the latest points, the nearest to the origin whose score is at most this; else NULL. */
const double *limen_survey_likeliest(const limen_survey *survey, double score);

/* The cov that would give bounds so far apart. Infinite if pf is 0. */
double limen_reading_cov(const limen_reading *reading);

/* With the errors of the surrogates and of the sampling together. */
limen_estimate limen_reading_estimate(const limen_reading *reading);

#endif
