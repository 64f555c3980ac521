#include "tools/commands/combine.h"

#include "doc/live.h"
#include "doc/remake.h"
#include "tools/commands/command.h"
#include "tools/operate.h"

static bool holds_only_curves(const BtEditor *editor, const GArray *roots)
{
    BT_IDS_FOREACH (root, roots) {
        g_autoptr(GArray) leaves =
            bt_drawing_list(bt_editor_drawing(editor), *root, BT_LIST_LEAVES);
        BT_IDS_FOREACH (id, leaves)
            if (bt_document_node(editor->document, *id)->kind != BT_SHAPE)
                return false;
    }
    return true;
}

/* A node that is to leave its groups for `outer`, which is around them, keeps their clips. */
static void take_clips(BtDocument *document, int id, int outer)
{
    const BtDrawing *drawing = bt_document_drawing(document);
    for (int group = bt_drawing_parent(drawing, id); group != outer;
         group = bt_drawing_parent(drawing, group))
        bt_document_copy_clip(document, group, id);
}

/* The stroked lines among a solved node's curves. */
static int count_lines(const BtNode *node)
{
    g_autoptr(GPtrArray) lines = bt_node_list_drawn(node, false);
    return bt_style_strokes(&node->props.style) ? (int)lines->len : 0;
}

static bool has_only_lines(const BtDrawing *drawing, int root, int *n_lines)
{
    g_autoptr(GArray) leaves = bt_drawing_list(drawing, root, BT_LIST_LOCKED | BT_LIST_RESULTS);
    int lines = 0, curves = 0;
    BT_IDS_FOREACH (id, leaves) {
        lines += count_lines(bt_drawing_node(drawing, *id));
        curves += bt_shape_n_drawn(bt_drawing_node(drawing, *id));
    }
    *n_lines += lines;
    return lines > 0 && lines == curves;
}

static bool is_unpainted(const BtDrawing *drawing, int root)
{
    g_autoptr(GArray) leaves = bt_drawing_list(drawing, root, BT_LIST_LOCKED | BT_LIST_RESULTS);
    BT_IDS_FOREACH (id, leaves)
        if (!bt_node_is_unpainted(bt_drawing_node(drawing, *id)))
            return false;
    return true;
}

/* The roots that go into the boolean. It counts the lines in all of them. */
static GArray *list_operands(const BtDrawing *drawing, const GArray *roots, BtBoolean boolean,
                             int *n_lines)
{
    GArray *operands = bt_ids_new();
    bool painted_only = false;
    BT_IDS_FOREACH (root, roots)
        painted_only |= boolean == BT_BOOLEAN_UNION && !is_unpainted(drawing, *root);
    BT_IDS_FOREACH (root, roots)
        if (!has_only_lines(drawing, *root, n_lines) &&
            !(painted_only && is_unpainted(drawing, *root)))
            g_array_append_val(operands, *root);
    return operands;
}

/* Gives a shape that has just the lines of a solved one: itself, a new one beside it, or
 * BT_NO_NODE. Under effects it is not known which curves give the lines, so those stay in both. */
static int split_off_lines(BtDocument *document, int id)
{
    g_autoptr(BtNode) node = bt_node_ref(bt_document_node(document, id));
    int n_lines = count_lines(node);
    if (n_lines == 0)
        return BT_NO_NODE;
    if (n_lines == bt_shape_n_drawn(node))
        return id;
    int lines = bt_document_copy_lines(document, id);
    for (int i = bt_shape_n_curves(node) - 1; i >= 0; i--)
        if (!node->recipe && !node->props.mirror.axis &&
            !bt_node_curve_has_area(node, bt_shape_curve(node, i)))
            bt_document_remove_curve(document, (BtCurveRef){id, i});
    return lines;
}

/* A boolean would close its members' lines into areas, so they move to just above it. */
static void move_lines_out(BtEditor *editor, const GArray *leaves, int boolean)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(GArray) lines = bt_ids_new();
    BT_IDS_FOREACH (leaf, leaves) {
        int id = split_off_lines(editor->document, *leaf);
        if (id != BT_NO_NODE) {
            take_clips(editor->document, id, boolean);
            g_array_append_val(lines, id);
        }
    }
    if (lines->len > 0)
        bt_editor_move_nodes(editor, lines, bt_drawing_parent(drawing, boolean),
                             bt_drawing_position(drawing, boolean) + 1);
}

