/* Reads an emitted text back, and compares what it gives with the drawing. */
#include "io/svg/rewrite/private.h"

bool bt_read_quietly(GBytes *file, BtSvgReading *reading)
{
    BtInput input = bt_input("", file, NULL);
    if (!bt_svg_read_with_origins(&input, reading, NULL) ||
        !bt_drawing_check(reading->drawing, NULL))
        return false;
    bt_drawing_solve(reading->drawing);
    return true;
}

int *bt_index_elements(const BtSvgReading *reading)
{
    g_autoptr(GArray) ids = bt_drawing_list(reading->drawing, BT_ROOT, BT_LIST_NODES);
    int *index = g_new(int, reading->n_elements + 1);

    for (int i = 0; i <= reading->n_elements; i++)
        index[i] = BT_NO_NODE;
    BT_IDS_FOREACH (id, ids)
        index[bt_drawing_node(reading->drawing, *id)->props.element] = *id;
    index[0] = BT_NO_NODE;
    return index;
}

/* Whether a plan's element is in the text as a node of the picture. The members of a clip are
 * checked along with what they clip, and operands with their boolean. */
static bool is_checked(const BtPlan *plan)
{
    return plan->id != BT_NO_NODE && !plan->in_clip && !plan->operand &&
           plan->offset != BT_NOT_EMITTED;
}

static bool lies_in_mentioned_group(const BtRewriter *self, int id)
{
    while ((id = bt_drawing_parent(self->drawing, id)) != BT_NO_NODE) {
        int element = bt_plan_of(self, id)->element;
        if (element && bt_source_count_mentions(self->source, element) > 0)
            return true;
    }
    return false;
}

/* A text that cannot be read at all has a clone that now lies inside its own original, or clones
 * whose originals have grown past a limit. The first are given up first, and then all the rest. */
static void give_up_clones(BtRewriter *self)
{
    for (int round = 0; round < 2 && !self->changed; round++)
        for (guint i = 0; i < self->plans->len; i++) {
            BtPlan *plan = self->plans->pdata[i];
            if (is_checked(plan) && bt_plan_is_clone(self, plan) &&
                (round > 0 || lies_in_mentioned_group(self, plan->id)))
                bt_rewriter_write_afresh(self, plan);
        }
    self->stuck |= !self->changed;
}

void bt_rewriter_verify(BtRewriter *self, GString *text)
{
    /* Shielding moves the elements but keeps their numbers, so they are located before it. */
    g_autoptr(BtSource) emitted = bt_source_new(text->str);
    bt_rewriter_shield(self, text);

    g_autoptr(GString) encoded = g_string_new(NULL);
    bt_source_encode(self->source, text, encoded);
    g_autoptr(GBytes) file = g_bytes_new_static(encoded->str, encoded->len);
    g_auto(BtSvgReading) reading = {0};
    if (!bt_read_quietly(file, &reading) || (int)emitted->elements->len != reading.n_elements + 1) {
        give_up_clones(self);
        return;
    }
    g_autofree int *ids = bt_index_elements(&reading);
    for (guint i = 0, count = self->plans->len; i < count; i++) {
        BtPlan *plan = self->plans->pdata[i];
        if (!is_checked(plan))
            continue;
        int id = ids[bt_source_element_at(emitted, plan->offset)];
        if (id != BT_NO_NODE)
            bt_rewriter_patch(self, plan, &reading, id);
        else if (!plan->fresh)
            bt_rewriter_write_afresh(self, plan);
    }
}
