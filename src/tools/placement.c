#include "tools/placement.h"

#include "tools/operate.h"

/* An entry of a step's matrix that is this near to a whole number differs only by rounding. */
#define STEP_ROUNDING 1e-9

BtVec bt_box_anchor(BtBox box, int anchor)
{
    int column = anchor % 3, row = anchor / 3;
    return bt_vec(box.x0 + column * (box.x1 - box.x0) / 2, box.y0 + row * (box.y1 - box.y0) / 2);
}

BtVec bt_editor_anchor(BtEditor *editor)
{
    return bt_box_anchor(bt_editor_bounds(editor), (int)editor->options.anchor);
}

BtVec bt_editor_turning_point(BtEditor *editor)
{
    return editor->has_pivot ? editor->pivot : bt_editor_anchor(editor);
}

void bt_duplicate_selection(BtEditor *editor)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(GArray) ids = bt_list_editable_roots(editor);
    g_autoptr(GArray) copies = bt_ids_new();
    BT_IDS_FOREACH (id, ids) {
        int copy = bt_document_import_node(editor->document, drawing, *id),
            group = bt_drawing_parent(drawing, *id);
        bt_document_attach(editor->document, group,
                           bt_node_n_members(bt_drawing_node(drawing, group)), &copy, 1);
        g_array_append_val(copies, copy);
        editor->original = *id;
        editor->duplicate = copy;
    }
    bt_select_only_nodes(editor, copies);
}

static const BtAffine flip = {-1, 0, 0, 1, 0, 0};

/* Places that follow a node through any transform. A turn makes a mirror permanent, so they include
 * the mirrored halves. A reflection reverses a curve that has a parallel, so with `flipped` they
 * are those of the node after `flip`. */
static GArray *list_landmarks(const BtDrawing *drawing, int id, bool flipped)
{
    g_autoptr(GArray) leaves = bt_drawing_list(drawing, id, BT_LIST_LEAVES);
    GArray *places = g_array_new(FALSE, FALSE, sizeof(BtVec));
    BT_IDS_FOREACH (leaf, leaves) {
        g_autoptr(BtNode) node = bt_node_copy(bt_drawing_node(drawing, *leaf));
        if (flipped)
            bt_node_transform(node, flip);
        bt_shape_apply_mirror(node);
        for (int k = 0; node->kind != BT_SHAPE && k < 3; k++)
            g_array_append_vals(
                places, (BtVec[]){bt_affine_point(node->props.matrix, bt_vec(k == 1, k == 2))}, 1);
        for (int c = 0; c < bt_shape_n_curves(node); c++)
            for (int i = 0; i < bt_shape_curve(node, c)->n_points; i++)
                g_array_append_vals(places, &bt_shape_curve(node, c)->points[i].pos, 1);
    }
    return places;
}

/* From the unit triangle to three places. Where all lie in line, the third is beside them. */
static BtAffine frame_at(const BtVec *p, guint far, guint wide)
{
    BtVec u = bt_vec_sub(p[far], p[0]), v = wide ? bt_vec_sub(p[wide], p[0]) : bt_vec_perp(u);
    return (BtAffine){u.x, u.y, v.x, v.y, p[0].x, p[0].y};
}

/* A level or upright step must be exactly so, or it would tilt a mirror. */
static double without_rounding(double entry)
{
    return fabs(entry - round(entry)) < STEP_ROUNDING ? round(entry) : entry;
}

/* Finds the map that takes one list of places to the other, if there is one that does not reflect.
 */
static bool find_map(const GArray *source, const GArray *target, BtAffine *found)
{
    guint count = source->len, far = 0, wide = 0;
    if (count == 0 || count != target->len)
        return false;
    const BtVec *from = &g_array_index(source, BtVec, 0), *to = &g_array_index(target, BtVec, 0);
    for (guint i = 0; i < count; i++)
        far = bt_vec_distance(from[i], from[0]) > bt_vec_distance(from[far], from[0]) ? i : far;
    double size = bt_vec_distance(from[far], from[0]), most = 1e-6 * size * size;
    for (guint i = 0; i < count; i++) {
        double area =
            fabs(bt_vec_cross(bt_vec_sub(from[far], from[0]), bt_vec_sub(from[i], from[0])));
        wide = area > most ? i : wide;
        most = MAX(most, area);
    }
    BtAffine map =
        far ? bt_affine_then(bt_affine_invert(frame_at(from, far, wide)), frame_at(to, far, wide))
            : BT_AFFINE_IDENTITY;
    map = (BtAffine){without_rounding(map.a),
                     without_rounding(map.b),
                     without_rounding(map.c),
                     without_rounding(map.d),
                     0,
                     0};
    map =
        bt_affine_then(map, bt_affine_translate(bt_vec_sub(to[0], bt_affine_point(map, from[0]))));
    for (guint i = 0; i < count; i++)
        if (!(bt_vec_distance(bt_affine_point(map, from[i]), to[i]) <= 1e-6 * size))
            return false;
    *found = map;
    return bt_affine_is_regular(map) && bt_affine_determinant(map) > 0;
}

static double distortion(BtAffine map)
{
    return bt_affine_max_scale(map) / bt_affine_mean_scale(map);
}

BtAffine bt_editor_repeated_step(const BtEditor *editor)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    if (editor->duplicate < 0 ||
        MAX(editor->duplicate, editor->original) >= bt_drawing_n_ids(drawing) ||
        !bt_selection_has_node(bt_editor_selection(editor), editor->duplicate))
        return BT_AFFINE_IDENTITY;
    g_autoptr(GArray) from = list_landmarks(drawing, editor->original, false);
    g_autoptr(GArray) flipped = list_landmarks(drawing, editor->original, true);
    g_autoptr(GArray) to = list_landmarks(drawing, editor->duplicate, false);
    BtAffine direct = BT_AFFINE_IDENTITY, after_flip = BT_AFFINE_IDENTITY;
    bool has_direct = find_map(from, to, &direct);
    /* Few points may fit both ways, and then the step that distorts less was meant. */
    if (find_map(flipped, to, &after_flip) &&
        (!has_direct || distortion(after_flip) < distortion(direct) - 1e-6))
        return bt_affine_then(flip, after_flip);
    return has_direct ? direct : BT_AFFINE_IDENTITY;
}
