/* The limen plug-in ABI. A plug-in is a shared object that includes this header, links nothing of
 * limen's, and exports limen_plugin_entry.
 *
 * Compatibility: every struct begins with its size and only ever grows at its end. A member that
 * is zero, or lies beyond `size`, takes the cautious default. So set `size` with sizeof, zero the
 * rest, and a plug-in built today keeps loading in every later version.
 *
 * Life cycle: entry, then for each instance create, describe, any number of evaluate, gradient and
 * draw calls, and destroy. No two of entry, create, describe and destroy ever run at the same time.
 * All text is UTF-8 and ends in a NUL. */
#ifndef LIMEN_PLUGIN_H
#define LIMEN_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LIMEN_PLUGIN_ABI 1

/* How evaluate and gradient may be called. */
enum {
    LIMEN_THREADING_SERIAL = 0,   /* one call at a time in the whole process: globals, COMMON */
    LIMEN_THREADING_INSTANCE = 1, /* an instance for each worker; one call at a time on each */
    LIMEN_THREADING_REENTRANT = 2 /* one instance, called from many threads at once */
};

/* What an output is. */
enum {
    LIMEN_ROLE_RESPONSE = 0,   /* a quantity for expressions to read */
    LIMEN_ROLE_LIMIT_STATE = 1 /* also a margin g, with failure at g <= 0 */
};

/* How a limit state fails. */
enum {
    LIMEN_MODE_UNSTATED = 0,
    LIMEN_MODE_DUCTILE = 1,
    LIMEN_MODE_BRITTLE = 2
};

enum {
    LIMEN_LOG_WARNING = 0, /* joins the result's warnings; repeats are shown once */
    LIMEN_LOG_ERROR = 1    /* from create or describe: the reason for returning non-zero */
};

/* The host's services. Valid, from any thread, from create until destroy returns. */
typedef struct limen_host {
    size_t size;
    void *context;
    /* The folder of the study file, to which paths in the configuration are relative. */
    const char *folder;
    /* The message is copied. */
    void (*log)(const struct limen_host *host, int32_t level, const char *message);
    /* Non-zero once the run is cancelled. A long evaluation should poll it and return early. */
    int32_t (*cancelled)(const struct limen_host *host);
} limen_host;

typedef struct limen_input {
    size_t size;
    const char *name;
    const char *unit;    /* may be NULL */
    const char *meaning; /* may be NULL */
    size_t length;       /* how many values it takes; 0 means 1 */
    double fallback;     /* the value of an optional input that the study does not bind */
    int32_t optional;
    int32_t reserved; /* zero */
    /* If its values are the cells of a grid: how many lie along each axis, fastest first, and the
     * length of that axis. A field on another grid is then refused. Zero for an axis it lacks. */
    size_t cells[3];
    double extent[3];
} limen_input;

typedef struct limen_output {
    size_t size;
    const char *name;
    const char *unit;    /* may be NULL */
    const char *meaning; /* may be NULL */
    int32_t role;        /* LIMEN_ROLE_ */
    int32_t mode;        /* LIMEN_MODE_ */
} limen_output;

/* The arrays and their text belong to the plug-in and last until destroy. */
typedef struct limen_ports {
    size_t size;
    size_t n_inputs;
    const limen_input *inputs;
    size_t n_outputs;
    const limen_output *outputs;
} limen_ports;

/* Points to evaluate. The buffers belong to the host and last for the one call. They are
 * point-major: input i of point p is inputs[p * n_inputs + i], Fortran's x(n_inputs, n_points).
 * A point's outputs must not depend on which other points share its batch, or on their order. */
typedef struct limen_batch {
    size_t size;
    size_t n_points;
    size_t n_inputs; /* values per point: the sum of the inputs' lengths */
    size_t n_outputs;
    const double *inputs;
    /* NaN on entry. An output that is left or made NaN or infinite fails its point. */
    double *outputs;
    /* Zero on entry. Non-zero fails the point. */
    int32_t *status;
    /* Fails a point (counted from 0) with a reason, which is copied. */
    void (*fail)(struct limen_batch *batch, size_t point, const char *message);
    /* NULL in evaluate. In gradient, d output o / d input i of point p goes to
     * gradients[(p * n_outputs + o) * n_inputs + i]; they are NaN on entry. */
    double *gradients;
    void *context; /* the host's */
} limen_batch;

/* Returns 0, even if some points failed. Non-zero says that the model itself is broken and ends
 * the run whatever `on_error` says; give the reason through batch->fail. */
typedef int32_t (*limen_evaluate_fn)(void *instance, limen_batch *batch);

/* What a figure shows. */
enum {
    LIMEN_FIGURE_GEOMETRY = 0, /* one scale for x and y, with y up */
    LIMEN_FIGURE_CHART = 1     /* curves on axes */
};

enum {
    LIMEN_SHAPE_LINE = 0,   /* through its points */
    LIMEN_SHAPE_DASHED = 1, /* the same */
    LIMEN_SHAPE_AREA = 2,   /* a filled polygon */
    LIMEN_SHAPE_DOT = 3,    /* at each point */
    LIMEN_SHAPE_ARROW = 4,  /* from its first point to its last */
    LIMEN_SHAPE_SUPPORT = 5 /* at its first point, with its base toward the second */
};

