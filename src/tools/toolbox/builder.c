/* The shape builder: the regions of overlapping shapes that a drag passes are merged, or removed.
 */
#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/task.h"
#include "tools/toolbox/toolbox.h"

/* Pixels between the places of a trail. */
#define TRAIL_STEP 1.0

/* Each shape counts as what its clips let show of it. */
static BtArrangement *arrange(const BtDrawing *drawing, const GArray *ids, const BtRegionJob *job)
{
    g_autofree BtOperand *areas = g_new(BtOperand, ids->len + 1);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < ids->len; i++) {
        int id = g_array_index(ids, int, i);
        g_autoptr(GPtrArray) loops = bt_node_list_drawn(bt_drawing_node(drawing, id), true);
        g_autoptr(BtStencil) stencil = NULL;
        if (!bt_drawing_make_stencil(drawing, id, job, &stencil))
            return NULL;
        areas[i] = bt_node_area(bt_drawing_node(drawing, id));
        areas[i].curves = loops;
        areas[i].curves = bt_stencil_trim_area(stencil, &areas[i], job);
        if (!areas[i].curves)
            return NULL;
        g_ptr_array_add(lists, areas[i].curves);
    }
    return bt_arrangement_new(areas, (int)ids->len, BT_DETAIL_EVERYWHERE, job);
}

static bool is_covered(int face, const bool *inside, int count, const void *unused)
{
    return count > 0;
}

/* The faces under a trail that some shape covers. *first is the first of them, or BT_OUTER_FACE. */
static bool *faces_under(const BtArrangement *arrangement, const GArray *trail, int *first)
{
    g_autofree bool *covered = bt_arrangement_choose(arrangement, is_covered, NULL);
    bool *passed = g_new0(bool, arrangement->graph.n_faces);
    *first = BT_OUTER_FACE;
    for (guint i = 0; i < trail->len; i++) {
        int face = bt_arrangement_face_at(arrangement, g_array_index(trail, BtVec, i));
        passed[face] = covered[face];
        *first = *first == BT_OUTER_FACE && covered[face] ? face : *first;
    }
    return passed;
}

typedef struct {
    const bool *passed;
    int first, n_shapes;
    bool *touched; /* by shape */
    int *topmost;  /* the shape that shows in the first face */
    int shape;
} Building;

static bool note_face(int face, const bool *inside, int count, const void *data)
{
    const Building *self = data;
    for (int i = 0; i < self->n_shapes && self->passed[face]; i++) {
        self->touched[i] |= inside[i];
        if (inside[i] && face == self->first)
            *self->topmost = i;
    }
    return false;
}

static bool is_left_over(int face, const bool *inside, int count, const void *data)
{
    const Building *self = data;
    return inside[self->shape] && !self->passed[face];
}

/* The merged region takes the place of the shape that lends it its style, unless a clip that the
 * others lack would cut it there. It is a hole only if it is made of holes. Takes the region. */
static void place_merged(BtTask *task, const bool *touched, int index, BtNode *merged)
{
    g_autoptr(GArray) ids = bt_ids_new();
    for (guint i = 0; i < task->ids->len; i++)
        if (touched[i])
            g_array_append_val(ids, g_array_index(task->ids, int, i));
    BT_IDS_FOREACH (each, ids)
        bt_node_edit_props(merged)->hole &= bt_drawing_node(task->drawing, *each)->props.hole;
    int id = g_array_index(task->ids, int, index),
        neighbour = bt_drawing_step_out_of_clips(task->drawing, id,
                                                 bt_drawing_common_group(task->drawing, ids));
    if (neighbour == id && bt_drawing_node(task->drawing, id)->clip == BT_NO_NODE) {
        g_ptr_array_add(task->replacements->pdata[index], merged);
    } else {
        task->addition = merged;
        task->below_addition = neighbour;
    }
}

/* Each shape loses what was passed. The one on top where the trail began lends its style. */
static bool build(BtTask *task, const BtRegionJob *job, bool merging)
{
    g_autoptr(BtArrangement) arrangement = arrange(task->drawing, task->ids, job);
    if (!arrangement)
        return false;
    int count = (int)task->ids->len, first, topmost = -1;
    g_autofree bool *passed = faces_under(arrangement, task->trail, &first),
                    *touched = g_new0(bool, count + 1);
    Building building = {passed, first, count, touched, &topmost, 0};
    g_free(bt_arrangement_choose(arrangement, note_face, &building));
    for (; building.shape < count; building.shape++) {
        const BtNode *node =
            bt_drawing_node(task->drawing, g_array_index(task->ids, int, building.shape));
        GPtrArray *shapes = bt_nodes_new();
        g_ptr_array_add(task->replacements, shapes);
        if (!touched[building.shape])
            continue;
        if (!bt_progress_report(job->progress, (double)building.shape / count, job->error))
            return false;
        g_autofree bool *left = bt_arrangement_choose(arrangement, is_left_over, &building);
        g_autoptr(GPtrArray) rest = bt_arrangement_outline(arrangement, left);
        g_ptr_array_extend_and_steal(rest, bt_node_list_drawn(node, false));
        g_ptr_array_add(shapes, bt_shape_like(node, rest));
        if (merging && building.shape == topmost) {
            g_autoptr(GPtrArray) merged = bt_arrangement_outline(arrangement, passed);
            place_merged(task, touched, topmost, bt_shape_like(node, merged));
        }
    }
    return true;
}

