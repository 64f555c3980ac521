/* Gradient stops, text and effects. */
#include "doc/transform.h"
#include "render/text.h"
#include "render/text/edit.h"
#include "render/text/shapes.h"
#include "tools/commands/command.h"
#include "tools/gradients.h"
#include "tools/operate.h"

/* In characters: how much of its words names a converted text. */
#define MAX_NAME 40

static bool has_gradient(const BtEditor *editor, int least_stops)
{
    return bt_editor_gradient(editor) && bt_editor_gradient(editor)->n_stops >= least_stops;
}

static void add_stop(BtEditor *editor, int unused)
{
    const BtGradient *gradient = bt_editor_gradient(editor);
    int before = MAX(MIN(bt_editor_stop(editor), gradient->n_stops - 2), 0);
    bt_editor_add_stop(editor, (gradient->stops[before].offset +
                                gradient->stops[MIN(before + 1, gradient->n_stops - 1)].offset) /
                                   2);
}

static void remove_stop(BtEditor *editor, int unused)
{
    bt_editor_remove_stop(editor);
}

static bool is_text(const BtNode *node)
{
    return node->props.text ||
           (node->props.markup && g_str_has_prefix(node->props.markup->text, "<text"));
}

static bool has_text(const BtEditor *editor, int unused)
{
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others)
        if (is_text(bt_document_node(editor->document, id)) && bt_editor_can_edit(editor, id))
            return true;
    return false;
}

/* The node that takes a text's place: its one shape, or else a group for its shapes. */
static BtNode *successor_of(const BtNode *text, const GPtrArray *shapes)
{
    const char *words = text->props.text->spec.words;
    g_autofree char *name = g_utf8_substring(words, 0, MIN(g_utf8_strlen(words, -1), MAX_NAME));
    const BtNode *only = shapes->len == 1 ? shapes->pdata[0] : NULL;
    BtProps props = text->props;
    props.text = NULL;
    props.style = only ? only->props.style : bt_style_default();
    props.style.opacity *= text->props.style.opacity;
    props.style.blend_mode = text->props.style.blend_mode;
    BtNode *node = bt_node_new(only ? BT_SHAPE : BT_GROUP, &props);
    for (int i = 0; only && i < bt_shape_n_curves(only); i++)
        bt_shape_add_curve(node, bt_curve_ref(bt_shape_curve(only, i)));
    if (!props.name)
        bt_node_set_name(node, g_strstrip(g_strdelimit(name, "\n", ' ')));
    bt_node_forget_idle_matrix(node);
    return node;
}

static int replace(BtDocument *document, int id, BtNode *node)
{
    const BtDrawing *drawing = bt_document_drawing(document);
    int parent = bt_drawing_parent(drawing, id), position = bt_drawing_position(drawing, id),
        clip = bt_drawing_node(drawing, id)->clip, own = bt_document_create(document, node);
    bt_document_detach(document, &id, 1);
    bt_document_attach(document, parent, position, &own, 1);
    if (clip != BT_NO_NODE) {
        bt_document_detach(document, &clip, 1);
        bt_document_attach(document, own, BT_CLIP_POSITION, &clip, 1);
    }
    return own;
}

static int convert_text(BtDocument *document, int id)
{
    g_autoptr(GPtrArray) shapes = bt_text_shapes(bt_document_node(document, id));
    int own = replace(document, id, successor_of(bt_document_node(document, id), shapes));
    for (guint i = 0; shapes->len > 1 && i < shapes->len; i++) {
        bt_node_forget_idle_matrix(shapes->pdata[i]);
        bt_document_add(document, own, bt_node_copy(shapes->pdata[i]));
    }
    return own;
}

static void convert_to_curves(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) ids = bt_index_set_copy(&bt_editor_selection(editor)->others);
    g_autoptr(GArray) converted = bt_ids_new();
    const char *obstacle = NULL;
    BT_INDEX_SET_FOREACH (id, &ids) {
        const BtNode *node = bt_document_node(editor->document, id);
        if (!is_text(node) || !bt_editor_can_edit(editor, id))
            continue;
        if (!node->props.text)
            obstacle = _("A text that is past the limits cannot be converted.");
        else if (bt_text_has_pictures(node->props.text))
            obstacle = _("A text with colour emoji cannot be converted: they have no outlines.");
        else if (bt_box_is_empty(node->props.text->ink))
            obstacle = _("A text with no letters that show has no outlines.");
        else
            g_array_append_vals(converted, &(int){convert_text(editor->document, id)}, 1);
    }
    bt_selection_add_nodes(bt_document_edit_selection(editor->document), bt_editor_drawing(editor),
                           converted);
    if (obstacle)
        bt_editor_tell(editor, "%s", obstacle);
}

