#include "model/library.h"

#include "base/text.h"
#include "model/foreign.h"
#include "model/signature.h"

#include <ffi.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Fills the space behind each argument, to catch a function that writes more than was declared. One
 * that reads more finds a NaN. */
enum {
    FENCE = 0xFF
};

typedef struct {
    void *library;
    limen_foreign_fn function;
    limen_signature signature;
    ffi_cif call;
    ffi_type *types[LIMEN_MAX_PARAMETERS];
    size_t offsets[LIMEN_MAX_PARAMETERS + 1]; /* of each argument's storage in a frame */
} library;

static const size_t sizes[] = {0, sizeof(double), sizeof(float), sizeof(int), sizeof(long)};

static ffi_type *ffi_type_of(limen_c_type type)
{
    ffi_type *const types[] = {&ffi_type_void, &ffi_type_double, &ffi_type_float, &ffi_type_sint,
                               &ffi_type_slong};
    return types[type];
}

/* An integer has no NaN, so its least value stands for one. False if the value does not fit. */
static bool put(limen_c_type type, void *array, size_t i, double value)
{
    double limit = type == LIMEN_C_INT ? INT_MAX : 0x1p62;
    if (type == LIMEN_C_DOUBLE)
        ((double *)array)[i] = value;
    else if (type == LIMEN_C_FLOAT && !(fabs(value) > FLT_MAX))
        ((float *)array)[i] = (float)value;
    else if (type == LIMEN_C_FLOAT ||
             (!isnan(value) && (value != rint(value) || fabs(value) > limit)))
        return false;
    else if (type == LIMEN_C_INT)
        ((int *)array)[i] = isnan(value) ? INT_MIN : (int)value;
    else
        ((long *)array)[i] = isnan(value) ? LONG_MIN : (long)value;
    return true;
}

static double get(limen_c_type type, const void *array, size_t i)
{
    if (limen_c_is_real(type))
        return type == LIMEN_C_DOUBLE ? ((const double *)array)[i] : ((const float *)array)[i];
    if (type == LIMEN_C_INT)
        return ((const int *)array)[i] == INT_MIN ? NAN : (double)((const int *)array)[i];
    return ((const long *)array)[i] == LONG_MIN ? NAN : (double)((const long *)array)[i];
}

/* Fortran may write to any argument, so every one is a fresh copy. */
static bool fill_frame(const limen_model *model, unsigned char *frame, limen_call *call,
                       size_t point)
{
    const library *self = model->state;
    const double *inputs = call->batch.inputs + point * model->width;
    memset(frame, FENCE, self->offsets[self->signature.parameter_count]);
    for (size_t p = 0; p < self->signature.parameter_count; p++) {
        const limen_parameter *parameter = &self->signature.parameters[p];
        for (size_t i = 0; i < parameter->count; i++) {
            double value = parameter->use == LIMEN_USE_INPUTS    ? inputs[parameter->first + i]
                           : parameter->use == LIMEN_USE_OUTPUTS ? NAN
                                                                 : (double)parameter->first;
            if (put(parameter->type, frame + self->offsets[p], i, value))
                continue;
            limen_call_fail(call, point,
                            "its input %s is %.17g, which its type in the signature cannot hold",
                            limen_model_input_at(model, parameter->first + i)->name, value);
            return false;
        }
    }
    return true;
}

static bool read_frame(const library *self, const unsigned char *frame, limen_call *call,
                       size_t point, limen_error *error)
{
    double *outputs = call->batch.outputs + point * call->batch.n_outputs;
    for (size_t p = 0; p < self->signature.parameter_count; p++) {
        const limen_parameter *parameter = &self->signature.parameters[p];
        const unsigned char *argument = frame + self->offsets[p];
        for (size_t i = parameter->count * sizes[parameter->type];
             argument + i < frame + self->offsets[p + 1]; i++)
            if (argument[i] != FENCE)
                return limen_fail(
                    error, LIMEN_MODEL_FAILED,
                    "%s wrote past its parameter number %zu; check the signature's types "
                    "(REAL is float, REAL*8 double) and the list of outputs",
                    self->signature.function, p + 1);
        for (size_t i = 0; parameter->use == LIMEN_USE_OUTPUTS && i < parameter->count; i++)
            outputs[parameter->first + i] = get(parameter->type, argument, i);
        if (parameter->use == LIMEN_USE_STATUS && get(parameter->type, argument, 0) != 0.0)
            limen_call_fail(call, point, "it set status to %g", get(parameter->type, argument, 0));
    }
    return true;
}

/* A float that is read as a double fills only its lower half, and so is always tiny and positive.
 */
static void warn_if_single(const limen_model *model, double returned)
{
    if (returned > 0.0 && returned < 0x1p32 * DBL_TRUE_MIN)
        limen_warn(model->context,
                   "model %s returned a number below 1e-313; if it is a float or a Fortran REAL, "
                   "the results are wrong until its signature says float",
                   model->name);
}

