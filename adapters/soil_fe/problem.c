#include "soil_fe/problem.h"

#include "soil_fe/ranges.h"

enum {
    MOST_DIVISIONS = 400,
    MOST_ELEMENTS = 60000
};

static const char *force_unit(const soil_problem *problem)
{
    return problem->geometry == SOIL_AXISYMMETRIC ? "kN" : "kN/m";
}

static soil_range below(double high)
{
    return (soil_range){0.0, high, true, true};
}

/* For a key that would be passed over in silence. */
static bool refuse(const soil_problem *problem, const cJSON *item, const char *reason)
{
    return !item || config_fail(&problem->config, item, "%s", reason);
}

static bool read_domain(soil_problem *problem, const cJSON *root)
{
    static const char *const analyses[] = {"elastic", "collapse", NULL}, *const geometries[] = {
                                                                             "plane", "half_plane",
                                                                             "axisymmetric", NULL};
    const config *reader = &problem->config;
    const cJSON *size = config_member(root, "size");
    size_t analysis = 0, geometry = 0;
    if (!config_word(reader, config_member(root, "analysis"), analyses, &analysis) ||
        !config_word(reader, config_member(root, "geometry"), geometries, &geometry) ||
        !config_list(reader, size, 2, 2, "[30, 10], the width and depth of the mesh") ||
        !soil_read_number(problem, size->child, SOIL_POSITIVE, &problem->reach) ||
        !soil_read_number(problem, size->child->next, SOIL_POSITIVE, &problem->depth))
        return false;
    problem->collapse = analysis == 1;
    problem->geometry = (soil_geometry)geometry;
    if (problem->geometry == SOIL_PLANE)
        problem->reach /= 2.0;
    return true;
}

static bool read_strips(soil_problem *problem, const cJSON *list)
{
    static const char *const keys[] = {"pressure", "width", NULL};
    const soil_range widths = {0.0, 2.0 * problem->reach, true, false};
    if (problem->collapse)
        return refuse(problem, list,
                      "flexible loads are for an elastic analysis; for collapse give a "
                      "\"footing\" or a \"pile\"");
    if (!config_list(&problem->config, list, 1, SOIL_MOST_STRIPS,
                     "[{\"pressure\": 100, \"width\": 2}]") ||
        (problem->strips = CONFIG_NEW(&problem->config, soil_strip, SOIL_MOST_STRIPS)) == NULL)
        return false;
    for (const cJSON *item = list->child; item; item = item->next) {
        soil_strip *strip = &problem->strips[problem->n_strips++];
        if (!config_keys(&problem->config, item, keys, 2) ||
            !soil_read_quantity(problem, config_member(item, "pressure"), "kPa", SOIL_ANY,
                                &strip->pressure) ||
            !soil_read_quantity(problem, config_member(item, "width"), "m", widths, &strip->width))
            return false;
    }
    return true;
}

static bool read_load(soil_problem *problem, const cJSON *owner)
{
    const cJSON *load = config_member(owner, "load");
    problem->loaded = load != NULL;
    if (!load && !problem->collapse)
        return config_fail(&problem->config, owner,
                           "\"load\" is missing; an elastic analysis needs one");
    return soil_read_quantity(problem, load, force_unit(problem),
                              problem->collapse ? SOIL_NOT_NEGATIVE : SOIL_ANY, &problem->load);
}

static bool read_footing(soil_problem *problem, const cJSON *item)
{
    static const char *const keys[] = {"width", "rough", "load", NULL};
    problem->rough = true;
    return config_keys(&problem->config, item, keys, 1) &&
           soil_read_quantity(problem, config_member(item, "width"), "m",
                              below(2.0 * problem->reach), &problem->width) &&
           config_flag(&problem->config, config_member(item, "rough"), &problem->rough) &&
           read_load(problem, item);
}

static bool read_interface(soil_problem *problem, const cJSON *item)
{
    static const char *const keys[] = {"friction", "adhesion", "stiffness", NULL},
                             *const words[] = {"bonded", NULL};
    soil_pile *pile = &problem->pile;
    size_t word = 0;
    pile->bonded = cJSON_IsString(item);
    if (pile->bonded)
        return config_word(&problem->config, item, words, &word);
    if (!problem->collapse)
        return refuse(problem, item, "in an elastic analysis this must be \"bonded\"");
    pile->stiffness = quantity_of(50.0);
    return config_keys(&problem->config, item, keys, 1) &&
           soil_read_quantity(problem, config_member(item, "friction"), "degrees", SOIL_ANGLES,
                              &pile->friction) &&
           soil_read_quantity(problem, config_member(item, "adhesion"), "kPa", SOIL_NOT_NEGATIVE,
                              &pile->adhesion) &&
           soil_read_quantity(problem, config_member(item, "stiffness"), "1/m", SOIL_POSITIVE,
                              &pile->stiffness);
}

