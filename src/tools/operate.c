#include "tools/operate.h"

#include "curve/measure/straightness.h"
#include "curve/run.h"
#include "curve/tension.h"

#include "doc/live.h"
#include "ops/edit/fillet.h"
#include "ops/edit/splice.h"
#include "tools/prominent.h"

#include <glib/gi18n.h>

/* In a graph, a point stops this share of the gap short of its neighbour. */
#define GRAPH_MARGIN 0.01
/* An end within this share of the shape's width of a new mirror's axis is meant to lie on it. */
#define NEAR_AXIS 0.2

static bool is_editable(const BtEditor *editor, const BtSelected *item)
{
    return bt_editor_can_edit(editor, item->ref.shape);
}

void bt_map_selected_points(BtEditor *editor, BtPointFunc func, void *data)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (is_editable(editor, item))
            bt_document_map_points(editor->document, item->ref, &item->points, func, data);
}

void bt_map_selected_intervals(BtEditor *editor, BtPointFunc func, void *data)
{
    bool has_parts = bt_selection_has_parts(bt_editor_selection(editor));
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        g_auto(BtIndexSet) intervals =
            bt_selected_intervals(item, bt_editor_curve(editor, item->ref), has_parts);
        if (is_editable(editor, item))
            bt_document_map_points(editor->document, item->ref, &intervals, func, data);
    }
}

void bt_map_selected_curves(BtEditor *editor, BtCurveFunc func, void *data)
{
    g_auto(BtSelection) selection = bt_selection_copy(bt_editor_selection(editor));
    BT_SELECTION_FOREACH (item, &selection) {
        if (!is_editable(editor, item))
            continue;
        g_autoptr(BtCurve) curve = bt_curve_copy(bt_editor_curve(editor, item->ref));
        bt_curve_solve(curve);
        func(curve, item, data);
        bt_document_set_curve(editor->document, item->ref, curve);
    }
}

static void shift_point(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    point->pos = bt_vec_add(point->pos, *(BtVec *)data);
}

void bt_move_selected_points(BtEditor *editor, BtVec by)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        const BtCurve *curve = bt_editor_curve(editor, item->ref);
        for (int k = 0; bt_curve_is_graph(curve) && k < item->points.n_spans; k++) {
            BtSpan span = item->points.spans[k];
            if (span.first > 0)
                by.x = MAX(by.x, -(1 - GRAPH_MARGIN) * bt_curve_chord(curve, span.first - 1).x);
            if (span.end < curve->n_points)
                by.x = MIN(by.x, (1 - GRAPH_MARGIN) * bt_curve_chord(curve, span.end - 1).x);
        }
    }
    bt_map_selected_points(editor, shift_point, &by);
}

BtNodeTransformFunc bt_editor_transform_func(const BtEditor *editor)
{
    return editor->options.scale_effects ? bt_node_carry : bt_node_transform;
}

/* A mirror that is tilted becomes new curves, which must be selected with the rest. */
static bool tilts_a_mirror(const BtDrawing *drawing, int id, BtAffine map)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    for (int i = 0; i < bt_node_n_members(node); i++)
        if (tilts_a_mirror(drawing, bt_node_member(node, i), map))
            return true;
    return node->props.mirror.axis && !bt_axis_line_map(node->props.mirror, map).axis;
}

void bt_transform_shape(BtEditor *editor, int id, BtAffine map)
{
    bool gains_curves = tilts_a_mirror(bt_editor_drawing(editor), id, map);
    bt_document_transform_by(editor->document, id, map, bt_editor_transform_func(editor));
    if (gains_curves)
        bt_selection_add_node(bt_document_edit_selection(editor->document),
                              bt_editor_drawing(editor), id);
}

