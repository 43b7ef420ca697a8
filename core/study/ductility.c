#include "study/ductility.h"

static bool find_likeliest(const limen_outcome *outcome, int32_t kind, size_t *likeliest)
{
    const limen_chain *chain = &outcome->study->chain;
    double most = -1.0;
    for (size_t i = 0; i < chain->limit_state_count; i++) {
        if (chain->tags[i].mode == kind && outcome->findings.modes[i].estimate.pf > most) {
            most = outcome->findings.modes[i].estimate.pf;
            *likeliest = i;
        }
    }
    return most >= 0.0;
}

bool limen_ductility_of(const limen_outcome *outcome, limen_ductility *ductility)
{
    if (outcome->error.status != LIMEN_OK ||
        !find_likeliest(outcome, LIMEN_MODE_DUCTILE, &ductility->ductile) ||
        !find_likeliest(outcome, LIMEN_MODE_BRITTLE, &ductility->brittle))
        return false;
    const limen_estimate *ductile = &outcome->findings.modes[ductility->ductile].estimate,
                         *brittle = &outcome->findings.modes[ductility->brittle].estimate;
    ductility->ratio = ductile->pf / brittle->pf;
    ductility->cov = sqrt(ductile->cov * ductile->cov + brittle->cov * brittle->cov);
    return true;
}
