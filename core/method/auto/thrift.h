/* When calls are few or dear, `auto` puts a surrogate first. */
#ifndef LIMEN_METHOD_AUTO_THRIFT_H
#define LIMEN_METHOD_AUTO_THRIFT_H

#include "method/method.h"

enum {
    LIMEN_LEAN_BUDGET = 12000 /* below this there is no room to explore by sampling */
};

/* Leaves the findings empty if a surrogate is not called for or, with a warning, if it is of no
 * use. */
bool limen_try_surrogate(const limen_task *task, limen_findings *findings, limen_error *error);

#endif