BtIndexSet bt_selected_painted(const BtEditor *editor)
{
    g_auto(BtIndexSet) selected = bt_selection_nodes(bt_editor_selection(editor));
    BtIndexSet ids = {0};
    BT_INDEX_SET_FOREACH (node, &selected) {
        int id = bt_drawing_painted_as(bt_editor_drawing(editor), node);
        if (bt_node_is_painted(bt_document_node(editor->document, id)))
            bt_index_set_add(&ids, id, id + 1);
    }
    return ids;
}

BtIndexSet bt_editable_roots(const BtEditor *editor)
{
    g_auto(BtIndexSet) roots =
        bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor));
    BtIndexSet editable = {0};
    BT_INDEX_SET_FOREACH (id, &roots)
        if (bt_editor_can_edit(editor, id))
            bt_index_set_add(&editable, id, id + 1);
    return editable;
}

GArray *bt_list_editable_roots(const BtEditor *editor)
{
    g_auto(BtIndexSet) roots = bt_editable_roots(editor);
    return bt_drawing_sort(bt_editor_drawing(editor), &roots);
}

int bt_first_root(const BtEditor *editor)
{
    const BtSelection *selection = bt_editor_selection(editor);
    if (bt_selection_is_empty(selection))
        return BT_NO_NODE;
    int root =
        selection->count ? selection->items[0].ref.shape : bt_index_set_next(&selection->others, 0);
    for (int id = root; id >= 0; id = bt_drawing_parent(bt_editor_drawing(editor), id))
        root = bt_selection_has_node(selection, id) ? id : root;
    return root;
}

int bt_current_layer(const BtEditor *editor)
{
    for (int id = bt_first_root(editor); id >= 0;
         id = bt_drawing_parent(bt_editor_drawing(editor), id))
        if (bt_document_node(editor->document, id)->props.layer && bt_editor_can_edit(editor, id))
            return id;
    return BT_ROOT;
}
BtIndexSet bt_editable_shapes(const BtEditor *editor)
{
    BtIndexSet shapes = {0};
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (is_editable(editor, item))
            bt_index_set_add(&shapes, item->ref.shape, item->ref.shape + 1);
    return shapes;
}

void bt_transform_selected_shapes(BtEditor *editor, BtAffine map)
{
    g_auto(BtIndexSet) shapes = bt_editable_roots(editor);
    BT_INDEX_SET_FOREACH (i, &shapes)
        bt_transform_shape(editor, i, map);
}

void bt_move_mirror(BtEditor *editor, int shape, double at)
{
    BtProps props = bt_document_node(editor->document, shape)->props;
    if (!bt_editor_can_edit(editor, shape))
        return;
    for (BtCurveRef ref = {shape, 0};
         ref.curve < bt_shape_n_curves(bt_document_node(editor->document, shape)); ref.curve++)
        for (int end = 0; end < 2; end++) {
            const BtCurve *curve = bt_editor_curve(editor, ref);
            if (curve->settings.closed || curve->n_points == 0)
                continue;
            BtPoint point = *bt_curve_point(curve, -end);
            if (bt_axis_line_holds(props.mirror, point.pos)) {
                *bt_axis_coordinate(props.mirror.axis, &point.pos) = at;
                bt_document_set_point(editor->document, ref, -end, &point);
            }
        }
    props.mirror.at = at;
    bt_document_set_props(editor->document, shape, &props);
}

typedef struct {
    double percent;
    const BtScheme *scheme;
    BtPoint model;
} Slide;

static void set_tension(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    Slide *slide = data;
    if (bt_curve_has(curve, BT_SCHEME_TENSION) && !bt_curve_feels_tension(curve, index))
        return;
    /* Finding σ takes a search, which a run of points under one scheme can share. */
    if (slide->scheme != curve->settings.scheme) {
        slide->scheme = curve->settings.scheme;
        bt_point_set_tension_percent(&slide->model, slide->scheme, slide->percent);
    }
    bt_point_set_tension(point, slide->model.tension);
}

void bt_set_selected_tension(BtEditor *editor, double percent)
{
    bt_map_selected_intervals(editor, set_tension, &(Slide){.percent = percent});
}

