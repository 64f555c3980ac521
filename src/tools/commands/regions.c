/* Booleans, offsets, and making them or a stroke plain. */
#include "doc/live.h"
#include "render/stage.h"
#include "tools/commands/combine.h"
#include "tools/commands/command.h"
#include "tools/operate.h"
#include "tools/parts.h"
#include "tools/task.h"

/* Pixels: a step of the offset is the first round length that is this long. */
#define OFFSET_STEP 2

static void step_offset(BtEditor *editor, int sign)
{
    g_autoptr(GArray) selected = bt_list_selected_results(editor);
    g_autoptr(GArray) ids = bt_list_with_holes(editor, selected);
    double step = bt_visible_step(1e-9, bt_editor_pixels(editor, OFFSET_STEP));
    BT_IDS_FOREACH (id, ids) {
        BtProps props = bt_document_node(editor->document, *id)->props;
        props.offset.distance += sign * step;
        if (fabs(props.offset.distance) < 1e-9 * step)
            props.offset.distance = 0;
        bt_document_set_props(editor->document, *id, &props);
    }
}

static void start_task(BtEditor *editor, const BtTaskClass *klass)
{
    bt_document_abort(editor->document);
    bt_task_start(editor, klass, bt_list_selected_results(editor), NULL);
}

static bool flatten_each(BtTask *task, const BtRegionJob *job)
{
    BT_IDS_FOREACH (id, task->ids) {
        const BtNode *node = bt_drawing_node(task->drawing, *id);
        GPtrArray *shapes = bt_nodes_new();
        if (node->recipe || node->props.mirror.axis)
            g_ptr_array_add(shapes, bt_node_flatten(node));
        g_ptr_array_add(task->replacements, shapes);
    }
    return true;
}

static void flatten(BtEditor *editor, int unused)
{
    static const BtTaskClass klass = {
        N_("Flatten"), N_("There is no boolean, offset, radius or mirror to flatten."), false,
        flatten_each};
    start_task(editor, &klass);
}

static bool outline_each(BtTask *task, const BtRegionJob *job)
{
    BT_IDS_FOREACH (id, task->ids) {
        GPtrArray *shapes = bt_node_outline_stroke(bt_drawing_node(task->drawing, *id), job);
        if (!shapes)
            return false;
        g_ptr_array_add(task->replacements, shapes);
    }
    return true;
}

static void outline_stroke(BtEditor *editor, int unused)
{
    static const BtTaskClass klass = {N_("Outline Stroke"), N_("There is no stroke to outline."),
                                      true, outline_each};
    start_task(editor, &klass);
}

static void resume_effects(BtEditor *editor, int unused)
{
    if (bt_document_resume_effects(editor->document) == 0)
        bt_editor_tell(editor, _("No effect has been cancelled."));
}

const BtCommand bt_region_commands[] = {
    {"union", N_("Union"), "<Control><Alt>u", 0, bt_has_curves, bt_editor_combine,
     BT_BOOLEAN_UNION},
    {"subtract", N_("Subtract"), "<Control><Alt>s", 0, bt_has_curves, bt_editor_combine,
     BT_BOOLEAN_SUBTRACT},
    {"intersect", N_("Intersect"), "<Control><Alt>n", 0, bt_has_curves, bt_editor_combine,
     BT_BOOLEAN_INTERSECT},
    {"exclude", N_("Exclude"), "<Control><Alt>x", 0, bt_has_curves, bt_editor_combine,
     BT_BOOLEAN_EXCLUDE},
    {"outset", N_("Offset Outward"), "o", 1, bt_has_curves, step_offset, 1},
    {"inset", N_("Offset Inward"), "<Alt>o", 1, bt_has_curves, step_offset, -1},
    {"outline-stroke", N_("Outline Stroke"), "<Control><Alt>o", 2, bt_has_curves, outline_stroke,
     0},
    {"flatten", N_("Flatten"), "<Control><Alt>f", 2, bt_has_curves, flatten, 0},
    {"resume-effects", N_("Resume Effects"), NULL, 3, bt_is_always, resume_effects, 0},
    {0},
};
