/* The widths of the members at their ends. */
#include "strut_tie/state.h"

#include <string.h>

/* The part of a strut's force that presses on the plate of a node. */
static double pressing_of(const state *self, size_t strut, size_t n, size_t p)
{
    return fabs(self->balancing[strut][p] *
                self->bars[strut].direction[self->truss->nodes[n].normal]);
}

static double share_of_plate(const state *self, size_t strut, size_t n, size_t p)
{
    double total = 0.0;
    for (size_t s = 0; s < self->truss->strut_count; s++)
        total += end_at(&self->truss->members[s], n) == NONE ? 0.0 : pressing_of(self, s, n, p);
    /* A strut that carries nothing takes nothing from the others, whatever width it is given. */
    return pressing_of(self, strut, n, p) > IDLE * total ? pressing_of(self, strut, n, p) / total
                                                         : 1.0;
}

/* That of the narrowest member along its plate, unless it is given. */
static void find_height(const state *self, size_t n, double *restrict heights)
{
    const truss *model = self->truss;
    bool found = false;
    state_fill(self, model->nodes[n].height, heights);
    for (size_t m = 0; !is_given(model->nodes[n].height) && m < model->member_count; m++) {
        size_t end = end_at(&model->members[m], n);
        if (end == NONE || !self->bars[m].gives_height[end])
            continue;
        for (size_t p = 0; p < self->count; p++) {
            double width = value_of(self, model->members[m].widths[end], p);
            heights[p] = found ? lesser(heights[p], width) : width;
        }
        found = true;
    }
}

/* The node's length and height, seen along the strut. Struts share a plate as they press on it. */
static bool derive_width(state *self, size_t s, size_t n, double *restrict widths,
                         double *restrict shares)
{
    const node *joint = &self->truss->nodes[n];
    double across = fabs(self->bars[s].direction[joint->normal]);
    double along = fabs(self->bars[s].direction[1 - joint->normal]);
    column heights;
    find_height(self, n, heights);
    state_fill(self, joint->bearing, widths);
    for (size_t p = 0; self->nodes[n].shared && p < self->count; p++) {
        double share = share_of_plate(self, s, n, p);
        widths[p] *= share;
        shares[p] = heights[p] == 0.0 ? share : 1.0;
        self->has_shares |= heights[p] == 0.0;
    }
    for (size_t p = 0; p < self->count; p++)
        widths[p] = widths[p] * across + heights[p] * along;
    for (size_t p = 0; p < self->count; p++)
        if (!(widths[p] > IDLE * IDLE * value_of(self, joint->bearing, p)))
            return state_fail(self,
                              "strut %s gets a width of 0 from node %s; give it a \"width\", or "
                              "the node a \"height\"",
                              self->truss->members[s].name, joint->name);
    return true;
}

static bool find_member_widths(state *self, size_t m)
{
    const member *bar = &self->truss->members[m];
    column *widths = self->widths + 2 * m, *shares = self->shares + 2 * m;
    for (size_t end = 0; end < 2; end++) {
        state_fill(self, bar->widths[end], widths[end]);
        if (self->has_shares)
            state_fill(self, quantity_of(1.0), shares[end]);
        if (bar->is_strut && !is_given(bar->widths[end]) &&
            is_given(self->truss->nodes[bar->ends[end]].bearing) &&
            !derive_width(self, m, bar->ends[end], widths[end], shares[end]))
            return false;
    }
    for (size_t end = 0; bar->is_strut && end < 2; end++)
        if (widths[end][0] == 0.0) {
            memcpy(widths[end], widths[1 - end], sizeof(column));
            memcpy(shares[end], shares[1 - end], sizeof(column));
        }
    return true;
}

bool state_find_widths(state *self)
{
    const truss *model = self->truss;
    for (size_t n = 0; n < model->node_count; n++)
        state_fill(self, model->nodes[n].bearing, self->widths[2 * model->member_count + n]);
    for (size_t m = 0; m < model->member_count; m++)
        if (!find_member_widths(self, m))
            return false;
    return true;
}