const char *bt_explain_idle_tension(void)
{
    return _("A side between corners, or in line with its handles, has no bulge for tension to "
             "change. Drag the side to bend it.");
}

bool bt_preview_selected_tension(BtEditor *editor, double percent)
{
    g_autoptr(GArray) parts = bt_list_prominent_intervals(editor);
    Slide slide = {.percent = percent};
    for (guint i = 0; parts && i < parts->len; i++) {
        const BtProminent *part = &g_array_index(parts, BtProminent, i);
        bt_document_map_points(editor->document, part->ref, &part->intervals, set_tension, &slide);
    }
    return parts != NULL;
}

static void set_radius(BtPoint *point, const BtCurve *curve, int index, void *radius)
{
    if (*(double *)radius == 0 || bt_curve_corner_centre(curve, index, &(BtVec){0, 0}))
        point->radius = *(double *)radius;
}

void bt_set_selected_radius(BtEditor *editor, double radius)
{
    bool all = bt_selection_count_points(bt_editor_selection(editor)) == 0;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        g_auto(BtIndexSet) points = bt_index_set_copy(&item->points);
        if (all)
            bt_index_set_add(&points, 0, bt_editor_curve(editor, item->ref)->n_points);
        if (is_editable(editor, item))
            bt_document_map_points(editor->document, item->ref, &points, set_radius, &radius);
    }
}

static void set_closed(BtCurve *curve, const BtSelected *item, void *closed)
{
    int n = curve->n_points;
    if (*(bool *)closed && !curve->settings.closed) {
        bt_curve_close_up(curve);
        if (n > 2 && curve->n_points == n)
            bt_curve_straighten_short_bridge(curve, n - 1);
    }
    bt_curve_set_closed(curve, *(bool *)closed);
}

void bt_set_selected_closed(BtEditor *editor, bool closed)
{
    bt_map_selected_curves(editor, set_closed, &closed);
}

static void place_mirror(BtNode *shape, BtAxis axis, const BtPage *page)
{
    BtBox box = bt_node_bounds(shape);
    BtVec corner = bt_box_origin(box), size = bt_box_size(box),
          middle = bt_box_centre(bt_page_box(page));
    double low = *bt_axis_coordinate(axis, &corner), width = *bt_axis_coordinate(axis, &size),
           centre = *bt_axis_coordinate(axis, &middle);
    BtAxisLine line = {axis, centre <= low || centre >= low + width ? centre : low + width};
    if (bt_shape_n_curves(shape) > 0 && bt_shape_curve(shape, 0)->n_points > 0 &&
        !bt_shape_curve(shape, 0)->settings.closed) {
        BtCurve *curve = bt_shape_edit_curve(shape, 0);
        BtPoint ends[] = {curve->points[0], curve->points[curve->n_points - 1]};
        double first = *bt_axis_coordinate(axis, &ends[0].pos),
               last = *bt_axis_coordinate(axis, &ends[1].pos);
        line.at =
            fabs(last - line.at) < fabs(first - line.at) && fabs(last - first) > NEAR_AXIS * width
                ? last
                : first;
        for (int end = 0; end < 2; end++)
            if (bt_axis_line_distance(line, ends[end].pos) <= NEAR_AXIS * width) {
                *bt_axis_coordinate(axis, &ends[end].pos) = line.at;
                bt_curve_set_point(curve, -end, &ends[end]);
            }
    }
    bt_node_edit_props(shape)->mirror = line;
}

void bt_set_selected_mirror(BtEditor *editor, BtAxis axis)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    BT_INDEX_SET_FOREACH (i, &shapes) {
        g_autoptr(BtNode) shape = bt_node_copy(bt_document_node(editor->document, i));
        bt_node_edit_props(shape)->mirror = (BtAxisLine){0};
        bt_node_solve(shape, NULL, NULL);
        if (axis)
            place_mirror(shape, axis, bt_document_page(editor->document));
        bt_document_set_node(editor->document, i, shape);
    }
}