static void invoke(const limen_model *model, void **values, limen_call *call, size_t point)
{
    library *self = model->state;
    union {
        double real;
        float single;
        ffi_sarg whole;
    } returned = {0};
    limen_c_type type = self->signature.returns;
    ffi_call(&self->call, self->function, &returned, values);
    if (type == LIMEN_C_DOUBLE)
        warn_if_single(model, returned.real);
    if (limen_c_is_real(type))
        call->batch.outputs[point * call->batch.n_outputs] =
            type == LIMEN_C_DOUBLE ? returned.real : returned.single;
    else if (type != LIMEN_C_VOID && returned.whole != 0)
        limen_call_fail(call, point, "it returned %ld (declare it void if that is no error)",
                        (long)returned.whole);
}

static bool evaluate(limen_model *model, limen_call *call, limen_error *error)
{
    library *self = model->state;
    size_t count = self->signature.parameter_count;
    unsigned char *frame = malloc(self->offsets[count] + 1);
    void *addresses[LIMEN_MAX_PARAMETERS], *values[LIMEN_MAX_PARAMETERS];
    if (!frame)
        return limen_fail_memory(error);
    bool ok = true, serial = model->concurrency != LIMEN_CONCURRENT;
    if (serial)
        limen_foreign_lock();
    for (size_t point = 0; ok && point < call->batch.n_points && !limen_call_is_over(call);
         point++) {
        if (!fill_frame(model, frame, call, point))
            continue;
        for (size_t p = 0; p < count; p++) {
            addresses[p] = frame + self->offsets[p];
            values[p] = self->signature.parameters[p].pointer ? &addresses[p] : addresses[p];
        }
        invoke(model, values, call, point);
        ok = read_frame(self, frame, call, point, error);
    }
    if (serial)
        limen_foreign_unlock();
    free(frame);
    return ok;
}

static void close_library(limen_model *model)
{
    limen_foreign_close(((library *)model->state)->library);
}

double limen_library_input_resolution(const limen_model *model, size_t input, double value)
{
    (void)model, (void)input;
    return value == 0.0 ? 0.0 : ldexp(FLT_EPSILON, ilogb(value));
}

static const limen_back_end back_end = {.evaluate = evaluate,
                                        .input_resolution = limen_library_input_resolution,
                                        .close = close_library};

static bool find_function(limen_model *model, library *self, limen_error *error)
{
    const char *name = self->signature.function;
    if ((self->function = limen_foreign_function(self->library, name)) != NULL)
        return true;
    char *fortran = limen_arena_format(&model->arena, "%s_", name);
    for (char *c = fortran; c && *c; c++)
        *c = limen_lower(*c);
    limen_error_set(error, LIMEN_MODEL_FAILED, "it has no function %s; ", name);
    if (fortran && limen_foreign_function(self->library, fortran))
        limen_error_append(error, "Fortran calls it %s, and takes every argument as a pointer",
                           fortran);
    else
        limen_error_append(error, "nm -D lists those that it has");
    return false;
}

static bool prepare_call(library *self, limen_error *error)
{
    const limen_signature *signature = &self->signature;
    for (size_t p = 0; p < signature->parameter_count; p++) {
        const limen_parameter *parameter = &signature->parameters[p];
        self->types[p] = parameter->pointer ? &ffi_type_pointer : ffi_type_of(parameter->type);
        self->offsets[p + 1] = self->offsets[p] + (parameter->count + 2) * sizeof(double);
    }
    return ffi_prep_cif(&self->call, FFI_DEFAULT_ABI, (unsigned)signature->parameter_count,
                        ffi_type_of(signature->returns), self->types) == FFI_OK ||
           limen_fail(error, LIMEN_MODEL_FAILED,
                      "libffi cannot call a function with this signature");
}

static bool takes_single(const limen_signature *signature)
{
    for (size_t p = 0; p < signature->parameter_count; p++)
        if (signature->parameters[p].use == LIMEN_USE_INPUTS &&
            signature->parameters[p].type == LIMEN_C_FLOAT)
            return true;
    return false;
}

static bool load(limen_model *model, library *self, limen_error *error)
{
    if ((self->library = limen_foreign_open(model->origin, error)) == NULL)
        return false;
    const char *found = strchr(model->origin, '/') ? NULL : limen_foreign_path(self->library);
    const char *origin = found ? limen_arena_copy(&model->arena, found) : model->origin;
    if (!origin)
        return limen_fail_memory(error);
    model->origin = origin;
    return true;
}

bool limen_library_open(limen_model *model, const char *path, const char *signature, bool reentrant,
                        limen_error *error)
{
    library *self = LIMEN_NEW(&model->arena, library, 1);
    model->origin = limen_arena_copy(&model->arena, path);
    if (!self || !model->origin)
        return limen_fail_memory(error);
    model->back_end = &back_end;
    model->state = self;
    model->concurrency = reentrant ? LIMEN_CONCURRENT : LIMEN_ONE_AT_A_TIME;
    if (!limen_signature_parse(&self->signature, signature, model, error))
        return false;
    model->rounds_inputs = takes_single(&self->signature);
    if (load(model, self, error) && find_function(model, self, error) && prepare_call(self, error))
        return true;
    limen_error_prefix(error, "%s: ", path);
    return false;
}
