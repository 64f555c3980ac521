/* Tension, fairing, closing and reversing. */
#include "curve/measure/straightness.h"
#include "curve/tension.h"
#include "curve/transform.h"
#include "ops/edit/overshoot.h"
#include "ops/edit/round.h"
#include "tools/commands/command.h"
#include "tools/operate.h"

/* Percent. */
#define TENSION_STEP 10

static bool has_flag(const BtEditor *editor, BtSchemeFlags flag)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_curve_has(bt_editor_curve(editor, item->ref), flag))
            return bt_has_shapes(editor, 1);
    return false;
}

static bool has_tension(const BtEditor *editor, int unused)
{
    return has_flag(editor, BT_SCHEME_TENSION);
}

static bool has_circles(const BtEditor *editor, int unused)
{
    return has_flag(editor, BT_SCHEME_CIRCLES);
}

typedef struct {
    int by;    /* percent */
    bool felt; /* whether any interval could take it */
} Tightening;

static void step_tension(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    Tightening *self = data;
    const BtScheme *scheme = curve->settings.scheme;
    if (!bt_curve_feels_tension(curve, index))
        return;
    self->felt = true;
    bt_point_set_tension_percent(point, scheme,
                                 round(bt_point_tension_percent(point, scheme)) + self->by);
}

static void tighten(BtEditor *editor, int by)
{
    Tightening tightening = {by, false};
    bt_map_selected_intervals(editor, step_tension, &tightening);
    if (!tightening.felt)
        bt_editor_tell(editor, "%s", bt_explain_idle_tension());
}

static void write_tension(BtPoint *point, const BtCurve *curve, int index, void *sigma)
{
    bt_point_set_tension(point, *(double *)sigma);
}

/* It also marks a side that is straight anyway, which then stays so when its points are smoothed.
 */
static void set_straight(BtEditor *editor, int straight)
{
    bt_map_selected_intervals(editor, write_tension, &(double){straight ? BT_STRAIGHT : 0});
}

typedef enum {
    WHOLE_CURVES,
    BESIDE_POINTS,
    STRETCHES
} Scope;

/* Straight sides stay straight, unless they are in a selected stretch or the curve is a polygon
 * that is taken whole. */
static BtIndexSet intervals_in_scope(const BtCurve *curve, const BtSelected *item, Scope scope)
{
    BtIndexSet chosen = bt_selected_intervals(item, curve, scope != WHOLE_CURVES), curved = {0};
    if (scope == STRETCHES)
        return chosen;
    if (scope == WHOLE_CURVES)
        bt_index_set_add(&chosen, 0, bt_curve_n_intervals(curve));
    BT_INDEX_SET_FOREACH (i, &chosen)
        if (curve->points[i].tension != BT_STRAIGHT)
            bt_index_set_add(&curved, i, i + 1);
    if (scope == WHOLE_CURVES && curved.n_spans == 0)
        return chosen;
    bt_index_set_clear(&chosen);
    return curved;
}

static void remove_overshoot_in(BtCurve *curve, const BtSelected *item, void *scope)
{
    g_auto(BtIndexSet) intervals = intervals_in_scope(curve, item, *(Scope *)scope);
    bt_curve_remove_overshoot(curve, &intervals);
}

static void remove_overshoot(BtEditor *editor, int unused)
{
    bt_map_selected_curves(editor, remove_overshoot_in,
                           &(Scope){bt_has_stretch(editor) ? STRETCHES : WHOLE_CURVES});
}

typedef struct {
    Scope scope;
    int count;
} Rounding;

static void make_round_in(BtCurve *curve, const BtSelected *item, void *data)
{
    Rounding *rounding = data;
    g_auto(BtIndexSet) intervals = intervals_in_scope(curve, item, rounding->scope);
    if (!bt_curve_has(curve, BT_SCHEME_CIRCLES))
        return;
    rounding->count += bt_index_set_count(&intervals);
    bt_curve_make_round(curve, &intervals);
}

static void make_round(BtEditor *editor, int unused)
{
    Rounding rounding = {WHOLE_CURVES, 0};
    if (bt_has_stretch(editor))
        rounding.scope = STRETCHES;
    else if (bt_has_points(editor, 1))
        rounding.scope = BESIDE_POINTS;
    bt_map_selected_curves(editor, make_round_in, &rounding);
    if (rounding.count == 0 && rounding.scope == BESIDE_POINTS)
        bt_editor_tell(
            editor,
            _("Both sides of the point are straight. To round a side, select its two points."));
}

static void toggle_closed(BtEditor *editor, int unused)
{
    bt_set_selected_closed(
        editor,
        !bt_editor_curve(editor, bt_editor_selection(editor)->items[0].ref)->settings.closed);
}

static void reverse_one(BtCurve *curve, const BtSelected *item, void *unused)
{
    bt_curve_reverse(curve);
}

static void reverse(BtEditor *editor, int unused)
{
    bt_map_selected_curves(editor, reverse_one, NULL);
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
}

static void relax_in(BtCurve *curve, const BtSelected *item, void *has_parts)
{
    g_auto(BtIndexSet) intervals = bt_selected_intervals(item, curve, *(bool *)has_parts);
    BT_INDEX_SET_FOREACH (i, &intervals) {
        BtPoint from = curve->points[i];
        from.pace = 1;
        from.trim[BT_SIDE_OUT] = (BtTrim){0, 0};
        bt_curve_set_point(curve, i, &from);
        BtPoint to = *bt_curve_point(curve, i + 1);
        to.trim[BT_SIDE_IN] = (BtTrim){0, 0};
        bt_curve_set_point(curve, i + 1, &to);
    }
}

static void relax(BtEditor *editor, int unused)
{
    bt_map_selected_curves(editor, relax_in,
                           &(bool){bt_selection_has_parts(bt_editor_selection(editor))});
}

const BtCommand bt_curve_commands[] = {
    {"tighten", N_("Tighten"), "bracketright", 0, has_tension, tighten, TENSION_STEP},
    {"loosen", N_("Loosen"), "bracketleft", 0, has_tension, tighten, -TENSION_STEP},
    {"straighten", N_("Make Straight"), "<Shift>l", 0, has_tension, set_straight, true},
    {"natural", N_("Remove Tension"), "<Shift>u", 0, has_tension, set_straight, false},
    {"remove-overshoot", N_("Remove Overshoot"), "<Shift>o", 1, has_tension, remove_overshoot, 0},
    {"make-round", N_("Make Round"), "<Shift>r", 1, has_circles, make_round, 0},
    {"reset-pace", N_("Relax"), "<Shift>p", 1, bt_has_curves, relax, 0},
    {"toggle-closed", N_("Open or Close"), "<Shift>k", 2, bt_has_curves, toggle_closed, 0},
    {"reverse", N_("Reverse"), "<Shift>d", 2, bt_has_curves, reverse, 0},
    {0},
};
