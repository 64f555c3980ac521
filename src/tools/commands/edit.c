/* Selecting, deleting, copying and pasting. */
#include "ops/edit/splice.h"
#include "tools/commands/command.h"
#include "tools/gradients.h"
#include "tools/navigate.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/placement.h"
#include "tools/toolbox/toolbox.h"
#include "tools/typing.h"

BtDrawing *bt_editor_copy_selection(const BtEditor *editor)
{
    BtPage page = *bt_document_page(editor->document);
    g_auto(BtIndexSet) roots =
        bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor));
    g_autoptr(GArray) ids = bt_drawing_sort(bt_editor_drawing(editor), &roots);
    page.background.on = false;
    page.reference = bt_page_default().reference;
    BtDrawing *copy = bt_drawing_new(&page);
    BT_IDS_FOREACH (id, ids)
        bt_drawing_graft(copy, BT_ROOT, bt_editor_drawing(editor), *id);
    bt_drawing_solve(copy);
    return copy;
}

/* A file's root comes as a group only if it does something. */
static void add_shapes(BtEditor *editor, const BtDrawing *drawing, BtVec shift)
{
    g_autoptr(BtDrawing) copy = bt_drawing_new(NULL);
    int whole = bt_drawing_graft(copy, BT_ROOT, drawing, BT_ROOT), layer = bt_current_layer(editor);
    if (!bt_vec_is_zero(shift))
        bt_drawing_transform(copy, whole, bt_affine_translate(shift));
    g_autoptr(GArray) ids = bt_document_import(
        editor->document, copy, bt_group_is_plain(bt_drawing_node(copy, whole)) ? whole : BT_ROOT);
    bt_document_attach(editor->document, layer,
                       bt_node_n_members(bt_document_node(editor->document, layer)),
                       (const int *)(void *)ids->data, (int)ids->len);
    bt_select_only_nodes(editor, ids);
}

void bt_editor_paste(BtEditor *editor, BtDrawing *drawing, const char *label)
{
    BtBox visible = bt_viewport_visible(&editor->viewport);
    if (bt_editor_is_busy(editor))
        return;
    bt_drawing_convert(drawing, bt_document_page(editor->document)->unit);
    BtBox ink = bt_drawing_ink_bounds(drawing);
    bt_document_begin(editor->document, label);
    add_shapes(editor, drawing,
               bt_box_is_empty(ink) || bt_box_touches(ink, visible)
                   ? bt_vec(0, 0)
                   : bt_vec_sub(bt_box_centre(visible), bt_box_centre(ink)));
    bt_document_commit(editor->document);
}

static void duplicate(BtEditor *editor, int unused)
{
    BtAffine step = bt_editor_repeated_step(editor);
    bt_duplicate_selection(editor);
    if (!bt_affine_equal(step, BT_AFFINE_IDENTITY))
        bt_transform_selected_shapes(editor, step);
}

static bool can_toggle_pivot(const BtEditor *editor, int unused)
{
    return editor->has_pivot || bt_has_nodes(editor, 1);
}

static void toggle_pivot(BtEditor *editor, int unused)
{
    editor->has_pivot = !editor->has_pivot && !bt_box_is_empty(bt_editor_bounds(editor));
    if (editor->has_pivot)
        editor->pivot = bt_editor_anchor(editor);
}

void bt_editor_delete_shapes(BtEditor *editor)
{
    g_autoptr(GArray) ids = bt_list_editable_roots(editor);
    bt_document_delete(editor->document, (const int *)(void *)ids->data, (int)ids->len);
}

/* The pen keeps hold of its end, so that Delete takes back one point after another. */
static void delete_points(BtEditor *editor, const BtSelected *item, bool keep_shape)
{
    g_autoptr(BtCurve) curve = bt_curve_copy(bt_editor_curve(editor, item->ref));
    bool drawing = editor->tool == &bt_tool_pen, at_start = bt_index_set_contains(&item->points, 0);
    if (!bt_curve_delete(curve, &item->points, keep_shape && !drawing))
        bt_editor_tell(editor,
                       _("Deleted without refitting, since there were over %d gaps. Simplify keeps "
                         "the shape."),
                       BT_MAX_REFITTED_GAPS);
    if (curve->n_points < (drawing ? 1 : 2)) {
        bt_document_remove_curve(editor->document, item->ref);
        return;
    }
    bt_document_set_curve(editor->document, item->ref, curve);
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
    if (drawing)
        bt_select_only_point(editor, item->ref, at_start ? 0 : curve->n_points - 1);
}

