/* What the design codes say of strengths in a strut-and-tie model. All is in MPa and mm. */
#ifndef STRUT_TIE_CODES_H
#define STRUT_TIE_CODES_H

#include <stdbool.h>

/* The nodes' come in the order of node_type. */
typedef enum strength_kind {
    STRENGTH_CCC,
    STRENGTH_CCT,
    STRENGTH_CTT,
    STRENGTH_PRISMATIC,
    STRENGTH_BOTTLE,
    STRENGTH_REINFORCED_BOTTLE,
    STRENGTH_CROSSED,
    STRENGTH_CROSSED_BY_MANY,
    STRENGTH_KINDS
} strength_kind;

typedef struct anchored_bar {
    double fc, fct, diameter;
    double cover; /* 0 if it is not given */
    bool hook, confined, poor_bond;
} anchored_bar;

typedef struct design_code {
    const char *name;
    double efficiencies[STRENGTH_KINDS]; /* over fc */
    unsigned softened;                   /* a bit for each that takes 1 - fc/250 as well */
    double gamma_concrete, gamma_steel;
    bool needs_cover;          /* for a straight bar */
    double weakest, strongest; /* fc of its classes */
    double least_transverse_ratio;
    /* The mean bond stress that the anchorage length may count on. */
    double (*bond)(const anchored_bar *bar);
} design_code;

enum {
    DESIGN_CODES = 3
};

extern const design_code design_codes[DESIGN_CODES];

/* The lower characteristic tensile strength, by EN 1992-1-1 table 3.1 and NBR 6118 8.2.5. */
double tensile_strength(double fc);

#endif
