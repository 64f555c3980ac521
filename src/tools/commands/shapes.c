/* Starters, combining, and mirrors. */
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "render/stage.h"
#include "tools/commands/command.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"

#define STAR_HOLLOW 0.45
/* A starter spans about this share of the view. */
#define STARTER_SHARE 0.15

enum {
    ELLIPSE,
    RECTANGLE,
    POLYGON,
    STAR
};

static void build_star(BtBuilder *builder, int corners, double hollow)
{
    for (int i = 0; i < corners; i++) {
        BtVec spoke = bt_affine_direction(bt_affine_rotate(2 * G_PI * i / corners),
                                          bt_vec(0, i % 2 ? -hollow : -1));
        if (i)
            bt_builder_line(builder, spoke);
        else
            bt_builder_move(builder, spoke);
    }
    bt_builder_close(builder);
}

static void add_starter(BtEditor *editor, int kind)
{
    static const BtVec box[] = {{-1.5, -1}, {1.5, -1}, {1.5, 1}, {-1.5, 1}};
    BtBox visible = bt_box_intersect(bt_viewport_visible(&editor->viewport),
                                     bt_page_box(bt_document_page(editor->document)));
    visible = visible.x0 < visible.x1 && visible.y0 < visible.y1
                  ? visible
                  : bt_viewport_visible(&editor->viewport);
    double radius = bt_visible_step(
               1e-9, STARTER_SHARE * MIN(visible.x1 - visible.x0, visible.y1 - visible.y0)),
           grain = radius / 10;
    BtVec centre = bt_box_centre(visible);
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, (BtAffine){radius, 0, 0, radius, grain * round(centre.x / grain),
                                         grain * round(centre.y / grain)});
    for (int i = 0; i < 4 && kind == RECTANGLE; i++)
        if (i)
            bt_builder_line(&builder, box[i]);
        else
            bt_builder_move(&builder, box[i]);
    if (kind == RECTANGLE)
        bt_builder_close(&builder);
    else if (kind == ELLIPSE)
        bt_builder_ellipse(&builder, bt_vec(0, 0), bt_vec(1, 1));
    else
        build_star(&builder, (int)editor->options.sides * (kind == STAR ? 2 : 1),
                   kind == STAR ? STAR_HOLLOW : 1);
    BtCurve *curve = bt_builder_finish(&builder)->pdata[0];
    /* All starters begin at the top, so that a blend that pairs their points twists least. */
    if (kind == ELLIPSE)
        bt_curve_rotate_start(curve, 3);
    bt_add_curve(editor, bt_curve_ref(curve));
    editor->tool = &bt_tool_select;
}

/* The lowest shape gives the style. Even-odd makes holes whichever way each curve runs. */
static void combine(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    int lowest = bt_index_set_next(&shapes, 0);
    g_autoptr(BtShape) whole = bt_shape_new(&bt_document_shape(editor->document, lowest)->props);
    bool one_mirror = true;
    BT_INDEX_SET_FOREACH (i, &shapes)
        one_mirror &= bt_axis_line_equal(bt_document_shape(editor->document, i)->props.mirror,
                                         whole->props.mirror);
    BT_INDEX_SET_FOREACH (i, &shapes) {
        g_autoptr(BtShape) part = bt_shape_copy(bt_document_shape(editor->document, i));
        if (!one_mirror)
            bt_shape_apply_mirror(part);
        for (int k = 0; k < bt_shape_n_curves(part); k++)
            bt_shape_add_curve(whole, bt_curve_ref(bt_shape_curve(part, k)));
    }
    bt_shape_edit_props(whole)->style.fill_rule = BT_FILL_EVENODD;
    if (!one_mirror)
        bt_shape_edit_props(whole)->mirror = (BtAxisLine){0};
    bt_editor_delete_shapes(editor);
    bt_document_splice_shapes(editor->document, lowest, 0, &whole, 1);
    bt_select_only_shape(editor, lowest);
}

