#include "base/number.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static double convert(const char *text, char **end)
{
    locale_t previous = limen_locale_enter();
    double value = strtod(text, end);
    limen_locale_leave(previous);
    return value;
}

size_t limen_number_scan(const char *text, double *value)
{
    if (!limen_is_digit(text[0]) && !(text[0] == '.' && limen_is_digit(text[1])))
        return 0;
    if (text[0] == '0' && limen_lower(text[1]) == 'x') { /* strtod would read hexadecimal */
        *value = 0.0;
        return 1;
    }
    char *end = NULL;
    *value = convert(text, &end);
    return (size_t)(end - text);
}

bool limen_number_parse(const char *text, double *value)
{
    text += strspn(text, " \t");
    bool negative = *text == '-';
    text += *text == '-' || *text == '+';
    size_t length = limen_number_scan(text, value);
    if (length == 0 || text[length + strspn(text + length, " \t")] != '\0')
        return false;
    if (negative)
        *value = -*value;
    return isfinite(*value);
}

limen_numeral limen_number_exact(double value)
{
    limen_numeral numeral;
    for (int digits = 15; digits <= 17; digits++) {
        limen_format(numeral.text, sizeof numeral.text, "%.*g", digits, value);
        if (convert(numeral.text, NULL) == value)
            break;
    }
    return numeral;
}

limen_numeral limen_number_grouped(uint64_t count)
{
    char plain[24];
    size_t length = limen_format(plain, sizeof plain, "%" PRIu64, count);
    limen_numeral numeral = {{0}};
    char *next = numeral.text;
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *next++ = ',';
        *next++ = plain[i];
    }
    return numeral;
}

double limen_number_round(double value, int digits)
{
    char text[40];
    limen_format(text, sizeof text, "%.*e", digits - 1, value);
    return convert(text, NULL);
}

int limen_number_digits(double value)
{
    int fewest = 1, most = 17;
    while (fewest < most) {
        int middle = (fewest + most) / 2;
        if (limen_number_round(value, middle) == value)
            most = middle;
        else
            fewest = middle + 1;
    }
    return most;
}

double limen_number_step(double least)
{
    double power = pow(10.0, floor(log10(least))), leading = least / power;
    return power * (leading <= 1.0 ? 1.0 : leading <= 2.0 ? 2.0 : leading <= 5.0 ? 5.0 : 10.0);
}
