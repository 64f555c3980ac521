/* Adding points, their types, and breaking and joining at them. */
#include "curve/transform.h"
#include "ops/edit/extrema.h"
#include "tools/commands/command.h"
#include "tools/operate.h"
#include "tools/toolbox/pen.h"
#include "tools/toolbox/toolbox.h"

static bool can_insert(const BtEditor *editor, int unused)
{
    return editor->tool == &bt_tool_pen || bt_has_shapes(editor, 1);
}

typedef enum {
    AT_MIDDLES,
    AT_EXTREMA,
    AT_INFLECTIONS
} Places;

static bool insert_at(BtCurve *curve, const BtIndexSet *intervals, Places places, BtIndexSet *added)
{
    if (places == AT_MIDDLES)
        return bt_curve_insert_all(curve, intervals, 0.5, added);
    g_autoptr(GArray) cuts = places == AT_EXTREMA ? bt_curve_find_extrema(curve, intervals)
                                                  : bt_curve_find_inflections(curve, intervals);
    return bt_curve_insert_cuts(curve, cuts, added);
}

static void insert_in(BtEditor *editor, const BtSelected *item, bool has_parts, Places places)
{
    g_autoptr(BtCurve) curve = bt_curve_copy(bt_editor_curve(editor, item->ref));
    g_auto(BtIndexSet) intervals = bt_selected_intervals(item, curve, has_parts);
    g_auto(BtIndexSet) added = {0};
    bt_curve_solve(curve);
    if (!insert_at(curve, &intervals, places, &added))
        bt_editor_tell(editor,
                       _("This scheme takes up to %d new points at once. Select fewer, or switch "
                         "to Tension Spline."),
                       BT_MAX_FITTED_INSERTIONS);
    bt_document_set_curve(editor->document, item->ref, curve);
    BT_INDEX_SET_FOREACH (i, &added)
        bt_selection_add_point(bt_document_edit_selection(editor->document), item->ref, i);
}

static void insert(BtEditor *editor, int places)
{
    g_auto(BtSelection) selection = bt_selection_copy(bt_editor_selection(editor));
    bool has_parts =
        places == AT_MIDDLES ? bt_selection_has_parts(&selection) : bt_has_stretch(editor);
    if (editor->tool == &bt_tool_pen && places == AT_MIDDLES) {
        bt_pen_add_point(editor);
        return;
    }
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
    BT_SELECTION_FOREACH (item, &selection)
        if (bt_editor_can_edit(editor, item->ref.shape))
            insert_in(editor, item, has_parts, places);
    if (places != AT_MIDDLES && !bt_selection_has_parts(bt_editor_selection(editor)))
        bt_editor_tell(editor, "%s",
                       places == AT_EXTREMA ? _("Every extremum already has a point.")
                                            : _("There is no inflection without a point."));
}

/* The points of other schemes do not lie on the curve. */
static bool has_points_on_curve(const BtEditor *editor, int unused)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (!bt_curve_has(bt_editor_curve(editor, item->ref), BT_SCHEME_INTERPOLATES))
            return false;
    return bt_has_shapes(editor, 1);
}

static void turn_point(BtPoint *point, const BtCurve *curve, int index, void *line)
{
    bt_point_set_direction(point, curve, index, *(BtVec *)line);
}

static void set_direction(BtEditor *editor, int axis)
{
    BtVec line = axis == BT_AXIS_HORIZONTAL ? bt_vec(1, 0) : bt_vec(0, 1);
    bt_map_selected_points(editor, turn_point, &line);
}

static void set_type(BtEditor *editor, int type)
{
    bt_map_selected_points(editor, bt_set_point_type, &(BtPointType){type});
}

static void break_curve(BtEditor *editor, const BtSelected *item)
{
    const BtCurve *curve = bt_editor_curve(editor, item->ref);
    g_autoptr(GPtrArray) parts = bt_curves_new();
    int start = curve->settings.closed ? bt_index_set_next(&item->points, 0) : 0,
        end = start + bt_curve_n_intervals(curve);
    for (int at = start, next; at < end; at = next) {
        next = bt_index_set_next(&item->points, at + 1);
        next = next < 0 ? end : next;
        g_ptr_array_add(parts, bt_curve_extract(curve, (BtSpan){at, next}));
    }
    if (parts->len < (curve->settings.closed ? 1 : 2))
        return;
    bt_document_splice_curves(editor->document, item->ref.shape, item->ref.curve, 1,
                              (BtCurve **)parts->pdata, (int)parts->len);
    for (guint i = 0; i < parts->len; i++)
        bt_selection_add(bt_document_edit_selection(editor->document),
                         (BtCurveRef){item->ref.shape, item->ref.curve + (int)i});
}

