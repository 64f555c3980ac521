#include "tools/gradients.h"

#include "doc/live.h"
#include "tools/operate.h"

static const BtGradient *gradient_of(const BtNode *node, bool stroke)
{
    BtPaint paint = stroke ? node->props.style.stroke : node->props.style.fill;
    return paint.on ? paint.gradient : NULL;
}

static bool has_gradient(const BtEditor *editor, int id)
{
    const BtNode *node = bt_document_node(editor->document, id);
    return (gradient_of(node, false) || gradient_of(node, true)) && bt_editor_can_edit(editor, id);
}

static int painted_with_gradient(const BtEditor *editor, int node)
{
    int id = bt_drawing_painted_as(bt_editor_drawing(editor), node);
    return bt_node_is_painted(bt_document_node(editor->document, id)) && has_gradient(editor, id)
               ? id
               : BT_NO_NODE;
}

/* It is asked for often, so it looks no further than the first. */
int bt_editor_gradient_node(const BtEditor *editor)
{
    const BtSelection *selection = bt_editor_selection(editor);
    int id = BT_NO_NODE;
    for (int i = 0; i < selection->count && id == BT_NO_NODE; i++)
        id = painted_with_gradient(editor, selection->items[i].ref.shape);
    for (int node = bt_index_set_next(&selection->others, 0); node >= 0 && id == BT_NO_NODE;
         node = bt_index_set_next(&selection->others, node + 1))
        id = painted_with_gradient(editor, node);
    return id;
}

static const BtNode *node_of(const BtEditor *editor)
{
    return bt_document_node(editor->document, bt_editor_gradient_node(editor));
}

bool bt_editor_gradient_is_stroke(const BtEditor *editor)
{
    return gradient_of(node_of(editor), editor->stop_on_stroke) ? editor->stop_on_stroke
                                                                : !editor->stop_on_stroke;
}

const BtGradient *bt_editor_gradient(const BtEditor *editor)
{
    return bt_editor_gradient_node(editor) == BT_NO_NODE
               ? NULL
               : gradient_of(node_of(editor), bt_editor_gradient_is_stroke(editor));
}

int bt_editor_stop(const BtEditor *editor)
{
    return MIN(editor->stop, bt_editor_gradient(editor)->n_stops - 1);
}

BtAffine bt_editor_gradient_map(const BtEditor *editor)
{
    return bt_node_gradient_map(node_of(editor), bt_editor_gradient(editor));
}

void bt_set_node_gradient(BtEditor *editor, int id, bool stroke, BtGradient *gradient)
{
    g_auto(BtProps) props = bt_props_retain(&bt_document_node(editor->document, id)->props);
    BtPaint *paint = stroke ? &props.style.stroke : &props.style.fill;
    if (!gradient && paint->gradient)
        paint->colour = paint->gradient->stops[0].colour;
    else if (gradient && !paint->gradient)
        paint->colour.alpha = 1;
    paint->on = true;
    bt_paint_take_gradient(paint, gradient);
    bt_document_set_props(editor->document, id, &props);
}

void bt_editor_set_gradient(BtEditor *editor, BtGradient *gradient)
{
    bt_set_node_gradient(editor, bt_editor_gradient_node(editor),
                         bt_editor_gradient_is_stroke(editor), gradient);
}

void bt_editor_transform_gradient(BtEditor *editor, BtAffine map)
{
    const BtGradient *gradient = bt_editor_gradient(editor);
    BtAffine own = bt_affine_then(bt_affine_then(bt_editor_gradient_map(editor), map),
                                  bt_affine_invert(node_of(editor)->props.matrix));
    if (bt_matrix_in_range(own))
        bt_editor_set_gradient(editor, bt_gradient_place(gradient, own));
}

void bt_editor_add_stop(BtEditor *editor, double offset)
{
    const BtGradient *old = bt_editor_gradient(editor);
    if (old->n_stops == BT_MAX_STOPS)
        return;
    BtGradient *gradient = bt_gradient_copy(old, old->n_stops + 1);
    int at = old->n_stops;
    for (; at > 0 && old->stops[at - 1].offset > offset; at--)
        gradient->stops[at] = old->stops[at - 1];
    gradient->stops[at] = (BtStop){offset, bt_gradient_colour_at(old, offset)};
    editor->stop = at;
    bt_editor_set_gradient(editor, gradient);
}

void bt_editor_remove_stop(BtEditor *editor)
{
    const BtGradient *old = bt_editor_gradient(editor);
    BtGradient *gradient = bt_gradient_copy(old, MAX(old->n_stops - 1, 1));
    for (int i = bt_editor_stop(editor); i + 1 < old->n_stops; i++)
        gradient->stops[i] = old->stops[i + 1];
    bool plain = gradient->n_stops == 1;
    bt_editor_set_gradient(editor, gradient);
    if (plain)
        bt_editor_set_gradient(editor, NULL);
}

void bt_editor_move_stop(BtEditor *editor, double offset)
{
    const BtGradient *old = bt_editor_gradient(editor);
    BtGradient *gradient = bt_gradient_copy(old, old->n_stops);
    int at = bt_editor_stop(editor);
    double low = at > 0 ? old->stops[at - 1].offset : 0,
           high = at + 1 < old->n_stops ? old->stops[at + 1].offset : 1;
    gradient->stops[at].offset = CLAMP(offset, low, high);
    bt_editor_set_gradient(editor, gradient);
}

BtGradient *bt_gradient_for(BtPaint paint, bool radial)
{
    BtGradient *gradient = bt_gradient_new(paint.gradient ? paint.gradient->n_stops : 2);
    BtColour colour = bt_paint_flatten(paint).colour;
    for (int i = 0; i < gradient->n_stops; i++)
        gradient->stops[i] =
            paint.gradient ? paint.gradient->stops[i]
                           : (BtStop){i, {colour.r, colour.g, colour.b, i ? 0 : colour.alpha}};
    gradient->spread = paint.gradient ? paint.gradient->spread : BT_SPREAD_PAD;
    gradient->radial = radial;
    gradient->start = bt_vec(radial ? 0.5 : 0, 0.5);
    gradient->end = bt_vec(radial ? 0.5 : 1, 0.5);
    gradient->end_radius = radial ? 0.5 : 0;
    return gradient;
}