static bool can_split(const BtEditor *editor, int unused)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_shape_n_curves(bt_document_shape(editor->document, item->ref.shape)) > 1)
            return bt_has_shapes(editor, 1);
    return false;
}

static void split(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    int added = 0;
    BT_INDEX_SET_FOREACH (i, &shapes) {
        const BtShape *whole = bt_document_shape(editor->document, i + added);
        g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)bt_shape_unref);
        for (int k = 0; k < bt_shape_n_curves(whole); k++) {
            g_ptr_array_add(parts, bt_shape_new(&whole->props));
            bt_shape_add_curve(parts->pdata[k], bt_curve_ref(bt_shape_curve(whole, k)));
        }
        bt_document_splice_shapes(editor->document, i + added, 1, (BtShape **)parts->pdata,
                                  (int)parts->len);
        for (guint k = 0; k < parts->len; k++)
            bt_selection_add_shape(bt_document_edit_selection(editor->document),
                                   bt_editor_drawing(editor), i + added + (int)k);
        added += (int)parts->len - 1;
    }
}

static void toggle_mirror(BtEditor *editor, int axis)
{
    bool on =
        (int)bt_document_shape(editor->document, bt_editor_selection(editor)->items[0].ref.shape)
            ->props.mirror.axis == axis;
    bt_set_selected_mirror(editor, on ? BT_AXIS_NONE : (BtAxis)axis);
}

static bool has_mirror(const BtEditor *editor, int unused)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_document_shape(editor->document, item->ref.shape)->props.mirror.axis)
            return bt_has_shapes(editor, 1);
    return false;
}

static void apply_mirror(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    BT_INDEX_SET_FOREACH (i, &shapes) {
        g_autoptr(BtShape) shape = bt_shape_copy(bt_document_shape(editor->document, i));
        bt_shape_apply_mirror(shape);
        bt_document_set_shape(editor->document, i, shape);
        bt_selection_add_shape(bt_document_edit_selection(editor->document),
                               bt_editor_drawing(editor), i);
    }
}

static bool has_any(const BtEditor *editor, int unused)
{
    return bt_editor_selection(editor)->count > 0;
}

static void toggle_flag(BtEditor *editor, int lock)
{
    g_auto(BtIndexSet) shapes = bt_selection_shapes(bt_editor_selection(editor));
    BT_INDEX_SET_FOREACH (i, &shapes) {
        BtShapeProps props = bt_document_shape(editor->document, i)->props;
        if (lock)
            props.locked ^= true;
        else
            props.hidden ^= true;
        bt_document_set_props(editor->document, i, &props);
    }
}

const BtCommand bt_shape_commands[] = {
    {"add-ellipse", N_("Add Ellipse"), "e", 0, bt_is_always, add_starter, ELLIPSE},
    {"add-rectangle", N_("Add Rectangle"), "r", 0, bt_is_always, add_starter, RECTANGLE},
    {"add-polygon", N_("Add Polygon"), "y", 0, bt_is_always, add_starter, POLYGON},
    {"add-star", N_("Add Star"), "s", 0, bt_is_always, add_starter, STAR},
    {"combine", N_("Combine"), "<Control>k", 1, bt_has_shapes, combine, 2},
    {"split", N_("Split"), "<Control><Shift>k", 1, can_split, split, 0},
    {"mirror-vertical", N_("Mirror Left and Right"), "m", 2, bt_has_selection, toggle_mirror,
     BT_AXIS_VERTICAL},
    {"mirror-horizontal", N_("Mirror Top and Bottom"), "<Shift>m", 2, bt_has_selection,
     toggle_mirror, BT_AXIS_HORIZONTAL},
    {"apply-mirror", N_("Make Mirror Permanent"), "<Control>m", 2, has_mirror, apply_mirror, 0},
    {"toggle-hidden", N_("Hide or Show"), "<Control>h", 3, has_any, toggle_flag, false},
    {"toggle-locked", N_("Lock or Unlock"), "<Control><Shift>l", 3, has_any, toggle_flag, true},
    {0},
};
