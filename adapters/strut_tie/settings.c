/* The parts of the config that hold for the whole model. */
#include "strut_tie/truss.h"

static const cJSON *section(const truss *self, const char *key)
{
    return config_member(self->config.root, key);
}

static bool read_units(truss *self)
{
    static const char *const keys[] = {"force", "length", "stress", NULL};
    static const char *const forces[] = {"N", "kN", "MN", "lb", "kip", NULL};
    static const char *const lengths[] = {"mm", "cm", "m", "in", NULL};
    static const char *const areas[] = {"mm2", "cm2", "m2", "in2"};
    static const char *const stresses[] = {"MPa", "kPa", "Pa", "kN/cm2", "psi", "ksi", NULL};
    static const double pound = 4.4482216152605, square_inch = 25.4 * 25.4;
    const double newtons[] = {1.0, 1e3, 1e6, pound, 1e3 * pound};
    const double millimetres[] = {1.0, 10.0, 1e3, 25.4};
    const double megapascals[] = {
        1.0, 1e-3, 1e-6, 10.0, pound / square_inch, 1e3 * pound / square_inch};
    const cJSON *item = section(self, "units");
    size_t force = 0, length = 0, stress = 0;
    if (!config_keys(&self->config, item, keys, 3) ||
        !config_word(&self->config, config_member(item, "force"), forces, &force) ||
        !config_word(&self->config, config_member(item, "length"), lengths, &length) ||
        !config_word(&self->config, config_member(item, "stress"), stresses, &stress))
        return false;
    self->units = (units){forces[force],
                          lengths[length],
                          areas[length],
                          stresses[stress],
                          millimetres[length],
                          megapascals[stress],
                          millimetres[length] * millimetres[length] / newtons[force]};
    return true;
}

static bool read_code(truss *self)
{
    static const char *const keys[] = {"CCC",     "CCT",
                                       "CTT",     "prismatic",
                                       "bottle",  "reinforced_bottle",
                                       "crossed", "crossed_by_many",
                                       NULL};
    const char *names[DESIGN_CODES + 1] = {0};
    for (size_t c = 0; c < DESIGN_CODES; c++)
        names[c] = design_codes[c].name;
    const cJSON *code = section(self, "code"), *own = section(self, "efficiency");
    size_t index = 0;
    if (!config_word(&self->config, code, names, &index) ||
        !config_keys(&self->config, own, keys, 0))
        return false;
    self->code = code ? &design_codes[index] : NULL;
    for (size_t k = 0; k < STRENGTH_KINDS; k++)
        if (!truss_read_size(self, own, keys[k], NULL, &self->efficiencies[k]))
            return false;
    return true;
}

static bool read_materials(truss *self)
{
    static const char *const concrete_keys[] = {"fc", "fct", "E", NULL};
    static const char *const steel_keys[] = {"fy", "E", NULL};
    const cJSON *concrete = section(self, "concrete"), *steel = section(self, "steel");
    const char *stress = self->units.stress;
    self->steel_modulus = quantity_of(200e3 / self->units.megapascals);
    return config_keys(&self->config, concrete, concrete_keys, 1) &&
           config_keys(&self->config, steel, steel_keys, 1) &&
           truss_read_size(self, concrete, "fc", stress, &self->fc) &&
           truss_read_size(self, concrete, "fct", stress, &self->fct) &&
           truss_read_size(self, concrete, "E", stress, &self->concrete_modulus) &&
           truss_read_size(self, steel, "fy", stress, &self->fy) &&
           truss_read_size(self, steel, "E", stress, &self->steel_modulus) &&
           truss_read_size(self, self->config.root, "thickness", self->units.length,
                           &self->thickness);
}

static bool read_design(truss *self)
{
    static const char *const keys[] = {"gamma_c", "gamma_s", NULL};
    const cJSON *item = section(self, "design");
    self->gamma_concrete = self->gamma_steel = quantity_of(1.0);
    self->design = item && !cJSON_IsFalse(item);
    if (!self->design)
        return true;
    if (self->code) {
        self->gamma_concrete = quantity_of(self->code->gamma_concrete);
        self->gamma_steel = quantity_of(self->code->gamma_steel);
        if (cJSON_IsTrue(item))
            return true;
    }
    return config_keys(&self->config, item, keys, self->code ? 0 : 2) &&
           truss_read_size(self, item, "gamma_c", NULL, &self->gamma_concrete) &&
           truss_read_size(self, item, "gamma_s", NULL, &self->gamma_steel);
}

/* A design leaves them out, so that it may share its config with the assessment. */
static bool read_model_factors(truss *self)
{
    static const char *const keys[] = {"node",      "crushing",   "splitting", "yield",
                                       "anchorage", "resistance", "load",      NULL};
    const cJSON *item = self->design ? NULL : section(self, "model_factors");
    quantity common = self->load_factor = quantity_of(1.0);
    if (!config_keys(&self->config, item, keys, 0) ||
        !truss_read_size(self, item, "resistance", NULL, &common) ||
        !truss_read_size(self, item, "load", NULL, &self->load_factor))
        return false;
    for (size_t kind = 0; kind < CHECK_KINDS; kind++) {
        self->resistance_factors[kind] = common;
        if (!truss_read_size(self, item, keys[kind], NULL, &self->resistance_factors[kind]))
            return false;
    }
    return true;
}

static bool read_analysis(truss *self)
{
    enum {
        ELASTIC,
        PLASTIC
    };
    static const char *const analyses[] = {"elastic", "plastic", "both", NULL};
    static const char *const reversals[] = {"refuse", "warn", "fails", NULL};
    size_t analysis = ELASTIC, reversal = 0;
    self->warm_start = true;
    if (!config_word(&self->config, section(self, "analysis"), analyses, &analysis) ||
        !config_word(&self->config, section(self, "reversal"), reversals, &reversal) ||
        !config_flag(&self->config, section(self, "warm_start"), &self->warm_start))
        return false;
    self->elastic = analysis != PLASTIC;
    self->plastic = analysis != ELASTIC;
    self->reversal =
        self->design && reversal == REVERSAL_FAILS ? REVERSAL_REFUSED : (reversal_policy)reversal;
    return self->elastic || self->reversal != REVERSAL_FAILS ||
           config_fail(&self->config, section(self, "reversal"),
                       "\"fails\" goes by the elastic forces; set \"analysis\" to \"both\"");
}

bool truss_read_settings(truss *self)
{
    return read_units(self) && read_code(self) && read_materials(self) && read_design(self) &&
           read_model_factors(self) && read_analysis(self);
}
