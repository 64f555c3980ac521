#include "tools/pick.h"

#include "curve/measure/measure.h"
#include "doc/live.h"
#include "render/text.h"
#include "tools/controls.h"
#include "tools/ink.h"
#include "tools/operate.h"

/* Pixels. */
#define CURVE_RADIUS 5
#define LINE_RADIUS 4
#define PRECISION 0.01
/* Between a point and a handle that are about as near, the point wins. */
#define POINT_FAVOUR 1.5

typedef struct {
    BtVec pos;
    double distance;
    BtHit hit;
} Picking;

static Picking picking_at(const BtEditor *editor, BtVec pos, double pixels)
{
    return (Picking){.pos = pos, .distance = bt_editor_pixels(editor, pixels)};
}

static void consider(BtEditor *editor, const BtHit *control, void *data)
{
    Picking *self = data;
    double distance = bt_vec_distance(control->pos, self->pos) +
                      (self->hit.kind == BT_HIT_POINT ? bt_editor_pixels(editor, POINT_FAVOUR) : 0);
    if (distance < self->distance) {
        self->distance = distance;
        self->hit = *control;
    }
}

static void consider_points(BtEditor *editor, BtCurveRef ref, Picking *self)
{
    const BtCurve *curve = bt_editor_curve(editor, ref);
    int index = bt_curve_nearest_point(curve, self->pos, &self->distance);
    if (index >= 0)
        self->hit = (BtHit){
            .kind = BT_HIT_POINT, .ref = ref, .index = index, .pos = curve->points[index].pos};
}

static void consider_curve(BtEditor *editor, BtCurveRef ref, Picking *self)
{
    BtNearest nearest = {.distance = self->distance};
    if (bt_curve_nearest(bt_editor_curve(editor, ref), self->pos,
                         bt_editor_pixels(editor, PRECISION), &nearest)) {
        self->distance = nearest.distance;
        self->hit = (BtHit){BT_HIT_CURVE, ref, nearest.interval, 0, nearest.t, nearest.p};
    }
}

BtHit bt_pick_curve(BtEditor *editor, BtCurveRef ref, BtVec pos)
{
    Picking picking = picking_at(editor, pos, BT_PICK_RADIUS);
    consider_curve(editor, ref, &picking);
    return picking.hit;
}

static bool is_near(const BtEditor *editor, int id, BtVec pos)
{
    return bt_box_contains(bt_box_grow(bt_document_node(editor->document, id)->rough_bounds,
                                       bt_editor_pixels(editor, BT_PICK_RADIUS)),
                           pos) &&
           bt_editor_can_edit(editor, id);
}

static bool frame_contains(const BtNode *node, BtVec pos)
{
    BtVec own = bt_affine_point(bt_affine_invert(node->props.matrix), pos);
    return node->props.text ? bt_text_contains(node->props.text, own)
                            : bt_box_contains(bt_node_frame(node), own);
}

static bool clip_contains(const BtEditor *editor, int id, BtVec pos)
{
    const BtNode *node = bt_document_node(editor->document, id);
    bool inside = bt_node_draws_curves(node)
                      ? bt_shape_encloses(node, pos, bt_editor_pixels(editor, 0.5))
                      : frame_contains(node, pos);
    for (int i = 0; !inside && i < bt_node_n_painted_members(node); i++)
        inside = clip_contains(editor, bt_node_member(node, i), pos);
    return inside && !node->props.hidden &&
           (node->clip == BT_NO_NODE || clip_contains(editor, node->clip, pos));
}

static bool is_clipped_away(const BtEditor *editor, int id, BtVec pos)
{
    for (; id != BT_NO_NODE; id = bt_drawing_parent(bt_editor_drawing(editor), id)) {
        int clip = bt_document_node(editor->document, id)->clip;
        if (clip != BT_NO_NODE && !clip_contains(editor, clip, pos))
            return true;
    }
    return false;
}

/* What may be under the pointer, the topmost first. */
static GArray *list_near(const BtEditor *editor, BtVec pos)
{
    g_autoptr(GArray) ids = bt_drawing_list_in(
        bt_editor_drawing(editor),
        bt_box_grow(bt_box_of(pos, pos), bt_editor_pixels(editor, BT_PICK_RADIUS)),
        BT_LIST_EDITABLE | BT_LIST_GROUPS);
    GArray *near = bt_ids_new();
    for (guint i = ids->len; i-- > 0;)
        if (!bt_node_is_container(bt_document_node(editor->document, g_array_index(ids, int, i))) &&
            !is_clipped_away(editor, g_array_index(ids, int, i), pos))
            g_array_append_val(near, g_array_index(ids, int, i));
    return near;
}
static bool is_on_ink(const BtEditor *editor, const BtNode *shape, BtVec pos)
{
    const BtStyle *style = &shape->props.style;
    double precision = bt_editor_pixels(editor, 0.5);
    for (int i = 0; i < bt_shape_n_drawn(shape); i++) {
        const BtCurve *curve = bt_shape_drawn(shape, i);
        double half = style->stroke.on ? style->pen.width / 2 : 0,
               radius = bt_editor_pixels(editor, CURVE_RADIUS);
        BtNearest nearest = {.distance = MAX(radius, half * curve->max_width)};
        if (bt_curve_nearest(curve, pos, precision, &nearest) &&
            nearest.distance <=
                MAX(radius, half * bt_curve_width_at(curve, nearest.interval, nearest.t)))
            return true;
    }
    return bt_node_draws_curves(shape) ? style->fill.on && bt_shape_encloses(shape, pos, precision)
                                       : frame_contains(shape, pos);
}