static void break_apart(BtEditor *editor, int unused)
{
    g_auto(BtSelection) selection = bt_selection_copy(bt_editor_selection(editor));
    for (int i = selection.count - 1; i >= 0; i--)
        if (selection.items[i].points.n_spans &&
            bt_editor_can_edit(editor, selection.items[i].ref.shape))
            break_curve(editor, &selection.items[i]);
}

typedef struct {
    BtCurveRef ref;
    bool last;
} End;

/* True if exactly two points are selected, and both are ends of open curves. */
static bool find_ends(const BtEditor *editor, End ends[2])
{
    int count = 0;
    if (bt_selection_count_points(bt_editor_selection(editor)) != 2)
        return false;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        const BtCurve *curve = bt_editor_curve(editor, item->ref);
        BT_INDEX_SET_FOREACH (i, &item->points)
            if (!curve->settings.closed && (i == 0 || i == curve->n_points - 1) &&
                bt_editor_can_edit(editor, item->ref.shape))
                ends[count++] = (End){item->ref, i > 0};
    }
    return count == 2;
}

static bool can_join(const BtEditor *editor, int unused)
{
    return find_ends(editor, (End[2]){0});
}

static void join(BtEditor *editor, int unused)
{
    End ends[2] = {0};
    find_ends(editor, ends);
    g_autoptr(BtCurve) first = bt_curve_copy(bt_editor_curve(editor, ends[0].ref));
    g_autoptr(BtCurve) second = bt_curve_copy(bt_editor_curve(editor, ends[1].ref));
    int bridge = first->n_points - 1, n_if_bridged = first->n_points;
    if (bt_curve_ref_equal(ends[0].ref, ends[1].ref)) {
        bt_curve_close_up(first);
    } else {
        if (!ends[0].last)
            bt_curve_reverse(first);
        if (ends[1].last)
            bt_curve_reverse(second);
        bt_curve_concatenate(first, second);
        bt_document_remove_curve(editor->document, ends[1].ref);
        n_if_bridged += second->n_points;
    }
    if (first->n_points == n_if_bridged)
        bt_curve_straighten_short_bridge(first, bridge);
    bt_document_set_curve(editor->document, ends[0].ref, first);
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
}

const BtCommand bt_point_commands[] = {
    {"insert", N_("Insert Point"), "i|Insert", 0, can_insert, insert, AT_MIDDLES},
    {"add-extrema", N_("Add Points at Extrema"), "<Shift>e", 0, has_points_on_curve, insert,
     AT_EXTREMA},
    {"add-inflections", N_("Add Points at Inflections"), "<Shift>i", 0, has_points_on_curve, insert,
     AT_INFLECTIONS},
    {"corner", N_("Make Corner"), "<Shift>c", 1, bt_has_a_point, set_type, BT_POINT_CORNER},
    {"smooth", N_("Make Smooth"), "<Shift>s", 1, bt_has_a_point, set_type, BT_POINT_SMOOTH},
    {"symmetric", N_("Make Symmetric"), "<Shift>y", 1, bt_has_a_point, set_type,
     BT_POINT_SYMMETRIC},
    {"automatic", N_("Make Automatic"), "<Shift>a", 1, bt_has_a_point, set_type,
     BT_POINT_AUTOMATIC},
    {"pin-direction", N_("Pin Direction"), "<Shift>t", 2, bt_has_a_point, set_type, BT_POINT_AIMED},
    {"level", N_("Make Level"), "l", 2, bt_has_a_point, set_direction, BT_AXIS_HORIZONTAL},
    {"upright", N_("Make Upright"), "j", 2, bt_has_a_point, set_direction, BT_AXIS_VERTICAL},
    {"break", N_("Break at Points"), "<Shift>b", 3, bt_has_a_point, break_apart, 0},
    {"join", N_("Join Ends"), "<Shift>j", 3, can_join, join, 0},
    {0},
};