static bool read_pile(soil_problem *problem, const cJSON *item)
{
    static const char *const keys[] = {"length",    "diameter",   "E",    "nu",
                                       "interface", "fixed_head", "load", NULL};
    soil_pile *pile = &problem->pile;
    return config_keys(&problem->config, item, keys, 5) &&
           soil_read_quantity(problem, config_member(item, "length"), "m", below(problem->depth),
                              &pile->length) &&
           soil_read_quantity(problem, config_member(item, "diameter"), "m",
                              below(2.0 * problem->reach), &problem->width) &&
           soil_read_quantity(problem, config_member(item, "E"), "kPa", SOIL_POSITIVE,
                              &pile->modulus) &&
           soil_read_quantity(problem, config_member(item, "nu"), NULL, SOIL_RATIOS,
                              &pile->poisson) &&
           read_interface(problem, config_member(item, "interface")) &&
           config_flag(&problem->config, config_member(item, "fixed_head"), &pile->fixed_head) &&
           read_load(problem, item);
}

static bool read_foundation(soil_problem *problem, const cJSON *root)
{
    const cJSON *strips = config_member(root, "loads"), *footing = config_member(root, "footing"),
                *pile = config_member(root, "pile");
    if (!!strips + !!footing + !!pile != 1)
        return config_fail(&problem->config, NULL,
                           "give just one of \"loads\", \"footing\" and \"pile\"");
    problem->foundation = strips ? SOIL_STRIPS : footing ? SOIL_FOOTING : SOIL_PILE;
    return strips    ? read_strips(problem, strips)
           : footing ? read_footing(problem, footing)
                     : read_pile(problem, pile);
}

static bool read_rows(soil_problem *problem, const cJSON *item)
{
    config *reader = &problem->config;
    size_t count = problem->n_layers - 1, sum = 0;
    if (!item || count == 0 || problem->foundation == SOIL_PILE)
        return refuse(problem, item,
                      "this is for a footing or loads on several layers; leave it out");
    size_t *rows = problem->mesh.rows = CONFIG_NEW(reader, size_t, count);
    if (!rows || !config_list(reader, item, count, count, "[16, 6], for each layer but the last"))
        return false;
    for (const cJSON *entry = item->child; entry; entry = entry->next, sum += *rows++)
        if (!config_count(reader, entry, 1, MOST_DIVISIONS, rows))
            return false;
    return sum < problem->mesh.below ||
           config_fail(reader, item,
                       "these leave the last layer none of the %zu rows \"below\"; raise that",
                       problem->mesh.below);
}

static bool read_mesh(soil_problem *problem, const cJSON *item)
{
    static const char *const keys[] = {"under",  "beside",  "shaft", "below",
                                       "finest", "element", "rows",  NULL},
                             *const elements[] = {"assumed_strain", "plain", NULL};
    const config *reader = &problem->config;
    const cJSON *shaft = config_member(item, "shaft"), *element = config_member(item, "element");
    bool piled = problem->foundation == SOIL_PILE;
    size_t kind = 0;
    problem->mesh.under = piled ? 6 : 16;
    problem->mesh.beside = 40;
    problem->mesh.shaft = piled ? 28 : 0;
    problem->mesh.below = piled ? 28 : 36;
    if (!config_keys(reader, item, keys, 0) ||
        !(piled || refuse(problem, shaft, "only a pile has a shaft; leave this out")) ||
        !config_count(reader, config_member(item, "under"), 1, MOST_DIVISIONS,
                      &problem->mesh.under) ||
        !config_count(reader, config_member(item, "beside"), 2, MOST_DIVISIONS,
                      &problem->mesh.beside) ||
        !config_count(reader, shaft, 2, MOST_DIVISIONS, &problem->mesh.shaft) ||
        !config_count(reader, config_member(item, "below"), 2, MOST_DIVISIONS,
                      &problem->mesh.below) ||
        !soil_read_quantity(problem, config_member(item, "finest"), "m", SOIL_POSITIVE,
                            &problem->mesh.finest) ||
        !read_rows(problem, config_member(item, "rows")) ||
        !config_word(reader, element, elements, &kind))
        return false;
    size_t elements_in_all = (problem->geometry == SOIL_PLANE ? 2 : 1) *
                             (problem->mesh.under + problem->mesh.beside) *
                             (problem->mesh.shaft + problem->mesh.below);
    if (elements_in_all > MOST_ELEMENTS)
        return config_fail(reader, item, "this makes %zu elements; the most is %d", elements_in_all,
                           MOST_ELEMENTS);
    problem->plain_elements = kind == 1;
    return !(problem->plain_elements && problem->collapse) ||
           refuse(problem, element,
                  "plain elements lock in plastic flow and overstate a capacity; leave this out");
}