/* A boolean's member is there only where the result is, until the boolean has been selected. */
static bool is_under(const BtEditor *editor, int id, BtVec pos)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int painted = bt_drawing_painted_as(drawing, id), selected = bt_first_root(editor);
    return is_on_ink(editor, bt_drawing_node(drawing, id), pos) &&
           (painted == id || bt_drawing_is_within(drawing, selected, painted) ||
            is_on_ink(editor, bt_drawing_node(drawing, painted), pos));
}

BtHit bt_pick_shape(BtEditor *editor, BtVec pos)
{
    g_autoptr(GArray) ids = list_near(editor, pos);
    BT_IDS_FOREACH (id, ids)
        if (is_under(editor, *id, pos))
            return (BtHit){.kind = BT_HIT_SHAPE, .ref = {*id, 0}, .pos = pos};
    return (BtHit){0};
}

int bt_pick_level(const BtEditor *editor, int id)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int selected = bt_first_root(editor),
        entered = selected == BT_NO_NODE ? BT_ROOT : bt_drawing_parent(drawing, selected);
    for (int group;
         !bt_drawing_is_within(drawing, entered, group = bt_drawing_parent(drawing, id)) &&
         !bt_drawing_node(drawing, group)->props.layer;)
        id = group;
    return id;
}
static void consider_line(BtAxisLine line, BtHit hit, Picking *self)
{
    if (!line.axis || bt_axis_line_distance(line, self->pos) >= self->distance)
        return;
    self->distance = bt_axis_line_distance(line, self->pos);
    self->hit = hit;
    self->hit.detail = line.axis;
    self->hit.pos = self->pos;
    *bt_axis_coordinate(line.axis, &self->hit.pos) = line.at;
}

BtHit bt_pick_line(BtEditor *editor, BtVec pos)
{
    const BtPage *page = bt_document_page(editor->document);
    Picking picking = picking_at(editor, pos, LINE_RADIUS);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_editor_can_edit(editor, item->ref.shape))
            consider_line(bt_document_node(editor->document, item->ref.shape)->props.mirror,
                          (BtHit){.kind = BT_HIT_AXIS, .ref = item->ref}, &picking);
    for (int i = 0; editor->options.show_guides && i < page->n_guides; i++)
        consider_line(page->guides[i], (BtHit){.kind = BT_HIT_GUIDE, .index = i}, &picking);
    return picking.hit;
}

typedef void (*Consider)(BtEditor *editor, BtCurveRef ref, Picking *picking);

static BtHit pick_selected(BtEditor *editor, Picking picking, Consider func, bool with_controls)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (is_near(editor, item->ref.shape, picking.pos))
            func(editor, item->ref, &picking);
    if (with_controls)
        bt_controls_foreach(editor, consider, &picking);
    return picking.hit;
}

static BtHit pick_in_shape(BtEditor *editor, int shape, Picking picking, Consider func)
{
    for (int k = 0; k < bt_shape_n_curves(bt_document_node(editor->document, shape)); k++)
        func(editor, (BtCurveRef){shape, k}, &picking);
    return picking.hit;
}

BtHit bt_pick_part(BtEditor *editor, BtVec pos)
{
    Picking near = picking_at(editor, pos, BT_PICK_RADIUS),
            on = picking_at(editor, pos, CURVE_RADIUS);
    BtHit hit = pick_selected(editor, near, consider_points, true);
    if (!hit.kind)
        hit = pick_selected(editor, on, consider_curve, false);
    g_autoptr(GArray) ids = hit.kind ? bt_ids_new() : list_near(editor, pos);
    for (guint k = 0; k < ids->len && !hit.kind; k++) {
        int i = g_array_index(ids, int, k);
        if (!(hit = pick_in_shape(editor, i, near, consider_points)).kind &&
            !(hit = pick_in_shape(editor, i, on, consider_curve)).kind && is_under(editor, i, pos))
            hit = (BtHit){.kind = BT_HIT_SHAPE, .ref = {i, 0}, .pos = pos};
    }
    BtHit line = hit.kind && hit.kind != BT_HIT_SHAPE ? (BtHit){0} : bt_pick_line(editor, pos);
    return line.kind ? line : hit;
}

static void consider_ends(BtEditor *editor, BtCurveRef ref, Picking *self)
{
    const BtCurve *curve = bt_editor_curve(editor, ref);
    for (int end = 0; end < 2 && !curve->settings.closed && curve->n_points > 0; end++) {
        int index = end ? 0 : curve->n_points - 1;
        consider(
            editor,
            &(BtHit){
                .kind = BT_HIT_POINT, .ref = ref, .index = index, .pos = curve->points[index].pos},
            self);
    }
}

BtHit bt_pick_end(BtEditor *editor, BtVec pos)
{
    Picking near = picking_at(editor, pos, BT_PICK_RADIUS);
    BtHit hit = pick_selected(editor, near, consider_ends, false);
    g_autoptr(GArray) ids = list_near(editor, pos);
    for (guint k = 0; k < ids->len && !hit.kind; k++)
        hit = pick_in_shape(editor, g_array_index(ids, int, k), near, consider_ends);
    return hit;
}
