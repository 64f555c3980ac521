/* Each of DXF's layers becomes a layer, and each copy of a block a group in the layer of its
 * insert. A shape that lies anywhere but straight in its own layer is named after that layer, which
 * is how it gets back there in an exported DXF. */
#include "curve/transform.h"
#include "doc/transform.h"
#include "io/dxf/reader.h"

#include <glib/gi18n.h>

/* Millimetres. */
#define DEFAULT_WEIGHT 0.25
/* Of the drawing's size. */
#define MARGIN_SHARE 0.04
/* In page units. A drawing that lies further out, as a map does, is moved before any work on it. */
#define FAR_OUT 1e5
/* Of the limit on coordinates: what a drawing may span, so that its margins fit too. */
#define MAX_SPAN_SHARE 0.8

/* Gives a box round the points and the handles, and clears *finite if one is not. */
static BtBox include_curve(BtBox box, const BtCurve *curve, bool *finite)
{
    for (int i = 0; i < curve->n_points; i++)
        for (int side = 0; side < 2; side++) {
            BtVec p = bt_vec_add(curve->points[i].pos, curve->points[i].handle[side]);
            *finite &= isfinite(p.x + p.y);
            box = bt_box_include(bt_box_include(box, p), curve->points[i].pos);
        }
    return box;
}

static BtBox include_item(BtBox box, const BtDxfItem *item, bool *finite)
{
    if (item->curve)
        return include_curve(box, item->curve, finite);
    const BtProps *props = &item->node->props;
    for (int i = 0; i < bt_shape_n_curves(item->node); i++)
        box = include_curve(box, bt_shape_curve(item->node, i), finite);
    return props->text ? bt_box_union(box, bt_affine_box(props->matrix, props->text->box)) : box;
}

/* The reader's unit, or the next larger one in which a size keeps the limit; or NULL. */
static const BtUnit *unit_that_holds(const BtDxfReader *self, double size)
{
    const BtUnit *const choices[] = {self->unit, bt_unit_find("cm"), bt_unit_find("in")};
    for (guint i = 0; i < G_N_ELEMENTS(choices); i++)
        if (size * self->unit->pixels / choices[i]->pixels <= MAX_SPAN_SHARE * BT_MAX_COORDINATE)
            return choices[i];
    return NULL;
}

bool bt_dxf_gather(BtDxfReader *self, double *size)
{
    BtBox box = BT_BOX_EMPTY;
    bool finite = true;
    for (guint i = 0; i < self->items->len; i++)
        box = include_item(box, bt_dxf_item_at(self->items, i), &finite);
    BtVec span = bt_box_is_empty(box) ? bt_vec(0, 0) : bt_box_size(box);
    *size = bt_vec_length(span);
    self->page_unit = finite ? unit_that_holds(self, bt_vec_magnitude(span)) : NULL;
    if (!self->page_unit)
        return bt_input_fail(self->input, 0, self->error,
                             _("the drawing is past the limit of 20,000 km across"));
    if (bt_box_is_empty(box) || bt_vec_magnitude(bt_box_origin(box)) < FAR_OUT)
        return true;
    BtAffine shift = bt_affine_translate(bt_vec(-round(box.x0), -round(box.y0)));
    for (guint i = 0; i < self->items->len; i++) {
        BtDxfItem *item = bt_dxf_item_at(self->items, i);
        if (item->curve)
            bt_curve_transform(bt_curve_unshare(&item->curve), shift);
        else
            bt_node_carry(item->node, shift);
    }
    return true;
}

static bool is_hidden(const BtDxfLayerState *layer)
{
    return layer->off || layer->frozen;
}

static int add_group(BtDrawing *drawing, int parent, const char *name, const BtProps *props)
{
    BtNode *group = bt_node_new(BT_GROUP, props);
    bt_node_set_name(group, *name ? name : NULL);
    return bt_drawing_add(drawing, parent, group);
}

static int group_of_layer(BtDrawing *drawing, BtDxfLayerState *layer)
{
    BtProps props = bt_props_default();
    props.layer = true;
    props.hidden = is_hidden(layer);
    props.locked = layer->locked;
    if (layer->group == BT_NO_NODE)
        layer->group = add_group(drawing, BT_ROOT, layer->name, &props);
    return layer->group;
}

static BtDxfCopy *copy_at(const BtDxfReader *self, int index)
{
    return &g_array_index(self->copies, BtDxfCopy, index);
}

/* The layer of the outermost insert round a copy. */
static BtDxfLayerState *top_layer(const BtDxfReader *self, int index)
{
    while (copy_at(self, index)->parent != BT_DXF_NO_COPY)
        index = copy_at(self, index)->parent;
    return copy_at(self, index)->layer;
}

