/* A study on several ranks. The others build it from what rank 0 tells them, so they need neither
 * its file nor a shared disk; only the models' own files, at the same paths. */
#ifndef LIMEN_STUDY_SERVING_H
#define LIMEN_STUDY_SERVING_H

#include "study/study.h"

/* On rank 0, of a study that is built: has its models and its samples shared among the ranks, if
 * the overrides have any. */
bool limen_study_share(limen_study *study, const limen_overrides *overrides, limen_context *context,
                       limen_error *error);

/* On the others: answers until rank 0 leaves. */
void limen_study_serve(limen_ranks *ranks, const atomic_bool *cancel);

#endif
