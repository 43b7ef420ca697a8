/* Numbers to and from text, whatever the locale. */
#ifndef LIMEN_BASE_NUMBER_H
#define LIMEN_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct limen_numeral {
    char text[32];
} limen_numeral;

/* Reads an unsigned decimal number (12, 1.5, .5, 5., 1e-3) at the start of `text` and returns its
 * length, or 0. One too large for a double reads as infinity. */
size_t limen_number_scan(const char *text, double *value);

/* True if all of `text`, spaces aside, is one finite number, with or without a sign. */
bool limen_number_parse(const char *text, double *value);

/* As few digits as read back exactly. */
limen_numeral limen_number_exact(double value);

/* With commas between the thousands. */
limen_numeral limen_number_grouped(uint64_t count);

/* How many significant decimal digits it takes to write the value exactly, from 1 to 17. */
int limen_number_digits(double value);

/* The value rounded to so many significant decimal digits. */
double limen_number_round(double value, int digits);

/* 1, 2 or 5 times a power of ten, and no less than `least`. */
double limen_number_step(double least);

#endif