static bool read_collapse(soil_problem *problem, const cJSON *root)
{
    static const char *const keys[] = {"gain",      "settlement",     "growth",
                                       "tolerance", "factorisations", NULL};
    const cJSON *item = config_member(root, "collapse"),
                *surcharge = config_member(root, "surcharge");
    if (!problem->collapse)
        return refuse(problem, item ? item : surcharge,
                      "this has no effect on an elastic analysis; leave it out");
    soil_criterion *criterion = &problem->criterion;
    *criterion =
        (soil_criterion){.gain = 0.01, .growth = 2.0, .tolerance = 1e-3, .factorisations = 2000};
    return soil_read_quantity(problem, surcharge, "kPa", SOIL_NOT_NEGATIVE, &problem->surcharge) &&
           config_keys(&problem->config, item, keys, 0) &&
           soil_read_number(problem, config_member(item, "gain"),
                            (soil_range){1e-6, 0.1, false, false}, &criterion->gain) &&
           soil_read_quantity(problem, config_member(item, "settlement"), "m", SOIL_POSITIVE,
                              &criterion->settlement) &&
           soil_read_number(problem, config_member(item, "growth"),
                            (soil_range){1.02, 4.0, false, false}, &criterion->growth) &&
           soil_read_number(problem, config_member(item, "tolerance"),
                            (soil_range){1e-9, 1e-2, false, false}, &criterion->tolerance) &&
           config_count(&problem->config, config_member(item, "factorisations"), 1, 1000000,
                        &criterion->factorisations);
}

static bool declare_results(soil_problem *problem)
{
    bool collapse = problem->collapse, piled = problem->foundation == SOIL_PILE;
    const struct {
        bool offered;
        const char *name, *unit, *meaning;
    } results[SOIL_RESULTS] = {
        [SOIL_CAPACITY] = {collapse, "capacity", force_unit(problem),
                           "collapse load of the whole foundation"},
        [SOIL_PRESSURE] = {collapse && !piled, "pressure", "kPa",
                           "the capacity over the footing's area"},
        [SOIL_COLLAPSE_SETTLEMENT] = {collapse, "collapse_settlement", "m",
                                      "where the capacity was read"},
        [SOIL_SETTLEMENT] = {!collapse || problem->loaded, "settlement", "m",
                             "on the centre line, under the given load"},
        [SOIL_SHAFT_SHARE] = {piled, "shaft_share", NULL, "of the load, borne by the shaft"},
        [SOIL_BASE_SHARE] = {piled, "base_share", NULL, "of the load, borne by the base"},
        [SOIL_FACTORISATIONS] = {collapse, "factorisations", NULL, "the cost of the analysis"},
    };
    for (soil_result r = 0; r < SOIL_RESULTS; r++) {
        if (!results[r].offered)
            continue;
        problem->results[problem->n_results++] = r;
        if (!config_output(&problem->config, results[r].name, results[r].unit, results[r].meaning,
                           LIMEN_ROLE_RESPONSE, LIMEN_MODE_UNSTATED))
            return false;
    }
    return true;
}

static bool read_gauges(soil_problem *problem, const cJSON *list)
{
    config *reader = &problem->config;
    const soil_range span = {problem->geometry == SOIL_PLANE ? -problem->reach : 0.0,
                             problem->reach, false, false};
    if (!list || problem->collapse)
        return refuse(problem, list, "gauges are for an elastic analysis; leave them out");
    if (!config_list(reader, list, 1, 64, "[2.5, 5], distances from the centre line") ||
        (problem->gauges = CONFIG_NEW(reader, double, (size_t)cJSON_GetArraySize(list))) == NULL)
        return false;
    for (const cJSON *item = list->child; item; item = item->next) {
        double *x = &problem->gauges[problem->n_gauges++];
        if (!soil_read_number(problem, item, span, x) ||
            !config_output(reader, config_format(reader, "settlement_%zu", problem->n_gauges), "m",
                           config_format(reader, "of the surface at x = %g", *x),
                           LIMEN_ROLE_RESPONSE, LIMEN_MODE_UNSTATED))
            return false;
    }
    return true;
}

bool soil_problem_open(soil_problem *problem, const char *text, const limen_host *host)
{
    static const char *const keys[] = {"analysis", "geometry", "size",      "layers",
                                       "loads",    "footing",  "pile",      "mesh",
                                       "collapse", "gauges",   "surcharge", NULL};
    *problem = (soil_problem){0};
    if (!config_open(&problem->config, text, host))
        return false;
    const cJSON *root = problem->config.root;
    return config_keys(&problem->config, root, keys, 4) && read_domain(problem, root) &&
           soil_read_layers(problem, config_member(root, "layers")) &&
           read_foundation(problem, root) && read_mesh(problem, config_member(root, "mesh")) &&
           read_collapse(problem, root) && declare_results(problem) &&
           read_gauges(problem, config_member(root, "gauges"));
}

void soil_problem_close(soil_problem *problem)
{
    config_close(&problem->config);
}
