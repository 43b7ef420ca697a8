/* A model maps inputs to named outputs, a batch of points at a time. Every back end is one of
 * these. */
#ifndef LIMEN_MODEL_MODEL_H
#define LIMEN_MODEL_MODEL_H

#include "base/context.h"
#include "base/json.h"
#include "model/call.h"
#include "model/digest.h"

/* What a failed evaluation means. */
typedef enum limen_policy {
    LIMEN_POLICY_NONE, /* of a point: nothing failed */
    LIMEN_POLICY_ABORT,
    LIMEN_POLICY_BOUND,
    LIMEN_POLICY_FAIL,
    LIMEN_POLICY_SAFE
} limen_policy;

typedef enum limen_concurrency {
    LIMEN_ONE_AT_A_TIME, /* the back end takes its own lock */
    LIMEN_CALLER_ONLY,   /* only on the thread that runs the problem */
    LIMEN_CONCURRENT
} limen_concurrency;

typedef struct limen_model limen_model;

typedef struct limen_back_end {
    /* Called from many workers at once if the model is concurrent. Points that fail are marked in
     * the call; false means that the run cannot go on. */
    bool (*evaluate)(limen_model *model, limen_call *call, limen_error *error);
    /* Optional. How many points a call should hold now, if it knows better than a clock. */
    size_t (*preferred_batch)(limen_model *model);
    /* For a model that rounds its inputs: the worth of the last digit that it keeps of this value.
     */
    double (*input_resolution)(const limen_model *model, size_t input, double value);
    /* If the model `draws`: its figures of one point, as model/canvas.h lists them; else NULL. */
    cJSON *(*draw)(limen_model *model, const double *inputs, limen_error *error);
    /* Optional. Releases all but the arena. */
    void (*close)(limen_model *model);
} limen_back_end;

struct limen_model {
    const limen_back_end *back_end;
    void *state;
    limen_context *context;
    limen_arena arena;
    const char *name;
    const char *origin; /* the file or command behind it, for people */

    size_t input_count;
    limen_input *inputs; /* each length is at least 1 */
    size_t width;        /* their sum */
    size_t output_count;
    limen_output *outputs;

    limen_concurrency concurrency;
    bool has_gradient;
    bool draws;
    bool quick;           /* its calls are cheap enough to spend on checks */
    bool external;        /* runs a program, so each call is dear */
    size_t largest_batch; /* 0 leaves it to the evaluator */
    limen_policy on_error;
    int digits; /* 0 if they are to be detected */
    bool rounds_inputs;

    /* What its results depend on: its description, and files. */
    limen_digest identity;
    struct limen_source *sources;
    /* What only its failures depend on, such as its timeout. NULL if it cannot be fingerprinted. */
    const char *limits;
    struct limen_journaling *journaling; /* may be NULL */
    struct limen_dispatch *dispatch;     /* the same */

    /* If not NULL, the back end tells here what it exchanged. Only with one worker. */
    limen_text *transcript;
};

/* A model with no back end yet. NULL if memory ran out. */
limen_model *limen_model_create(const char *name, limen_context *context);
void limen_model_destroy(limen_model *model);

/* Ends the back end early, so that its last warnings can be reported. The description stays. */
void limen_model_close(limen_model *model);

/* Copies the ports, after checking them: they may come from a plug-in. */
bool limen_model_set_ports(limen_model *model, const limen_ports *ports, limen_error *error);

/* The same, for scalar inputs and outputs that have only names. */
bool limen_model_name_ports(limen_model *model, const char *const *inputs, size_t input_count,
                            const char *const *outputs, size_t output_count, limen_error *error);

/* Makes one of those inputs take so many values. */
bool limen_model_widen_input(limen_model *model, size_t input, size_t length, limen_error *error);

/* The input that one of the model's `width` values belongs to. */
const limen_input *limen_model_input_at(const limen_model *model, size_t value);

/* "ductile", "brittle", or NULL for a mode that is not stated. */
const char *limen_mode_name(int32_t mode);

/* Notes a file or folder that the results depend on. */
bool limen_model_add_source(limen_model *model, const char *path, limen_error *error);

/* Adds the sources' contents, or else their sizes and times. */
bool limen_model_digest_sources(const limen_model *model, limen_digest *digest, bool contents,
                                limen_error *error);

#endif
