/* A root of a rising function, by regula falsi with the Illinois rule (Dowell and Jarratt 1971). */
#ifndef SOIL_FE_BRACKET_H
#define SOIL_FE_BRACKET_H

typedef struct {
    double low, at_low, high, at_high; /* at_low < 0 <= at_high */
    int moved;                         /* which end did last: -1, 1, or 0 at first */
} soil_bracket;

static inline double soil_bracket_guess(const soil_bracket *self)
{
    return self->low + (self->high - self->low) * self->at_low / (self->at_low - self->at_high);
}

static inline void soil_bracket_narrow(soil_bracket *self, double place, double value)
{
    if (value < 0.0)
        *self = (soil_bracket){place, value, self->high,
                               (self->moved < 0 ? 0.5 : 1.0) * self->at_high, -1};
    else
        *self = (soil_bracket){self->low, (self->moved > 0 ? 0.5 : 1.0) * self->at_low, place,
                               value, 1};
}

#endif
