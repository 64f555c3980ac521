/* Selecting, deleting, copying and pasting. */
#include "ops/edit/splice.h"
#include "tools/commands/command.h"
#include "tools/navigate.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"

#define DUPLICATE_OFFSET 12

BtDrawing *bt_editor_copy_selection(const BtEditor *editor)
{
    BtPage page = *bt_document_page(editor->document);
    g_auto(BtIndexSet) shapes = bt_selection_shapes(bt_editor_selection(editor));
    page.background.on = false;
    page.reference = bt_page_default().reference;
    BtDrawing *copy = bt_drawing_new(&page);
    BT_INDEX_SET_FOREACH (i, &shapes)
        bt_drawing_add_shape(copy, bt_shape_ref(bt_document_shape(editor->document, i)));
    return copy;
}

static void add_shapes(BtEditor *editor, BtDrawing *drawing, BtVec shift)
{
    int first = bt_drawing_n_shapes(bt_editor_drawing(editor)),
        count = bt_drawing_n_shapes(drawing);
    for (int i = 0; i < count && !bt_vec_is_zero(shift); i++)
        bt_shape_transform(bt_drawing_edit_shape(drawing, i), bt_affine_translate(shift));
    bt_document_splice_shapes(editor->document, first, 0, (BtShape **)drawing->shapes->pdata,
                              count);
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bt_selection_clear(selection);
    for (int i = 0; i < count; i++)
        bt_selection_add_shape(selection, bt_editor_drawing(editor), first + i);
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
    g_autoptr(BtDrawing) copy = bt_editor_copy_selection(editor);
    double offset = pow(10, round(log10(bt_editor_pixels(editor, DUPLICATE_OFFSET))));
    add_shapes(editor, copy, bt_vec(offset, offset));
}

void bt_editor_delete_shapes(BtEditor *editor)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    for (int k = shapes.n_spans - 1; k >= 0; k--)
        bt_document_splice_shapes(editor->document, shapes.spans[k].first,
                                  shapes.spans[k].end - shapes.spans[k].first, NULL, 0);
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

static void delete_selection(BtEditor *editor, int keep_shape)
{
    g_auto(BtSelection) selection = bt_selection_copy(bt_editor_selection(editor));
    bool by_points = bt_has_points(editor, 1);
    if (!by_points && editor->tool != &bt_tool_edit) {
        bt_editor_delete_shapes(editor);
        return;
    }
    for (int i = selection.count - 1; i >= 0; i--) {
        const BtSelected *item = &selection.items[i];
        if (!bt_shape_is_editable(bt_document_shape(editor->document, item->ref.shape)))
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
    const BtDrawing *drawing = bt_editor_drawing(editor);
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bool points = editor->tool == &bt_tool_edit && selection->count > 0;
    for (int i = 0; !points && i < bt_drawing_n_shapes(drawing); i++)
        if (bt_shape_is_editable(bt_drawing_shape(drawing, i)))
            bt_selection_add_shape(selection, drawing, i);
    BT_SELECTION_FOREACH (item, selection)
        bt_index_set_add(&item->points, 0,
                         points ? bt_drawing_curve(drawing, item->ref)->n_points : 0);
}

static void select_none(BtEditor *editor, int unused)
{
    bt_selection_clear(bt_document_edit_selection(editor->document));
}

const BtCommand bt_edit_commands[] = {
    {"duplicate", N_("Duplicate"), "<Control>d", 0, bt_has_selection, duplicate, 0},
    {"delete", N_("Delete"), "Delete|BackSpace", 0, bt_has_selection, delete_selection, true},
    {"delete-plain", N_("Delete Without Refitting"), "<Control>Delete|<Control>BackSpace", 0,
     bt_has_a_point, delete_selection, false},
    {"select-all", N_("Select All"), "<Control>a", 1, bt_is_always, select_all, 0},
    {"select-none", N_("Select None"), "<Control><Shift>a", 1, bt_is_always, select_none, 0},
    {"select-next", N_("Select Next Shape"), "period", 1, bt_is_always, bt_select_next_shape, 1},
    {"select-previous", N_("Select Previous Shape"), "comma", 1, bt_is_always, bt_select_next_shape,
     -1},
    {0},
};
