#include "study/field_figure.h"

#include "model/canvas.h"

/* Along an axis. Beyond this, neighbouring cells are averaged. */
enum {
    MOST_ACROSS = 160,
    MOST_IN_A_PROFILE = 1000
};

/* One axis of the picture. */
typedef struct {
    size_t cells, stride;
    size_t merged; /* how many cells make one of the picture's */
    size_t count;
    double *edges;
} ruler;

static ruler rule(size_t cells, size_t stride, double step, size_t most, limen_arena *arena)
{
    size_t merged = (cells + most - 1) / most, count = (cells + merged - 1) / merged;
    ruler self = {cells, stride, merged, count, LIMEN_NEW(arena, double, count + 1)};
    for (size_t i = 1; self.edges && i <= count; i++)
        self.edges[i] = step * (double)(i < count ? i * merged : cells);
    return self;
}

static double average(const double *cells, const ruler *across, const ruler *down, size_t column,
                      size_t row)
{
    double sum = 0.0, count = 0.0;
    for (size_t j = row * down->merged; j < (row + 1) * down->merged && j < down->cells; j++) {
        for (size_t i = column * across->merged;
             i < (column + 1) * across->merged && i < across->cells; i++) {
            sum += cells[j * down->stride + i];
            count += 1.0;
        }
    }
    return sum / count;
}

static void draw_profile(const limen_canvas *canvas, const ruler *down, const double *values,
                         double *points)
{
    for (size_t i = 0; i < 2 * down->count; i++) {
        points[2 * i] = values[i / 2];
        points[2 * i + 1] = down->edges[(i + 1) / 2];
    }
    canvas->shape(canvas, &(limen_shape){.size = sizeof(limen_shape),
                                         .n_points = 2 * down->count,
                                         .points = points,
                                         .kind = LIMEN_SHAPE_LINE});
}

static bool draw(const limen_random_field *field, const double *cells, const limen_canvas *canvas,
                 limen_arena *arena)
{
    const limen_grid *grid = &field->grid;
    size_t last = grid->axes - 1, slice = last == 2 ? grid->cells[1] / 2 : 0;
    ruler across = rule(last ? grid->cells[0] : 1, 1, limen_grid_step(grid, 0), MOST_ACROSS, arena);
    ruler down = rule(grid->cells[last], field->cells / grid->cells[last],
                      -limen_grid_step(grid, last), last ? MOST_ACROSS : MOST_IN_A_PROFILE, arena);
    double *values = LIMEN_NEW(arena, double, across.count *down.count),
           *points = LIMEN_NEW(arena, double, 4 * down.count);
    const char *label =
        field->unit ? limen_arena_format(arena, "%s (%s)", field->name, field->unit) : field->name;
    const char *title =
        last == 2
            ? limen_arena_format(arena, "Field %s, in the section at %g along its second axis",
                                 field->name, ((double)slice + 0.5) * limen_grid_step(grid, 1))
            : limen_arena_format(arena, "Field %s", field->name);
    if (arena->exhausted)
        return false;
    for (size_t i = 0; i < across.count * down.count; i++)
        values[i] = average(cells + slice * grid->cells[0], &across, &down, i % across.count,
                            i / across.count);
    canvas->figure(canvas,
                   &(limen_figure){.size = sizeof(limen_figure),
                                   .title = title,
                                   .x_label = last ? "x" : label,
                                   .y_label = "level",
                                   .kind = last ? LIMEN_FIGURE_GEOMETRY : LIMEN_FIGURE_CHART});
    if (last == 0)
        draw_profile(canvas, &down, values, points);
    else
        canvas->cells(canvas, &(limen_cells){sizeof(limen_cells), across.count, down.count,
                                             across.edges, down.edges, values, label});
    return true;
}

cJSON *limen_draw_field(const limen_random_field *field, const double *cells, limen_error *error)
{
    limen_arena arena = {0};
    limen_sketch sketch;
    limen_sketch_begin(&sketch, 0);
    if (!draw(field, cells, &sketch.canvas, &arena))
        sketch.fault = "memory ran out";
    limen_arena_free(&arena);
    return limen_sketch_end(&sketch, error);
}
