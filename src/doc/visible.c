#include "doc/visible.h"

#include "doc/live.h"

#include <glib/gi18n.h>

typedef struct {
    const BtDrawing *drawing;
    const BtRegionJob *job;
    BtVisibleFunc func;
    void *data;
} Visit;

/* What a clip leaves of the stencil around it. NULL after an error. */
static BtStencil *narrow(const Visit *self, const BtStencil *outer, int clip)
{
    g_autoptr(BtRecipe) recipe =
        bt_recipe_new(&(BtRecipe){.boolean = BT_BOOLEAN_UNION, .tolerance = self->job->tolerance});
    bt_recipe_add_node(recipe, self->drawing, clip, 0);
    g_autoptr(GPtrArray) own = bt_recipe_follow(recipe, self->job->progress, self->job->error);
    if (!own)
        return NULL;
    g_autoptr(GPtrArray) outline =
        bt_stencil_trim_area(outer, &(BtOperand){own, BT_WINDING_NONZERO, false}, self->job);
    return outline ? bt_stencil_new(outline, self->job->tolerance) : NULL;
}

static bool visit(const Visit *self, int id, const BtStencil *stencil)
{
    const BtNode *node = bt_drawing_node(self->drawing, id);
    g_autoptr(BtStencil) own = NULL;
    if (node->props.hidden)
        return true;
    if (bt_drawing_clip_has_outline(self->drawing, id)) {
        stencil = own = narrow(self, stencil, node->clip);
        if (!own)
            return false;
    }
    if (!bt_node_is_container(node))
        return self->func(id, stencil, self->data);
    for (int i = 0; i < bt_node_n_members(node); i++)
        if (!visit(self, bt_node_member(node, i), stencil))
            return false;
    return true;
}

bool bt_drawing_foreach_visible(const BtDrawing *self, const BtRegionJob *job, BtVisibleFunc func,
                                void *data)
{
    return visit(&(Visit){self, job, func, data}, BT_ROOT, NULL);
}

bool bt_drawing_make_stencil(const BtDrawing *self, int id, const BtRegionJob *job,
                             BtStencil **stencil)
{
    *stencil = NULL;
    for (; id != BT_NO_NODE && bt_drawing_position(self, id) != BT_CLIP_POSITION;
         id = bt_drawing_parent(self, id)) {
        if (!bt_drawing_clip_has_outline(self, id))
            continue;
        g_autoptr(BtStencil) wider = *stencil;
        *stencil =
            narrow(&(Visit){.drawing = self, .job = job}, wider, bt_drawing_node(self, id)->clip);
        if (!*stencil)
            return false;
    }
    return true;
}

bool bt_node_is_unpainted(const BtNode *self)
{
    return !self->props.style.fill.on && !bt_style_strokes(&self->props.style);
}

/* Three places in each interval tell, since a cubic that is on a line at four is all on it. */
static bool is_straight(const BtCurve *curve, double tolerance)
{
    int n = bt_curve_n_intervals(curve);
    BtVec start = bt_curve_eval(curve, 0).p, end = bt_curve_eval(curve, n).p;
    for (int i = 1; i < 3 * n; i++)
        if (bt_segment_distance(start, end, bt_curve_eval(curve, i / 3.0).p) > tolerance)
            return false;
    return true;
}

bool bt_node_curve_has_area(const BtNode *self, const BtCurve *curve)
{
    if (curve->settings.closed || curve->n_points < 2)
        return curve->settings.closed;
    return (self->props.style.fill.on || bt_curve_is_loop(curve, self->tolerance)) &&
           !is_straight(curve, BT_FINEST_FEATURE * self->tolerance);
}

GPtrArray *bt_node_list_drawn(const BtNode *self, bool with_area)
{
    GPtrArray *curves = bt_curves_new();
    for (int i = 0; i < bt_shape_n_drawn(self); i++)
        if (bt_node_curve_has_area(self, bt_shape_drawn(self, i)) == with_area)
            g_ptr_array_add(curves, bt_curve_ref(bt_shape_drawn(self, i)));
    return curves;
}

int bt_drawing_common_group(const BtDrawing *self, const GArray *ids)
{
    g_return_val_if_fail(ids->len > 0, BT_ROOT);
    int group = bt_drawing_parent(self, g_array_index(ids, int, 0));
    BT_IDS_FOREACH (id, ids)
        while (!bt_drawing_is_within(self, *id, group))
            group = bt_drawing_parent(self, group);
    return group;
}

int bt_drawing_step_out_of_clips(const BtDrawing *self, int id, int group)
{
    int neighbour = id;
    for (int outer = bt_drawing_parent(self, id); outer != group;
         outer = bt_drawing_parent(self, outer)) {
        const BtNode *node = bt_drawing_node(self, outer);
        if (node->clip != BT_NO_NODE || bt_node_is_foreign(node))
            neighbour = outer;
    }
    return neighbour;
}

/* A bit for each BtEffect that a node has. A clip without an outline counts as librsvg's. */
static guint effects_of(const BtDrawing *self, int id)
{
    const BtNode *node = bt_drawing_node(self, id);
    guint effects = 0;
    for (BtEffect effect = 0; effect < BT_N_EFFECTS; effect++)
        if (node->props.effects[effect])
            effects |= 1U << MIN(effect, BT_EFFECT_MARKER_START);
    if (node->clip != BT_NO_NODE && !bt_drawing_clip_has_outline(self, id))
        effects |= 1U << BT_EFFECT_CLIP;
    return effects;
}

char *bt_describe_ignored_effects(const BtDrawing *self, const GArray *ids, int group)
{
    static const char *const names[] = {[BT_EFFECT_FILTER] = N_("a filter"),
                                        [BT_EFFECT_MASK] = N_("a mask"),
                                        [BT_EFFECT_CLIP] = N_("a clip that is not just curves"),
                                        [BT_EFFECT_MARKER_START] = N_("arrowheads or markers")};
    g_autoptr(GString) list = g_string_new(NULL);
    guint effects = 0;
    BT_IDS_FOREACH (id, ids) {
        g_autoptr(GArray) inner = bt_drawing_list(self, *id, BT_LIST_LOCKED | BT_LIST_GROUPS);
        BT_IDS_FOREACH (each, inner)
            effects |= effects_of(self, *each);
        for (int outer = bt_drawing_parent(self, *id); outer != group;
             outer = bt_drawing_parent(self, outer))
            effects |= effects_of(self, outer);
    }
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        if (effects & 1U << i)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", _(names[i]));
    if (!effects)
        return NULL;
    return g_strdup_printf(_("The result is made from whole shapes, and leaves out %s."),
                           list->str);
}

char *bt_describe_open_lines(int count)
{
    if (count == 0)
        return NULL;
    return g_strdup_printf(ngettext("%d open line has no area to combine, and stays as it is.",
                                    "%d open lines have no area to combine, and stay as they are.",
                                    count),
                           count);
}
