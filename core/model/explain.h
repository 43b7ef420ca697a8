/* Messages for a point that could not be evaluated. `slots` are the point's, and `trace` is scratch
 * with an entry for each step of any program of the chain. */
#ifndef LIMEN_MODEL_EXPLAIN_H
#define LIMEN_MODEL_EXPLAIN_H

#include "model/chain.h"

void limen_explain_input(const limen_chain *chain, const limen_stage *stage, size_t value,
                         const double *slots, double *trace, limen_error *error);

void limen_explain_model(const limen_chain *chain, const limen_model *model, const limen_call *call,
                         size_t row, const double *slots, limen_error *error);

void limen_explain_limit_state(const limen_chain *chain, size_t index, const double *slots,
                               double *trace, limen_error *error);

#endif
