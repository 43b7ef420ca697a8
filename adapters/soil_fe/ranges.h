/* The values that a quantity may take: a number is checked as it is read, an input at each point.
 */
#ifndef SOIL_FE_RANGES_H
#define SOIL_FE_RANGES_H

#include "soil_fe/problem.h"

typedef struct {
    double low, high;
    bool open_low, open_high;
} soil_range;

extern const soil_range SOIL_ANY, SOIL_POSITIVE, SOIL_NOT_NEGATIVE, SOIL_ANGLES, SOIL_RATIOS;

/* As config_quantity. */
bool soil_read_quantity(soil_problem *problem, const cJSON *item, const char *unit,
                        soil_range range, quantity *value);

/* As config_number. */
bool soil_read_number(const soil_problem *problem, const cJSON *item, soil_range range,
                      double *value);

/* Has `length` inputs checked at each point, from that of `first` on. */
bool soil_guard_inputs(soil_problem *problem, const char *key, const char *name, quantity first,
                       size_t length, soil_range range);

/* If not, says why in `message`, of SOIL_MESSAGE_SIZE. */
bool soil_inputs_are_valid(const soil_problem *problem, const double *inputs, char *message);

#endif