typedef struct limen_figure {
    size_t size;
    const char *title;
    const char *x_label; /* may be NULL */
    const char *y_label; /* may be NULL */
    int32_t kind;        /* LIMEN_FIGURE_ */
    int32_t reserved;    /* zero */
} limen_figure;

typedef struct limen_shape {
    size_t size;
    size_t n_points;
    const double *points; /* x and y of each, all finite */
    const char *label;    /* may be NULL */
    double width;         /* of a line, in the units of x; 0 for a thin one */
    /* The limit states that belong to it, by their places among the outputs. It is coloured by the
     * largest of their shares of pf. */
    size_t n_outputs;
    const size_t *outputs;
    int32_t kind;     /* LIMEN_SHAPE_ */
    int32_t reserved; /* zero */
} limen_shape;

/* Values on a grid of rectangles, shown as a colour map under the shapes. */
typedef struct limen_cells {
    size_t size;
    size_t nx, ny;
    const double *x;      /* the nx + 1 edges, in order */
    const double *y;      /* the ny + 1 edges, in order */
    const double *values; /* x fastest; NaN leaves a cell blank */
    const char *label;    /* of the values; may be NULL */
} limen_cells;

/* Where a plug-in draws. It lasts for the one call, and copies what it is given. A figure takes the
 * shapes that follow it, and at most one grid of cells. */
typedef struct limen_canvas {
    size_t size;
    void *context; /* the host's */
    void (*figure)(const struct limen_canvas *canvas, const limen_figure *figure);
    void (*shape)(const struct limen_canvas *canvas, const limen_shape *shape);
    void (*cells)(const struct limen_canvas *canvas, const limen_cells *cells);
} limen_canvas;

typedef struct limen_plugin {
    size_t size;
    uint32_t abi;      /* LIMEN_PLUGIN_ABI */
    int32_t threading; /* LIMEN_THREADING_ */
    const char *name;
    const char *summary; /* may be NULL */
    /* Fixed inputs and outputs. May be NULL if describe is given. */
    const limen_ports *ports;
    /* Required. */
    limen_evaluate_fn evaluate;
    /* Optional: fills batch->gradients as well as the outputs. Otherwise limen takes differences.
     */
    limen_evaluate_fn gradient;
    /* Optional: makes an instance from the study's `config`, as JSON ("{}" if there is none), which
     * lasts for this call only. Returns 0, or logs LIMEN_LOG_ERROR and returns non-zero, and then
     * destroy is not called. Without create the instance is NULL and a `config` is refused. */
    int32_t (*create)(const char *config, const limen_host *host, void **instance);
    /* Optional: inputs and outputs that depend on the configuration. NULL is an error. */
    const limen_ports *(*describe)(void *instance);
    /* Optional. */
    void (*destroy)(void *instance);
    /* Optional: figures of one point, for the report. No other call on the instance runs meanwhile.
     * Returns 0, or logs LIMEN_LOG_ERROR and returns non-zero, which costs only the figures. */
    int32_t (*draw)(void *instance, const double *inputs, const limen_canvas *canvas);
    /* Non-zero if a point takes about a millisecond or less. FORM then spends some calls on looking
     * for points that the plug-in fails. */
    int32_t quick;
    int32_t reserved; /* zero */
} limen_plugin;

#if defined(__GNUC__)
#define LIMEN_EXPORT __attribute__((visibility("default")))
#else
#define LIMEN_EXPORT
#endif

/* The one symbol that a plug-in exports. It returns a descriptor that never changes, or NULL if
 * the plug-in cannot work with this host. It may be called more than once. */
LIMEN_EXPORT const limen_plugin *limen_plugin_entry(uint32_t host_abi);

/* Initialisers for constant tables. */
/* clang-format off */
#define LIMEN_INPUT(name, unit, meaning) \
    {sizeof(limen_input), name, unit, meaning, 1, 0.0, 0, 0, {0}, {0}}
#define LIMEN_OPTIONAL_INPUT(name, unit, meaning, fallback) \
    {sizeof(limen_input), name, unit, meaning, 1, fallback, 1, 0, {0}, {0}}
#define LIMEN_VECTOR_INPUT(name, unit, meaning, length) \
    {sizeof(limen_input), name, unit, meaning, length, 0.0, 0, 0, {0}, {0}}
#define LIMEN_RESPONSE(name, unit, meaning) \
    {sizeof(limen_output), name, unit, meaning, LIMEN_ROLE_RESPONSE, LIMEN_MODE_UNSTATED}
#define LIMEN_LIMIT_STATE(name, unit, meaning, mode) \
    {sizeof(limen_output), name, unit, meaning, LIMEN_ROLE_LIMIT_STATE, mode}
#define LIMEN_PORTS(inputs, outputs) \
    {sizeof(limen_ports), sizeof(inputs) / sizeof((inputs)[0]), inputs, \
     sizeof(outputs) / sizeof((outputs)[0]), outputs}
/* clang-format on */

#ifdef __cplusplus
}
#endif

#endif