bool bt_has_stretch(const BtEditor *editor)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_index_set_count(&item->points) > 1 || bt_index_set_count(&item->intervals) > 1)
            return true;
    return false;
}

const BtSelected *bt_primary_item(const BtEditor *editor)
{
    const BtSelection *selection = bt_editor_selection(editor);
    BT_SELECTION_FOREACH (item, selection)
        if (item->points.n_spans || item->intervals.n_spans)
            return item;
    return selection->count ? selection->items : NULL;
}

int bt_add_curve(BtEditor *editor, BtCurve *curve)
{
    BtNode *shape = bt_shape_new(NULL);
    bt_shape_add_curve(shape, curve);
    return bt_add_shape(editor, shape);
}

int bt_add_shape(BtEditor *editor, BtNode *shape)
{
    bt_node_edit_props(shape)->style = editor->style;
    int id = bt_document_add(editor->document, bt_current_layer(editor), shape);
    bt_select_only_node(editor, id);
    return id;
}

void bt_select_only_point(BtEditor *editor, BtCurveRef ref, int index)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    if (bt_selection_find(selection, ref) && selection->others.n_spans == 0)
        bt_selection_clear_parts(selection);
    else
        bt_selection_clear(selection);
    bt_selection_add_point(selection, ref, index);
}

void bt_select_only_node(BtEditor *editor, int id)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bt_selection_clear(selection);
    bt_selection_add_node(selection, bt_editor_drawing(editor), id);
}

void bt_select_only_nodes(BtEditor *editor, const GArray *ids)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bt_selection_clear(selection);
    bt_selection_add_nodes(selection, bt_editor_drawing(editor), ids);
}
static bool is_symmetric(const BtPoint *point)
{
    return point->pinned[0] && point->pinned[1] &&
           bt_vec_length(bt_vec_add(point->handle[0], point->handle[1])) <=
               1e-12 * bt_vec_length(point->handle[0]);
}

BtPointType bt_point_type(const BtPoint *point)
{
    return point->corner                                             ? BT_POINT_CORNER
           : bt_point_is_aimed(point) && !bt_point_has_handle(point) ? BT_POINT_AIMED
           : is_symmetric(point)                                     ? BT_POINT_SYMMETRIC
           : bt_point_has_handle(point) || point->higher             ? BT_POINT_SMOOTH
                                                                     : BT_POINT_AUTOMATIC;
}

/* A straight side has no handle, but it still has a direction, which then rules. */
static void pin_in_line(BtPoint *point, const BtCurve *curve, int index, bool equal)
{
    BtVec arm[2] = {{0, 0}, {0, 0}}, direction = {0, 0};
    bool used[2];
    for (int side = 0; side < 2; side++) {
        int interval = index - (side == BT_SIDE_IN);
        double sign = side == BT_SIDE_IN ? -1 : 1;
        used[side] = bt_curve_get_handle(curve, index, side, &arm[side]);
        if (bt_vec_is_zero(arm[side]) && bt_curve_has_interval(curve, interval))
            arm[side] = bt_vec_scale(bt_curve_chord(curve, interval), sign / 3);
        direction = bt_vec_madd(direction, used[side] ? sign : 1e9 * sign, bt_vec_unit(arm[side]));
    }
    double mean = (bt_vec_length(arm[0]) + bt_vec_length(arm[1])) /
                  MAX(!bt_vec_is_zero(arm[0]) + !bt_vec_is_zero(arm[1]), 1);
    for (int side = 0; side < 2 && (used[0] || used[1]); side++)
        bt_point_pin(
            point, side,
            bt_vec_scale(bt_vec_unit(direction), (side == BT_SIDE_IN ? -1 : 1) *
                                                     (equal ? mean : bt_vec_length(arm[side]))));
}

