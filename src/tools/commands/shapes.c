/* Starters, combining, and mirrors. */
#include "doc/live.h"
#include "ops/mend/pieces.h"
#include "tools/commands/command.h"
#include "tools/operate.h"
#include "tools/starters.h"
#include "tools/toolbox/toolbox.h"
#include "tools/typing.h"

static void add_starter(BtEditor *editor, int kind)
{
    bt_add_starter_at(editor, kind, NULL);
    bt_typing_stop(editor);
    editor->tool = &bt_tool_select;
}

static bool have_same_effects(const BtProps *a, const BtProps *b)
{
    return bt_axis_line_equal(a->mirror, b->mirror) && a->offset.distance == b->offset.distance &&
           (a->offset.distance == 0 || a->offset.join == b->offset.join);
}

/* The lowest shape gives the style. Even-odd makes holes whichever way each curve runs. */
static void combine(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    g_autoptr(GArray) ids = bt_drawing_sort(bt_editor_drawing(editor), &shapes);
    int lowest = g_array_index(ids, int, 0);
    g_autoptr(BtNode) whole = bt_shape_new(&bt_document_node(editor->document, lowest)->props);
    bool alike = true;
    BT_INDEX_SET_FOREACH (i, &shapes)
        alike &= have_same_effects(&bt_document_node(editor->document, i)->props, &whole->props);
    BT_IDS_FOREACH (id, ids) {
        g_autoptr(BtNode) part = bt_node_copy(bt_document_node(editor->document, *id));
        g_autoptr(GError) error = NULL;
        if (!alike)
            bt_shape_apply_mirror(part);
        if (!alike && part->props.offset.distance != 0 && !bt_shape_apply_effects(part, &error)) {
            bt_editor_tell(editor, _("Not done: %s"), error->message);
            return;
        }
        for (int k = 0; k < bt_shape_n_curves(part); k++)
            bt_shape_add_curve(whole, bt_curve_ref(bt_shape_curve(part, k)));
    }
    bt_node_edit_props(whole)->style.fill_rule = BT_FILL_EVENODD;
    if (!alike) {
        bt_node_edit_props(whole)->mirror = (BtAxisLine){0};
        bt_node_edit_props(whole)->offset.distance = 0;
    }
    bt_document_set_node(editor->document, lowest, whole);
    bt_document_delete(editor->document, &g_array_index(ids, int, 1), (int)ids->len - 1);
    bt_select_only_node(editor, lowest);
}

static bool can_split(const BtEditor *editor, int unused)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_shape_n_curves(bt_document_node(editor->document, item->ref.shape)) > 1)
            return bt_has_shapes(editor, 1);
    return false;
}

/* Numbers the piece that each curve of a shape goes to. Without a fill, nested outlines are still
 * one part with holes, as they are for cutting. */
static int *find_pieces(const BtNode *shape, bool keep_holes, double tolerance, int *count)
{
    const BtStyle *style = &shape->props.style;
    *count = bt_shape_n_curves(shape);
    if (!keep_holes) {
        int *pieces = g_new(int, *count);
        for (int i = 0; i < *count; i++)
            pieces[i] = i;
        return pieces;
    }
    g_autoptr(GPtrArray) outlines = g_ptr_array_new();
    for (int i = 0; i < *count; i++) {
        BtCurve *curve = shape->curves->pdata[i];
        g_ptr_array_add(outlines, bt_curve_joins_reflection(curve) ? curve->reflection : curve);
    }
    BtPiecesRule rule =
        style->fill_rule == BT_FILL_EVENODD ? BT_PIECES_EVEN_ODD : BT_PIECES_NONZERO;
    return bt_curves_find_pieces(outlines, style->fill.on ? rule : BT_PIECES_UNFILLED, tolerance,
                                 count);
}

/* The first piece stays in the shape, and each of the others gets a copy of its properties. False
 * if its holes could not be found. */
