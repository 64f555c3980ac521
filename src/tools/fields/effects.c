/* Live effects: corner radius, boolean and offset. */
#include "doc/live.h"
#include "ops/edit/fillet.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/parts.h"
#include "tools/task.h"

/* Looking further into a long curve for a corner would slow every refresh. */
#define MAX_SURVEYED 2000

enum {
    BOOLEAN,
    DISTANCE,
    JOIN,
    HOLE
};

static bool get_radius(BtEditor *editor, const BtField *field, BtValue *value)
{
    bool all = bt_selection_count_points(bt_editor_selection(editor)) == 0;
    int count = 0, surveyed = 0;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        const BtCurve *curve = bt_editor_curve(editor, item->ref);
        for (int i = all ? 0 : bt_index_set_next(&item->points, 0);
             i >= 0 && i < curve->n_points && surveyed++ < MAX_SURVEYED;
             i = all ? i + 1 : bt_index_set_next(&item->points, i + 1))
            if (bt_curve_corner_centre(curve, i, &(BtVec){0, 0}))
                bt_value_merge(value, curve->points[i].radius, &count);
    }
    return count > 0;
}

static void set_radius(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_set_selected_radius(editor, value->number);
}

static bool get_effect(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtSelection *selection = bt_editor_selection(editor);
    int count = 0;
    for (int i = 0; i < MIN(selection->count, MAX_SURVEYED); i++) {
        const BtProps *props =
            &bt_document_node(
                 editor->document,
                 bt_drawing_painted_as(bt_editor_drawing(editor), selection->items[i].ref.shape))
                 ->props;
        if (field->argument == DISTANCE)
            bt_value_merge(value, props->offset.distance, &count);
        else if (field->argument == JOIN && props->offset.distance != 0)
            bt_value_merge(value, props->offset.join, &count);
        else if (field->argument == HOLE && !props->boolean &&
                 (props->hole || props->offset.distance != 0))
            bt_value_merge(value, props->hole, &count);
        else if (field->argument == BOOLEAN && props->boolean)
            bt_value_merge(value, props->boolean - BT_BOOLEAN_UNION, &count);
    }
    return count > 0;
}

static void set_effect(BtEditor *editor, const BtField *field, const BtValue *value)
{
    g_autoptr(GArray) selected = bt_list_selected_results(editor);
    g_autoptr(GArray) ids = field->argument == DISTANCE || field->argument == JOIN
                                ? bt_list_with_holes(editor, selected)
                                : g_array_ref(selected);
    BT_IDS_FOREACH (id, ids) {
        BtProps props = bt_document_node(editor->document, *id)->props;
        if (field->argument == DISTANCE)
            props.offset.distance = value->number;
        else if (field->argument == JOIN)
            props.offset.join = (BtJoin)value->number;
        else if (field->argument == HOLE)
            props.hole = value->number != 0 && !props.boolean;
        else if (props.boolean)
            props.boolean = BT_BOOLEAN_UNION + (int)value->number;
        bt_document_set_props(editor->document, *id, &props);
    }
}

static bool get_failure(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtSelection *selection = bt_editor_selection(editor);
    const BtDrawing *drawing = bt_editor_drawing(editor);
    for (int i = 0; i < MIN(selection->count, MAX_SURVEYED); i++) {
        for (int id = selection->items[i].ref.shape; id >= 0; id = bt_drawing_parent(drawing, id)) {
            g_autofree char *reason = bt_node_describe_failure(bt_drawing_node(drawing, id));
            if (reason) {
                g_strlcpy(value->text, reason, sizeof value->text);
                return true;
            }
        }
    }
    return false;
}

static const BtChoice booleans[] = {{"union", N_("Union")},
                                    {"subtract", N_("Subtract")},
                                    {"intersect", N_("Intersect")},
                                    {"exclude", N_("Exclude")}};
static const BtChoice joins[] = {[BT_JOIN_MITER] = {"miter", N_("Miter")},
                                 [BT_JOIN_ROUND] = {"round", N_("Round")},
                                 [BT_JOIN_BEVEL] = {"bevel", N_("Bevel")}};

const BtField bt_effect_fields[] = {
    {"boolean", N_("Boolean"), BT_FIELD_CHOICE, get_effect, set_effect, BOOLEAN,
     .max = G_N_ELEMENTS(booleans) - 1, .choices = booleans},
    {"radius", N_("Radius"), BT_FIELD_LENGTH, get_radius, set_radius, .max = BT_MAX_COORDINATE},
    {"offset", N_("Offset"), BT_FIELD_LENGTH, get_effect, set_effect, .argument = DISTANCE},
    {"offset-join", N_("Corners"), BT_FIELD_CHOICE, get_effect, set_effect, JOIN,
     .max = G_N_ELEMENTS(joins) - 1, .choices = joins},
    {"hole", N_("Hole"), BT_FIELD_TOGGLE, get_effect, set_effect, .argument = HOLE},
    {"effect-failure", N_("Effects"), BT_FIELD_NOTE, .get = get_failure},
    {0},
};