static bool node_has_effects(const BtNode *node)
{
    for (int i = 0; i < BT_N_EFFECTS; i++)
        if (node->props.effects[i])
            return true;
    return false;
}

static bool has_effects(const BtEditor *editor, int unused)
{
    return bt_has_nodes(editor, 1) &&
           node_has_effects(bt_document_node(editor->document, bt_first_root(editor)));
}

static void remove_effects(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) roots = bt_editable_roots(editor);
    BT_INDEX_SET_FOREACH (id, &roots) {
        BtProps props = bt_document_node(editor->document, id)->props;
        for (int i = 0; i < BT_N_EFFECTS; i++)
            props.effects[i] = NULL;
        bt_document_set_props(editor->document, id, &props);
    }
}

static bool has_painted(const BtEditor *editor, int needs_model)
{
    if (needs_model && !editor->style_model)
        return false;
    return bt_editor_selection(editor)->count > 0 || has_text(editor, 0);
}

static void copy_style(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) ids = bt_selected_painted(editor);
    if (bt_index_set_count(&ids) == 0)
        return;
    g_clear_pointer(&editor->style_model, bt_node_unref);
    editor->style_model =
        bt_node_ref(bt_document_node(editor->document, bt_index_set_next(&ids, 0)));
}

/* A gradient lies across the new shape as it did across the model. */
static void carry_gradient(const BtNode *model, const BtNode *node, BtPaint *paint)
{
    if (!paint->gradient || paint->gradient->box_units)
        return;
    BtAffine across = bt_affine_fit(bt_node_bounds(model), bt_node_bounds(node), "none"),
             map = bt_affine_then(
                 bt_affine_then(bt_node_gradient_map(model, paint->gradient),
                                bt_affine_is_regular(across) ? across : BT_AFFINE_IDENTITY),
                 bt_affine_invert(node->props.matrix));
    if (bt_affine_is_regular(map))
        bt_paint_take_gradient(paint, bt_gradient_place(paint->gradient, map));
}

static void paste_style(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) ids = bt_selected_painted(editor);
    BT_INDEX_SET_FOREACH (id, &ids) {
        const BtNode *node = bt_document_node(editor->document, id);
        BtProps borrowed = node->props;
        borrowed.style = editor->style_model->props.style;
        /* Which parts are holes is no matter of style. */
        borrowed.style.fill_rule = node->props.style.fill_rule;
        g_autoptr(BtText) text =
            borrowed.text ? bt_text_drop_paints(borrowed.text, BT_SPAN_ALL_PAINTS) : NULL;
        borrowed.text = text;
        g_auto(BtProps) props = bt_props_retain(&borrowed);
        carry_gradient(editor->style_model, node, &props.style.fill);
        carry_gradient(editor->style_model, node, &props.style.stroke);
        if (bt_editor_can_edit(editor, id))
            bt_document_set_props(editor->document, id, &props);
    }
}

const BtCommand bt_paint_commands[] = {
    {"copy-style", N_("Copy Style"), "<Control><Alt>c", 0, has_painted, copy_style, false},
    {"paste-style", N_("Paste Style"), "<Control><Alt>v", 0, has_painted, paste_style, true},
    {"add-stop", N_("Add Gradient Stop"), "<Alt>Insert|<Alt>s", 0, has_gradient, add_stop, 1},
    {"remove-stop", N_("Remove Gradient Stop"), "<Alt>Delete", 0, has_gradient, remove_stop, 1},
    {"convert-to-curves", N_("Convert to Curves"), "<Control><Shift>o|<Control><Shift>c", 1,
     has_text, convert_to_curves, 0},
    {"remove-effects", N_("Remove Effects"), "<Control><Alt>e", 1, has_effects, remove_effects, 0},
    {0},
};
