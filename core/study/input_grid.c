/* A field must lie on the grid that a plug-in's input states. The count of its cells alone would
 * let one through that is turned on its side, or stretched. */
#include "study/builder.h"

#include <math.h>

typedef struct {
    size_t axes, cells[LIMEN_AXES];
    double size[LIMEN_AXES];
} layout;

/* Of the axes with at least `fewest` cells, and the last that has any, which is depth. */
static layout layout_of(const size_t *cells, const double *size, size_t axes, size_t fewest)
{
    layout kept = {0};
    for (size_t axis = 0; axis < axes; axis++) {
        bool is_depth = axis + 1 == axes || cells[axis + 1] == 0;
        if (cells[axis] < (is_depth ? 1 : fewest))
            continue;
        kept.cells[kept.axes] = cells[axis];
        kept.size[kept.axes++] = size[axis];
    }
    return kept;
}

static bool agree(layout a, layout b)
{
    for (size_t axis = 0; axis < LIMEN_AXES; axis++)
        if (a.cells[axis] != b.cells[axis] ||
            !(fabs(a.size[axis] - b.size[axis]) <= 1e-6 * b.size[axis]))
            return false;
    return true;
}

static void append_layout(limen_error *error, layout grid)
{
    for (size_t axis = 0; axis < grid.axes; axis++)
        limen_error_append(error, "%s%zu", axis ? ", " : "\"cells\": [", grid.cells[axis]);
    for (size_t axis = 0; axis < grid.axes; axis++)
        limen_error_append(error, "%s%.7g", axis ? ", " : "], \"size\": [", grid.size[axis]);
    limen_error_append(error, "]");
}

bool limen_check_input_grid(limen_builder *builder, const limen_model *model,
                            const limen_input *input, const char *text)
{
    layout wanted = layout_of(input->cells, input->extent, LIMEN_AXES, 1);
    const limen_random_field *field = wanted.axes ? limen_field_of_values(builder, text) : NULL;
    if (!field)
        return true;
    const limen_grid *grid = &field->grid;
    layout given = layout_of(grid->cells, grid->size, grid->axes, 1);
    /* A column of cells is one whether it is written [20] or [1, 20]. */
    if (wanted.axes == given.axes ? agree(wanted, given)
                                  : agree(layout_of(wanted.cells, wanted.size, wanted.axes, 2),
                                          layout_of(given.cells, given.size, given.axes, 2)))
        return true;
    limen_error_set(builder->error, LIMEN_INVALID, "model %s lays its input %s out as ",
                    model->name, input->name);
    append_layout(builder->error, wanted);
    limen_error_append(builder->error, ", but field %s has ", field->name);
    append_layout(builder->error, given);
    limen_error_append(builder->error, "; give them one grid");
    return false;
}
