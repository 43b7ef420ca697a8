/* What a method found. A number that does not apply is NaN, and a part that does not is NULL. */
#ifndef LIMEN_METHOD_FINDINGS_H
#define LIMEN_METHOD_FINDINGS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct limen_estimate {
    double beta;
    double pf;
    double cov;
    double interval[2]; /* 95%, for pf */
} limen_estimate;

#define LIMEN_NO_ESTIMATE ((limen_estimate){NAN, NAN, NAN, {NAN, NAN}})

typedef struct limen_second_order {
    double breitung, hohenbichler, tvedt;
} limen_second_order;

/* Each array has an entry for each standard normal, or if so marked for each source: a variable or
 * a whole field. */
typedef struct limen_design_point {
    struct limen_design_point *next; /* the next nearest of the same limit state */
    double beta;
    double *u;
    double *x;
    double *alpha;
    double *importance; /* by source */
    uint64_t iterations;
    bool corner;
    double bending; /* roughly, the factor that the surface's curvature puts on the smaller of pf
                       and 1 - pf */

    double *by_z; /* the gradient in the correlated normals, on the scale of alpha */
    /* Where g and its gradient were last evaluated, a tolerance away; see limen_gradient. */
    double *base;
    double base_g, norm, blur, tilt;
    bool inferred; /* that gradient was not evaluated, and may be off by the tolerance */

    /* Of the nearest only, and by source. */
    double *by_mean, *by_std; /* the derivatives of beta */
    double *partial_factors;

    double *curvatures; /* one fewer than the variables, ascending */
    limen_second_order second_order;
    double plane_beta; /* of the plane that has this point's best pf */
} limen_design_point;

enum {
    LIMEN_QUANTILES = 9
};

extern const double limen_quantile_levels[LIMEN_QUANTILES];

typedef struct limen_rank_correlation {
    double rho;
    double p_value;
    double share; /* 0 unless it is significant */
} limen_rank_correlation;

typedef struct limen_statistics {
    const char *name;
    size_t samples;
    double mean, std, skewness, kurtosis, least, most;
    double quantiles[LIMEN_QUANTILES];
    limen_rank_correlation *spearman; /* by source; a field counts by its mean */
} limen_statistics;

typedef struct limen_mode {
    limen_estimate estimate;
    double share; /* the chance that it has failed, given that the system has */
    limen_design_point *design_point;
    double pf_all_points;
    bool has_second_order;
    limen_second_order second_order; /* over all its points */
    const limen_statistics *statistics;
} limen_mode;

typedef struct limen_milestone {
    uint64_t samples;
    double pf, cov;
} limen_milestone;

enum {
    LIMEN_MOST_MILESTONES = 200
};

typedef struct limen_findings {
    limen_estimate system;
    limen_mode *modes; /* one for each limit state */

    /* To first order, or from second-order planes. */
    double unimodal[2];
    double ditlevsen[2];
    double multinormal;
    double *cut_set_pfs;
    const double *
        *cut_set_points; /* each one's nearest point, in u; NULL if it has one member or none */

    uint64_t samples;   /* 0 if none were drawn */
    bool equal_weights; /* they were drawn from the variables' own distribution */
    size_t milestone_count;
    limen_milestone *milestones;
    size_t response_count;
    const limen_statistics *responses;

    const struct limen_surrogate_findings *surrogate;

    const char *account; /* of the choices that the method made */
} limen_findings;

#endif