static bool merge_regions(BtTask *task, const BtRegionJob *job)
{
    return build(task, job, true);
}

static bool remove_regions(BtTask *task, const BtRegionJob *job)
{
    return build(task, job, false);
}

typedef struct {
    BtDrag drag;
    GArray *ids, *trail;
    BtArrangement *arrangement; /* for the preview, if the shapes are few */
} Trail;

static void move(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    const Trail *self = (Trail *)drag;
    BtVec last = g_array_index(self->trail, BtVec, self->trail->len - 1);
    int steps =
        (int)MIN(bt_vec_distance(last, pointer->pos) / bt_editor_pixels(editor, TRAIL_STEP), 1e4);
    for (int i = 1; i <= steps; i++)
        g_array_append_vals(self->trail,
                            (BtVec[]){bt_vec_lerp(last, pointer->pos, (double)i / steps)}, 1);
}

static bool is_removing(const BtEditor *editor)
{
    return editor->drag && ((editor->drag->press.modifiers | editor->pointer.modifiers) & BT_ALT);
}

static void finish(BtDrag *drag, BtEditor *editor)
{
    static const char nothing[] = N_("Drag across the inside of some shapes.");
    static const BtTaskClass merging = {N_("Merge Regions"), nothing, false, merge_regions},
                             removing = {N_("Remove Regions"), nothing, false, remove_regions};
    Trail *self = (Trail *)drag;
    bt_task_start(editor, is_removing(editor) ? &removing : &merging, g_steal_pointer(&self->ids),
                  g_steal_pointer(&self->trail));
}

static void draw_trail(BtDrag *drag, BtEditor *editor, BtOverlay *overlay)
{
    const Trail *self = (Trail *)drag;
    BtInk ink = is_removing(editor) ? BT_INK_REMOVED : BT_INK_ACCENT;
    const guint stride = 4;
    int first;
    for (guint i = stride; self->trail && i < self->trail->len; i += stride)
        bt_overlay_line(overlay, g_array_index(self->trail, BtVec, i - stride),
                        g_array_index(self->trail, BtVec, i), 1, ink);
    if (!self->arrangement || !self->trail)
        return;
    g_autofree bool *passed = faces_under(self->arrangement, self->trail, &first);
    g_autoptr(GPtrArray) outline = bt_arrangement_outline(self->arrangement, passed);
    for (guint i = 0; i < outline->len; i++)
        bt_overlay_intervals(overlay, outline->pdata[i],
                             (BtSpan){0, bt_curve_n_intervals(outline->pdata[i])}, 3, ink);
}

static void clear(BtDrag *drag)
{
    Trail *self = (Trail *)drag;
    g_clear_pointer(&self->ids, g_array_unref);
    g_clear_pointer(&self->trail, g_array_unref);
    g_clear_pointer(&self->arrangement, bt_arrangement_free);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass klass = {.hint = N_("Alt removes the regions · Escape cancels"),
                                      .immediate = true,
                                      .move = move,
                                      .finish = finish,
                                      .draw = draw_trail,
                                      .clear = clear};
    const BtDrawing *drawing = bt_editor_drawing(editor);
    Trail *self = bt_drag_new(&klass, sizeof *self, editor);
    self->ids = bt_list_results_for(editor, bt_viewport_visible(&editor->viewport));
    self->trail = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(BtVec)), &pointer->pos, 1);
    if (bt_results_are_small(drawing, self->ids))
        self->arrangement =
            arrange(drawing, self->ids, &(BtRegionJob){.tolerance = bt_drawing_tolerance(drawing)});
    return &self->drag;
}

static const char *hint(BtEditor *editor)
{
    return _("Drag across regions to merge them · Alt+drag removes them");
}

const BtTool bt_tool_builder = {.name = "builder",
                                .title = N_("Shape Builder"),
                                .shortcut = "b",
                                .whole_shapes = true,
                                .pick = bt_pick_nothing,
                                .press = press,
                                .draw = bt_controls_draw_outlines,
                                .hint = hint,
                                .cursor = bt_cursor_crosshair};
