/* Which methods can cope with the number of normals that the fields bring. */
#include "base/number.h"
#include "study/builder.h"

enum {
    MOST_TO_KEEP = 10000, /* all methods but the plain samplers keep or step whole points */
    MOST_TO_CURVE = 1000, /* half a million calls */
    MANY = 200
};

static const char USE_KL[] = "give the fields \"generator\": \"kl\", which needs fewer";

static bool searches(const limen_method *method)
{
    return method == &limen_method_form || method == &limen_method_fosm ||
           method == &limen_method_is;
}

bool limen_suit_method_to_fields(limen_builder *builder)
{
    limen_study *study = builder->study;
    const limen_method *method = study->method;
    size_t normals = study->chain.joint.field_normals;
    limen_numeral count = limen_number_grouped(normals);
    if (method == &limen_method_mc || method == &limen_method_lhs)
        return true;
    bool curves = method == &limen_method_sorm && study->options.curvature != LIMEN_CURVATURE_FIT;
    size_t most = curves ? MOST_TO_CURVE : MOST_TO_KEEP;
    if (normals > most && method != &limen_method_auto)
        return limen_builder_fail(builder, limen_builder_section(builder, "fields"),
                                  "the fields take %s standard normals, and the method %s can cope "
                                  "with %s; %s, or use mc",
                                  count.text, method->name, limen_number_grouped(most).text,
                                  USE_KL);
    if (normals > most) {
        study->method = &limen_method_mc;
        limen_warn(builder->context,
                   "the fields take %s standard normals, which leaves auto only Monte Carlo; for a "
                   "small pf, %s",
                   count.text, USE_KL);
    } else if (normals > MANY && method == &limen_method_directional) {
        limen_warn(builder->context,
                   "with the fields' %s standard normals, directional is no better than mc; use "
                   "subset, or %s",
                   count.text, USE_KL);
    } else if (normals > MANY &&
               (curves || (searches(method) && !limen_chain_is_differentiable(&study->chain)))) {
        limen_warn(builder->context,
                   "%s takes a call for each %sof the fields' %s standard normals%s; for speed, %s",
                   method->name, curves ? "pair " : "", count.text, curves ? "" : " at every step",
                   USE_KL);
    }
    return true;
}