/* Groups are made when they get their first member, so none is empty. */
static int group_of_copy(const BtDxfReader *self, BtDrawing *drawing, int index)
{
    BtDxfCopy *copy = copy_at(self, index);
    if (copy->group != BT_NO_NODE)
        return copy->group;
    BtProps props = bt_props_default();
    props.hidden = copy->layer->frozen && copy->layer != top_layer(self, index);
    g_autofree char *name = bt_dxf_decode(&self->file, copy->name);
    int parent = copy->parent == BT_DXF_NO_COPY ? group_of_layer(drawing, copy->layer)
                                                : group_of_copy(self, drawing, copy->parent);
    return copy->group = add_group(drawing, parent, name, &props);
}

/* What still shows of a block whose insert's layer is off goes straight into its own layer.
 * *layer is the one that the group is in. */
static int group_for(const BtDxfReader *self, BtDrawing *drawing, const BtDxfItem *item,
                     BtDxfLayerState **layer)
{
    *layer = item->copy == BT_DXF_NO_COPY ? NULL : top_layer(self, item->copy);
    if (*layer && (item->look.hidden || !is_hidden(*layer)))
        return group_of_copy(self, drawing, item->copy);
    *layer = item->look.layer;
    return group_of_layer(drawing, *layer);
}

static void add_items(const BtDxfReader *self, BtDrawing *drawing)
{
    BtDxfLayerState *layer = NULL;
    int group = BT_ROOT, part = 0;
    for (guint i = 0; i < self->items->len; i++) {
        BtDxfItem *item = bt_dxf_item_at(self->items, i);
        if (!item->part || item->part != part)
            group = group_for(self, drawing, item, &layer);
        if (item->part && item->part != part)
            group = add_group(drawing, group, _("Part"), NULL);
        part = item->part;
        if (group != item->look.layer->group && *item->look.layer->name)
            bt_node_set_name(item->node, item->look.layer->name);
        bt_node_edit_props(item->node)->hidden =
            item->look.layer != layer && is_hidden(item->look.layer);
        bt_drawing_add(drawing, group, g_steal_pointer(&item->node));
    }
}

/* Lines without a weight must show at the drawing's size. */
static void set_default_weights(BtDrawing *drawing, double size)
{
    double millimetre = bt_unit_find("mm")->pixels / drawing->page.unit->pixels;
    for (int id = 0; id < bt_drawing_n_ids(drawing); id++)
        if (bt_drawing_node(drawing, id)->kind == BT_SHAPE &&
            bt_drawing_node(drawing, id)->props.style.pen.width == 0)
            bt_node_edit_props(bt_drawing_edit_node(drawing, id))->style.pen.width =
                CLAMP(DEFAULT_WEIGHT * millimetre, size / 1500, size / 100);
}

/* A CAD drawing has no page, so it gets one around it. */
static void fit_page(BtDrawing *drawing)
{
    bt_drawing_solve(drawing);
    BtBox box = bt_drawing_bounds(drawing, BT_ROOT), ink = bt_drawing_ink_bounds(drawing);
    double size = bt_box_is_empty(box) ? 0 : bt_vec_magnitude(bt_box_size(box)),
           margin = MARGIN_SHARE * size, grain = pow(10, floor(log10(MAX(margin, 1e-4))));
    set_default_weights(drawing, size);
    if (!(size > 0))
        return;
    box = bt_box_union(bt_box_grow(box, margin), bt_box_grow(ink, margin / 2));
    BtVec corner = bt_vec(grain * floor(box.x0 / grain), grain * floor(box.y0 / grain));
    drawing->page.width = grain * ceil((box.x1 - corner.x) / grain);
    drawing->page.height = grain * ceil((box.y1 - corner.y) / grain);
    bt_drawing_transform(drawing, BT_ROOT, bt_affine_translate(bt_vec_scale(corner, -1)));
}

BtDrawing *bt_dxf_make_drawing(BtDxfReader *self)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    drawing->page.unit = self->unit;
    add_items(self, drawing);
    if (self->page_unit != self->unit) {
        bt_drawing_convert(drawing, self->page_unit);
        bt_input_warn(self->input, 0, _("the drawing is so large that its page is in %s, not %s"),
                      self->page_unit->name, self->unit->name);
    }
    if (!bt_drawing_check(drawing, self->error)) {
        bt_input_locate(self->input, 0, self->error);
        return NULL;
    }
    fit_page(drawing);
    return g_steal_pointer(&drawing);
}