/* The lowest shape gives the style, as it gives the area to subtract from. */
static BtProps props_for(const BtDrawing *drawing, int lowest_root, BtBoolean boolean)
{
    g_autoptr(GArray) leaves =
        bt_drawing_list(drawing, lowest_root, BT_LIST_LEAVES | BT_LIST_RESULTS);
    BtProps props = bt_props_default();
    BT_IDS_FOREACH (id, leaves) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        if (count_lines(node) > 0 && count_lines(node) == bt_shape_n_drawn(node))
            continue;
        props.style = node->props.style;
        props.matrix = node->props.matrix;
        break;
    }
    props.boolean = boolean;
    return props;
}

/* Takes the sentence, which may be NULL. */
static void tell(BtEditor *editor, char *sentence)
{
    if (sentence)
        bt_editor_tell(editor, "%s", sentence);
    g_free(sentence);
}

static int make_boolean(BtEditor *editor, const GArray *roots, BtBoolean boolean)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    /* The result stands where the lowest shape did, so that it hides nothing new. */
    int common = bt_drawing_common_group(drawing, roots), lowest = g_array_index(roots, int, 0),
        neighbour = bt_drawing_step_out_of_clips(drawing, lowest, common);
    BtProps props = props_for(drawing, lowest, boolean);
    g_autoptr(GArray) leaves = bt_ids_new();
    tell(editor, bt_describe_ignored_effects(drawing, roots, common));
    int id = bt_document_create(editor->document, bt_node_new(BT_GROUP, &props));
    BT_IDS_FOREACH (root, roots) {
        g_autoptr(GArray) own = bt_drawing_list(drawing, *root, BT_LIST_LOCKED | BT_LIST_RESULTS);
        g_array_append_vals(leaves, own->data, own->len);
        take_clips(editor->document, *root, common);
    }
    bt_document_attach(editor->document, bt_drawing_parent(drawing, neighbour),
                       bt_drawing_position(drawing, neighbour) + 1, &id, 1);
    bt_editor_move_nodes(editor, roots, id, 0);
    move_lines_out(editor, leaves, id);
    return id;
}

static bool are_all_in_one_clip_or_none(const BtDrawing *drawing, const GArray *roots)
{
    int common = bt_drawing_common_group(drawing, roots);
    BT_IDS_FOREACH (root, roots)
        for (int id = *root; id != common; id = bt_drawing_parent(drawing, id))
            if (bt_drawing_position(drawing, id) == BT_CLIP_POSITION)
                return false;
    return true;
}

void bt_editor_combine(BtEditor *editor, int boolean)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(GArray) roots = bt_list_editable_roots(editor);
    int around = bt_drawing_painted_as(drawing, g_array_index(roots, int, 0)), n_lines = 0;
    if (!holds_only_curves(editor, roots)) {
        bt_editor_tell(
            editor,
            _("Only curves can be combined. Convert text to curves first, and leave images out."));
        return;
    }
    if (roots->len == 1 && bt_drawing_node(drawing, around)->props.boolean) {
        BtProps props = bt_drawing_node(drawing, around)->props;
        props.boolean = boolean;
        bt_document_set_props(editor->document, around, &props);
        return;
    }
    if (!are_all_in_one_clip_or_none(drawing, roots)) {
        bt_editor_tell(editor, _("The shapes of a clip can only be combined with each other."));
        return;
    }
    g_autoptr(GArray) operands = list_operands(drawing, roots, boolean, &n_lines);
    tell(editor, bt_describe_open_lines(n_lines));
    if (operands->len == 0)
        return;
    int id = make_boolean(editor, operands, boolean);
    bt_select_only_node(editor, id);
    bt_document_flush(editor->document);
    const BtNode *made = bt_drawing_node(drawing, id);
    if (!made->outdated && bt_shape_n_drawn(made) == 0)
        bt_editor_tell(
            editor, _("Nothing is left of these shapes. They can still be moved, or ungrouped."));
}
