#include "study/drawings.h"

#include "model/taps.h"
#include "study/field_figure.h"
#include "study/parametric/parametric.h"
#include "study/realisations.h"

#include <string.h>

typedef struct {
    limen_outcome *outcome;
    limen_study study; /* the outcome's again, since its models are closed */
    limen_realisation fields;
    double *slots;
    const char *place;
    bool evaluated; /* the slots hold the models' outputs too */
} studio;

static void choose_point(studio *self, limen_context *context)
{
    const limen_outcome *outcome = self->outcome;
    const limen_design_point *point =
        outcome->is_check ? NULL : limen_outcome_leading_mode(outcome)->design_point;
    const limen_chain *chain = &self->study.chain;
    /* At its means a field shows nothing of itself. */
    bool sampled = !point && chain->joint.field_count > 0;
    self->place = point ? "design point" : sampled ? "first realisation" : "means";
    if (sampled)
        limen_realisation_draw(&self->fields, 0);
    if (point || sampled)
        limen_slots_from_x(chain, point ? point->x : self->fields.x, self->fields.room, self->slots,
                           1);
    else
        limen_study_means(&self->study, context, self->slots);
}

/* For a stage whose inputs come from other models. */
static bool supply_outputs(studio *self, const limen_stage *stage, limen_error *error)
{
    const limen_chain *chain = &self->study.chain;
    bool *read = LIMEN_NEW(&self->study.arena, bool, chain->slot_count);
    double *g = LIMEN_NEW(&self->study.arena, double, chain->limit_state_count);
    if (!read || !g)
        return limen_fail_memory(error);
    limen_program_mark_slots(stage->inputs, read);
    bool needed = false;
    for (const limen_stage *other = chain->stages; other < stage; other++)
        needed |= memchr(read + other->first_slot, true, other->model->output_count) != NULL;
    if (!needed || self->evaluated)
        return true;
    if (limen_chain_is_external(chain))
        return limen_fail(error, LIMEN_MODEL_FAILED, "that would take one more run of a program");
    limen_evaluator *evaluator = limen_evaluator_create(chain, 1, stage->model->context);
    self->evaluated = evaluator ? limen_evaluator_point(evaluator, self->slots, g, error)
                                : limen_fail_memory(error);
    limen_evaluator_destroy(evaluator);
    return self->evaluated;
}

static cJSON *draw_stage(studio *self, const limen_stage *stage, limen_error *error)
{
    double *steps = LIMEN_NEW(&self->study.arena, double, stage->inputs->step_count);
    double *inputs = LIMEN_NEW(&self->study.arena, double, stage->model->width);
    if (!(steps && inputs ? supply_outputs(self, stage, error) : limen_fail_memory(error)))
        return NULL;
    limen_program_trace(stage->inputs, self->slots, steps);
    for (size_t i = 0; i < stage->model->width; i++)
        inputs[i] = steps[stage->inputs->results[i]];
    return stage->model->back_end->draw(stage->model, inputs, error);
}

static double share_of_slot(const limen_outcome *outcome, size_t slot)
{
    const limen_chain *chain = &outcome->study->chain;
    double share = NAN;
    for (size_t i = 0; !outcome->is_check && i < chain->limit_state_count; i++)
        if (chain->tags[i].slot == slot)
            share =
                fmax(share, chain->limit_state_count == 1 ? 1.0 : outcome->findings.modes[i].share);
    return share;
}

static void share_out(const limen_outcome *outcome, const limen_stage *stage, cJSON *shape)
{
    cJSON *outputs = cJSON_DetachItemFromObjectCaseSensitive(shape, "outputs");
    double share = NAN;
    for (const cJSON *output = outputs ? outputs->child : NULL; output; output = output->next)
        share =
            fmax(share, share_of_slot(outcome, stage->first_slot + (size_t)output->valuedouble));
    if (!isnan(share))
        cJSON_AddNumberToObject(shape, "share", share);
    cJSON_Delete(outputs);
}

static void adopt_figures(const studio *self, const limen_stage *stage, cJSON *figures)
{
    for (cJSON *figure; (figure = cJSON_DetachItemFromArray(figures, 0)) != NULL;) {
        cJSON_AddStringToObject(figure, "model", stage->model->name);
        cJSON_AddStringToObject(figure, "at", self->place);
        for (cJSON *shape = limen_json_member(figure, "shapes")->child; shape; shape = shape->next)
            share_out(self->outcome, stage, shape);
        cJSON_AddItemToArray(self->outcome->drawings, figure);
    }
    cJSON_Delete(figures);
}

static void draw_fields(const studio *self, limen_context *context)
{
    for (size_t f = 0; f < self->study.field_count; f++) {
        const limen_random_field *field = &self->study.fields[f];
        limen_error error;
        cJSON *figures = limen_draw_field(field, self->fields.cells[f], &error),
              *figure = cJSON_DetachItemFromArray(figures, 0);
        cJSON_AddStringToObject(figure, "field", field->name);
        cJSON_AddStringToObject(figure, "at", self->place);
        if (figure)
            cJSON_AddItemToArray(self->outcome->drawings, figure);
        else
            limen_warn(context, "field %s is not drawn: %s", field->name, error.message);
        cJSON_Delete(figures);
    }
}

static bool open_studio(studio *self, limen_overrides overrides, limen_context *context,
                        limen_error *error)
{
    const limen_outcome *outcome = self->outcome;
    if (outcome->parametric) {
        overrides.varied = outcome->parametric->governing->analysis.varied;
        overrides.varied_count = outcome->parametric->governing->analysis.varied_count;
    }
    if (!limen_study_build(&self->study, outcome->study->document, &overrides, context, error))
        return false;
    self->slots = LIMEN_NEW(&self->study.arena, double, self->study.chain.slot_count);
    if (!self->slots || !limen_realisation_init(&self->fields, &self->study, &self->study.arena) ||
        (self->outcome->drawings = cJSON_CreateArray()) == NULL)
        return limen_fail_memory(error);
    choose_point(self, context);
    return true;
}

static bool has_anything_to_draw(const limen_chain *chain)
{
    for (size_t s = 0; s < chain->stage_count; s++)
        if (chain->stages[s].model->draws)
            return true;
    return false;
}

void limen_outcome_draw(limen_outcome *outcome, const limen_overrides *overrides,
                        limen_context *context)
{
    if (outcome->study->field_count == 0 && !has_anything_to_draw(&outcome->study->chain))
        return;
    /* The run has given the study's warnings already. */
    limen_context quiet;
    limen_context_init(&quiet);
    quiet.cancel = context->cancel;
    studio self = {.outcome = outcome};
    limen_error error;
    bool open = open_studio(&self, *overrides, &quiet, &error);
    if (!open)
        limen_warn(context, "there are no drawings: %s", error.message);
    for (size_t s = 0; open && s < self.study.chain.stage_count; s++) {
        const limen_stage *stage = &self.study.chain.stages[s];
        cJSON *figures = stage->model->draws ? draw_stage(&self, stage, &error) : NULL;
        if (figures)
            adopt_figures(&self, stage, figures);
        else if (stage->model->draws)
            limen_warn(context, "model %s is not drawn: %s", stage->model->name, error.message);
    }
    if (open)
        draw_fields(&self, context);
    limen_study_free(&self.study);
    limen_context_free(&quiet);
}