void bt_set_point_type(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    BtPointType type = *(BtPointType *)data;
    if (type == BT_POINT_AIMED) {
        point->corner = false;
        pin_in_line(point, curve, index, false);
        for (int side = 0; side < 2 && bt_curve_has(curve, BT_SCHEME_DIRECTIONS); side++)
            bt_point_aim(point, side, point->handle[side]);
    } else if (type == BT_POINT_SMOOTH && bt_point_is_aimed(point)) {
        pin_in_line(point, curve, index, false);
    } else if (type == BT_POINT_AUTOMATIC) {
        bt_point_unpin(point, BT_SIDE_IN);
        bt_point_unpin(point, BT_SIDE_OUT);
        point->higher = NULL;
    } else if (type == BT_POINT_SYMMETRIC ||
               (type == BT_POINT_SMOOTH && point->pinned[0] && point->pinned[1])) {
        pin_in_line(point, curve, index, type == BT_POINT_SYMMETRIC);
    }
    if (point->corner != (type == BT_POINT_CORNER))
        point->trim[BT_SIDE_IN] = point->trim[BT_SIDE_OUT] = (BtTrim){0, 0};
    point->corner = type == BT_POINT_CORNER;
    point->radius = point->corner ? point->radius : 0;
}

void bt_point_set_handle(BtPoint *point, BtSide side, BtVec offset)
{
    BtSide other = bt_side_other(side);
    if (!point->corner && point->pinned[other] && !bt_vec_is_zero(offset))
        point->handle[other] =
            is_symmetric(point)
                ? bt_vec_scale(offset, -1)
                : bt_vec_scale(bt_vec_unit(offset), -bt_vec_length(point->handle[other]));
    if (!point->corner && point->aimed[other])
        bt_point_unpin(point, other);
    bt_point_pin(point, side, offset);
}

void bt_point_turn_handle(BtPoint *point, BtSide side, BtVec offset)
{
    for (int each = 0; each < 2 && !bt_vec_is_zero(offset); each++) {
        double stretch = point->trim[each].stretch;
        if (each != (int)side && point->corner)
            continue;
        bt_point_aim(point, each, each == (int)side ? offset : bt_vec_sub(bt_vec(0, 0), offset));
        point->trim[each].stretch = stretch;
    }
}

/* How well one side of a point goes along a line, from -1 to 1. An automatic handle can swing far
 * from its chord, most of all at the pen's tip, so there the chord says which way the curve goes.
 */
static double heading(const BtCurve *curve, int index, BtSide side, BtVec line)
{
    const BtPoint *point = bt_curve_point(curve, index);
    BtVec travel = bt_curve_chord(curve, index - (side == BT_SIDE_IN));
    if (point->pinned[side])
        travel = bt_vec_scale(point->handle[side], side == BT_SIDE_IN ? -1 : 1);
    return bt_vec_dot(bt_vec_unit(travel), line);
}

void bt_point_set_direction(BtPoint *point, const BtCurve *curve, int index, BtVec line)
{
    BtVec arm[2] = {{0, 0}, {0, 0}};
    double along[2];
    bool used[2];
    for (int side = 0; side < 2; side++) {
        used[side] = bt_curve_get_handle(curve, index, side, &arm[side]);
        along[side] = used[side] ? heading(curve, index, side, line) : 0;
    }
    int nearer = !used[BT_SIDE_IN] || (used[BT_SIDE_OUT] && fabs(along[1]) >= fabs(along[0]));
    bool forward = (point->corner ? along[nearer] : along[0] + along[1]) >= 0;
    for (int side = 0; side < 2 && (used[0] || used[1]); side++) {
        BtVec direction = forward == (side == BT_SIDE_OUT) ? line : bt_vec_sub(bt_vec(0, 0), line);
        if (point->corner && side != nearer)
            continue;
        if (bt_curve_has(curve, BT_SCHEME_DIRECTIONS))
            bt_point_aim(point, side, direction);
        else if (used[side])
            bt_point_pin(point, side, bt_vec_scale(direction, bt_vec_length(arm[side])));
    }
}