static bool split_shape(BtEditor *editor, int id, bool keep_holes, GArray *parts)
{
    BtDocument *document = editor->document;
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(BtNode) whole = bt_node_copy(bt_document_node(document, id));
    int count, n_curves = bt_shape_n_curves(whole);
    g_autofree int *pieces = find_pieces(whole, keep_holes, bt_drawing_tolerance(drawing), &count);
    guint first = parts->len;
    g_array_append_val(parts, id);
    if (!pieces || count < 2)
        return pieces != NULL;
    bt_document_splice_curves(document, id, 0, n_curves, NULL, 0);
    for (int k = 1; k < count; k++)
        g_array_append_vals(parts, &(int){bt_document_import_node(document, drawing, id)}, 1);
    for (int i = 0; i < n_curves; i++) {
        int part = g_array_index(parts, int, first + pieces[i]);
        bt_document_splice_curves(document, part,
                                  bt_shape_n_curves(bt_document_node(document, part)), 0,
                                  (BtCurve **)&whole->curves->pdata[i], 1);
    }
    bt_document_attach(document, bt_drawing_parent(drawing, id),
                       bt_drawing_position(drawing, id) + 1, &g_array_index(parts, int, first + 1),
                       count - 1);
    return true;
}

static void split(BtEditor *editor, int keep_holes)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    g_autoptr(GArray) parts = bt_ids_new();
    bool complete = true;
    BT_INDEX_SET_FOREACH (id, &shapes)
        complete &= split_shape(editor, id, keep_holes, parts);
    if (!complete)
        bt_editor_tell(editor, _("A shape has too many crowded curves to find its holes. Use Split "
                                 "into Curves for it."));
    else if ((int)parts->len == bt_index_set_count(&shapes))
        bt_editor_tell(editor, _("Split keeps holes with their outline. To free them, use Split "
                                 "into Curves."));
    bt_select_only_nodes(editor, parts);
}

static void toggle_mirror(BtEditor *editor, int axis)
{
    bool on =
        (int)bt_document_node(editor->document, bt_editor_selection(editor)->items[0].ref.shape)
            ->props.mirror.axis == axis;
    bt_set_selected_mirror(editor, on ? BT_AXIS_NONE : (BtAxis)axis);
}

static bool has_mirror(const BtEditor *editor, int unused)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_document_node(editor->document, item->ref.shape)->props.mirror.axis)
            return bt_has_shapes(editor, 1);
    return false;
}

static void apply_mirror(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    BT_INDEX_SET_FOREACH (i, &shapes) {
        g_autoptr(BtNode) shape = bt_node_copy(bt_document_node(editor->document, i));
        bt_shape_apply_mirror(shape);
        bt_document_set_node(editor->document, i, shape);
        bt_selection_add_node(bt_document_edit_selection(editor->document),
                              bt_editor_drawing(editor), i);
    }
}

static bool has_any(const BtEditor *editor, int unused)
{
    return !bt_selection_is_empty(bt_editor_selection(editor));
}

static void toggle_flag(BtEditor *editor, int lock)
{
    g_auto(BtIndexSet) shapes =
        bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor));
    BT_INDEX_SET_FOREACH (i, &shapes) {
        BtProps props = bt_document_node(editor->document, i)->props;
        if (lock)
            props.locked ^= true;
        else
            props.hidden ^= true;
        bt_document_set_props(editor->document, i, &props);
    }
}

const BtCommand bt_shape_commands[] = {
    {"add-ellipse", N_("Add Ellipse"), NULL, 0, bt_is_always, add_starter, BT_STARTER_ELLIPSE},
    {"add-rectangle", N_("Add Rectangle"), NULL, 0, bt_is_always, add_starter,
     BT_STARTER_RECTANGLE},
    {"add-polygon", N_("Add Polygon"), NULL, 0, bt_is_always, add_starter, BT_STARTER_POLYGON},
    {"add-star", N_("Add Star"), NULL, 0, bt_is_always, add_starter, BT_STARTER_STAR},
    {"combine", N_("Combine"), "<Control>k", 1, bt_has_shapes, combine, 2},
    {"split", N_("Split"), "<Control><Shift>k", 1, can_split, split, true},
    {"split-curves", N_("Split into Curves"), "<Control><Alt>k", 1, can_split, split, false},
    {"mirror-vertical", N_("Mirror Left and Right"), "m", 2, bt_has_curves, toggle_mirror,
     BT_AXIS_VERTICAL},
    {"mirror-horizontal", N_("Mirror Top and Bottom"), "<Shift>m", 2, bt_has_curves, toggle_mirror,
     BT_AXIS_HORIZONTAL},
    {"apply-mirror", N_("Make Mirror Permanent"), "<Control>m", 2, has_mirror, apply_mirror, 0},
    {"toggle-hidden", N_("Hide or Show"), "<Control>h", 3, has_any, toggle_flag, false},
    {"toggle-locked", N_("Lock or Unlock"), "<Control><Shift>l", 3, has_any, toggle_flag, true},
    {0},
};
