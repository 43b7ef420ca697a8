/* A config as understood. docs/soil.md describes its keys. Nothing changes it once it is read. */
#ifndef SOIL_FE_PROBLEM_H
#define SOIL_FE_PROBLEM_H

#include "common/config.h"

enum {
    SOIL_MESSAGE_SIZE = 320,
    SOIL_MOST_LAYERS = 64,
    SOIL_MOST_STRIPS = 32
};

typedef enum {
    SOIL_PLANE,
    SOIL_HALF_PLANE,
    SOIL_AXISYMMETRIC
} soil_geometry;

typedef enum {
    SOIL_STRIPS,
    SOIL_FOOTING,
    SOIL_PILE
} soil_foundation;

enum {
    SOIL_MODULUS,
    SOIL_POISSON,
    SOIL_COHESION,
    SOIL_FRICTION,
    SOIL_WEIGHT,
    SOIL_DILATION,
    SOIL_AT_REST,
    SOIL_PROPERTIES
};

/* A quantity or, if it has rows, a field: x fastest, with row 0 at the surface. */
typedef struct {
    bool given;
    quantity uniform;
    size_t place, columns, rows;
    double left, width, depth;
} soil_property;

typedef struct {
    quantity thickness; /* the last layer has none */
    soil_property properties[SOIL_PROPERTIES];
} soil_layer;

/* A flexible load, centred. */
typedef struct {
    quantity pressure, width;
} soil_strip;

typedef struct {
    quantity length, modulus, poisson;
    quantity friction, adhesion, stiffness; /* of the interface */
    bool bonded, fixed_head;
} soil_pile;

typedef struct {
    double gain, growth, tolerance;
    quantity settlement; /* 0 for none */
    size_t factorisations;
} soil_criterion;

/* What an output holds. */
typedef enum {
    SOIL_CAPACITY,
    SOIL_PRESSURE,
    SOIL_COLLAPSE_SETTLEMENT,
    SOIL_SETTLEMENT,
    SOIL_SHAFT_SHARE,
    SOIL_BASE_SHARE,
    SOIL_FACTORISATIONS,
    SOIL_RESULTS
} soil_result;

typedef struct {
    config config;
    bool collapse, plain_elements;
    soil_geometry geometry;
    double reach, depth; /* of the mesh, from the centre line and from the surface */
    struct {
        size_t under, beside, shaft, below;
        size_t *rows;    /* of each layer but the last; NULL to leave them to the grading */
        quantity finest; /* 0 for the default */
    } mesh;
    size_t n_layers;
    soil_layer *layers;
    quantity surcharge;

    soil_foundation foundation;
    size_t n_strips;
    soil_strip *strips;
    quantity width; /* of the footing or the pile */
    quantity load;
    bool loaded, rough;
    soil_pile pile;
    soil_criterion criterion;

    /* The outputs are these results, and then the settlement at each gauge. */
    size_t n_results, n_gauges;
    soil_result results[SOIL_RESULTS];
    double *gauges;
    struct soil_guard *guards;
} soil_problem;

/* Close it whether or not this works. False once the host has been told why. */
bool soil_problem_open(soil_problem *problem, const char *text, const limen_host *host);
void soil_problem_close(soil_problem *problem);

bool soil_read_layers(soil_problem *problem, const cJSON *layers);

#endif