static bool has_only_whole_shapes(const BtEditor *editor)
{
    const BtSelection *selection = bt_editor_selection(editor);
    g_auto(BtIndexSet) shapes = bt_selection_shapes(selection);
    int curves = 0;
    BT_INDEX_SET_FOREACH (id, &shapes)
        curves += bt_shape_n_curves(bt_document_node(editor->document, id));
    return curves == selection->count;
}

static void delete_selection(BtEditor *editor, int keep_shape)
{
    g_auto(BtSelection) selection = bt_selection_copy(bt_editor_selection(editor));
    bool by_points = bt_has_points(editor, 1);
    if (editor->tool == &bt_tool_gradient && bt_editor_gradient(editor)) {
        bt_editor_remove_stop(editor);
        return;
    }
    if (!by_points && (editor->tool != &bt_tool_edit || has_only_whole_shapes(editor))) {
        bt_editor_delete_shapes(editor);
        return;
    }
    for (int i = selection.count - 1; i >= 0; i--) {
        const BtSelected *item = &selection.items[i];
        if (!bt_editor_can_edit(editor, item->ref.shape))
            continue;
        if (!by_points)
            bt_document_remove_curve(editor->document, item->ref);
        else if (item->points.n_spans)
            delete_points(editor, item, keep_shape);
    }
}

/* First the points of the selected curves, if that can mean anything, and else every shape. */
static void select_all(BtEditor *editor, int unused)
{
    if (editor->typing.active) {
        bt_typing_select_all(editor);
        return;
    }
    const BtDrawing *drawing = bt_editor_drawing(editor);
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bool points = editor->tool == &bt_tool_edit && selection->count > 0;
    g_autoptr(GArray) leaves =
        points ? bt_ids_new() : bt_drawing_list(drawing, BT_ROOT, BT_LIST_EDITABLE);
    g_autoptr(GArray) ids = bt_ids_new();
    if (!points)
        bt_selection_clear(selection);
    BT_IDS_FOREACH (id, leaves) {
        int level = bt_pick_level(editor, *id);
        if (ids->len == 0 || g_array_index(ids, int, ids->len - 1) != level)
            g_array_append_val(ids, level);
    }
    bt_selection_add_nodes(selection, drawing, ids);
    BT_SELECTION_FOREACH (item, selection)
        bt_index_set_add(&item->points, 0,
                         points ? bt_drawing_curve(drawing, item->ref)->n_points : 0);
}

static void select_none(BtEditor *editor, int unused)
{
    bt_selection_clear(bt_document_edit_selection(editor->document));
}

static bool is_in_group(const BtEditor *editor, int unused)
{
    return bt_first_root(editor) >= 0 &&
           bt_drawing_parent(bt_editor_drawing(editor), bt_first_root(editor)) >= 0;
}

/* Around a clip's shapes is the node that they clip. */
static void select_group(BtEditor *editor, int unused)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int id = bt_drawing_parent(drawing, bt_first_root(editor));
    while (id >= 0 && bt_drawing_position(drawing, id) == BT_CLIP_POSITION)
        id = bt_drawing_parent(drawing, id);
    if (id >= 0)
        bt_select_only_node(editor, id);
}

static bool has_members(const BtEditor *editor, int unused)
{
    return bt_first_root(editor) >= 0 &&
           bt_node_n_members(bt_document_node(editor->document, bt_first_root(editor))) > 0;
}

static void select_member(BtEditor *editor, int unused)
{
    const BtNode *group = bt_document_node(editor->document, bt_first_root(editor));
    bt_select_only_node(editor, bt_node_member(group, bt_node_n_members(group) - 1));
}

const BtCommand bt_edit_commands[] = {
    {"duplicate", N_("Duplicate"), "<Control>d", 0, bt_has_selection, duplicate, 0},
    {"pivot", N_("Set or Remove Pivot"), "<Control>period", 0, can_toggle_pivot, toggle_pivot, 0},
    {"delete", N_("Delete"), "Delete|BackSpace", 0, bt_has_selection, delete_selection, true},
    {"delete-plain", N_("Delete Without Refitting"), "<Control>Delete|<Control>BackSpace", 0,
     bt_has_a_point, delete_selection, false},
    {"select-all", N_("Select All"), "<Control>a", 1, bt_is_always, select_all, 0},
    {"select-none", N_("Select None"), "<Control><Shift>a", 1, bt_is_always, select_none, 0},
    {"select-next", N_("Select Next Shape"), "period", 1, bt_is_always, bt_select_next_shape, 1},
    {"select-previous", N_("Select Previous Shape"), "comma", 1, bt_is_always, bt_select_next_shape,
     -1},
    {"select-member", N_("Enter Group"), "<Control>Return", 1, has_members, select_member, 0},
    {"select-group", N_("Select Group Around"), "<Shift>Return", 1, is_in_group, select_group, 0},
    {0},
};
